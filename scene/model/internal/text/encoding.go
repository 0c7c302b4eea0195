// Package text reads the lines, words and numbers of text formats, however an
// editor or another system saved them.
package text

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

const byteOrderMark = "\ufeff"

// wideEncoding returns the UTF-16 or UTF-32 encoding in which head is written,
// or nil if ASCII characters take one byte.
func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case len(head) < 4:
		return nil
	case string(head[:4]) == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case string(head[:4]) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	// Without a mark, the ASCII with which every format starts gives UTF-16 away.
	case string(head[:2]) == "\xff\xfe", head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case string(head[:2]) == "\xfe\xff", head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Decode returns data without a byte-order mark, and as UTF-8 if it was UTF-16
// or UTF-32. Other bytes stay as they are, so that a file name in a legacy
// encoding still matches the name on the disk.
func Decode(data []byte) []byte {
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	}
	return bytes.TrimPrefix(data, []byte(byteOrderMark))
}

// newReader is [Decode] for a stream. It also says how many bytes it skipped.
func newReader(file *source.File) (r io.Reader, skipped int64, err error) {
	head, err := file.Head(4)
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(file.From(0)), 0, err
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		skipped = int64(len(byteOrderMark))
	}
	return file.From(skipped), skipped, err
}

// IsText reports whether head, the start of a file, is text in some encoding:
// whether it has no NUL, except as padding at its end.
func IsText(head []byte) bool {
	unpadded := bytes.TrimRight(Decode(head), "\x00")
	return len(unpadded) > 0 && bytes.IndexByte(unpadded, 0) < 0
}

// Package text reads the lines, words and numbers of text formats, however an
// editor or another system saved them.
package text

import (
	"bytes"
	"io"

	"github.com/depthlookup/depthlookup/internal/textfile"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

const byteOrderMark = "\ufeff"

// Decode returns data without a byte-order mark, and as UTF-8 if it was UTF-16
// or UTF-32. Other bytes stay as they are, so that a file name in a legacy
// encoding still matches the name on the disk.
func Decode(data []byte) []byte {
	if wide := textfile.Wide(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	}
	return bytes.TrimPrefix(data, []byte(byteOrderMark))
}

// newReader is [Decode] for a stream. It also says how many bytes it skipped.
func newReader(file *source.File) (r io.Reader, skipped int64, err error) {
	head, err := file.Head(4)
	if wide := textfile.Wide(head); wide != nil {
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

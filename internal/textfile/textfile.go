// Package textfile reads text however an editor or another system saved it.
package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode returns data as UTF-8, with \n line ends and no byte-order mark.
func Decode(data []byte) (text string, isText bool) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	data, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false
	}
	return lineEnds.Replace(string(data)), true
}

func encodingOf(data []byte) encoding.Encoding {
	if wide := Wide(data); wide != nil {
		return wide
	}
	if utf8.Valid(data) {
		return encoding.Nop
	}
	return charmap.Windows1252 // Latin-1, with more punctuation
}

// Wide returns the UTF-16 or UTF-32 encoding of a file that starts with head, or
// nil if ASCII characters take one byte in it.
func Wide(head []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// Without a mark, the ASCII with which every format starts gives UTF-16 away.
	asciiAt := func(i int) bool { return len(head) >= 4 && head[i] != 0 && head[1-i] == 0 && head[3-i] == 0 }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case marked("\xff\xfe"), asciiAt(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), asciiAt(1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

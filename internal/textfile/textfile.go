// Package textfile reads text however an editor or another system saved it.
package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode returns data as UTF-8, with \n line ends and no byte-order mark. It is
// for formats that start with an ASCII character, by which UTF-16 shows even with no mark.
func Decode(data []byte) (text string, isText bool) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	data, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false
	}
	return lineEnds.Replace(string(data)), true
}

func encodingOf(data []byte) encoding.Encoding {
	if len(data) >= 2 {
		switch mark := string(data[:2]); {
		case mark == "\xFF\xFE" || data[1] == 0:
			return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
		case mark == "\xFE\xFF" || data[0] == 0:
			return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
		}
	}
	if utf8.Valid(data) {
		return encoding.Nop
	}
	return charmap.Windows1252 // Latin-1, with more punctuation
}

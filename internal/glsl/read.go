package glsl

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// largestFile is far above any shader, and stops a model given by mistake from being read whole.
const largestFile = 4 << 20

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// ReadFile returns a source file as UTF-8 with \n line ends, however its editor
// saved it. The error reads "PATH: cause", and wraps the cause.
func ReadFile(path string) (string, error) {
	text, err := readFile(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return text, nil
}

func readFile(path string) (string, error) {
	// Look before opening: to open a named pipe is to wait for a writer.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("is a folder, not a file")
	case !info.Mode().IsRegular():
		return "", errors.New("is not a regular file")
	case info.Size() > largestFile:
		return "", fmt.Errorf("is over %d MiB, too large to be a shader", largestFile>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return decode(data)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func decode(data []byte) (string, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	data, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("is not text: give GLSL source, saved as UTF-8")
	}
	return lineEnds.Replace(string(data)), nil
}

func encodingOf(data []byte) encoding.Encoding {
	// GLSL starts with an ASCII character, so UTF-16 shows even with no byte order mark.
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

package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A Scanner streams a file's lines, which may end in LF, CRLF or CR, and reads
// each from left to right. The bytes that it returns last until the next Scan.
type Scanner struct {
	// Rest is the unread part of the current line.
	Rest []byte
	// Line is the current line's number, from 1.
	Line int

	file    *source.File
	in      io.Reader
	buffer  []byte
	pending []byte // read into buffer, and not yet scanned
	offset  int64  // of pending in the decoded text
	afterCR bool   // the last byte read was a CR
	unended bool   // the current line has no line end
	commas  bool   // a decimal comma has been seen
	err     error
}

// NewScanner returns a scanner that stands before the first line.
func NewScanner(file *source.File) *Scanner {
	const fitsInCache = 128 << 10
	s := &Scanner{file: file, buffer: make([]byte, min(2*file.Size+16, fitsInCache))}
	s.in, s.offset, s.err = newReader(file)
	return s
}

// Scan moves to the next line that is not blank. It returns false at the end of
// the file or on an error, which Err then gives.
func (s *Scanner) Scan() bool {
	for {
		length := bytes.IndexByte(s.pending, '\n')
		taken := length + 1
		if length < 0 {
			if s.err == nil {
				s.fill()
				continue
			}
			if s.Err() != nil || len(s.pending) == 0 {
				s.Rest = nil
				return false
			}
			length, taken, s.unended = len(s.pending), len(s.pending), true
		}
		s.Rest, s.pending = s.pending[:length], s.pending[taken:]
		s.offset += int64(taken)
		s.Line++
		if s.More() {
			return true
		}
	}
}

func (s *Scanner) fill() {
	if len(s.pending) == len(s.buffer) {
		if s.err = limit.Check(len(s.pending)+1, limit.LineBytes, "bytes in a line"); s.err != nil {
			s.err = fmt.Errorf("line %d: %w", s.Line+1, s.err)
			return
		}
		s.buffer = make([]byte, min(4*len(s.buffer), limit.LineBytes))
	}
	kept := copy(s.buffer, s.pending)
	n, err := io.ReadFull(s.in, s.buffer[kept:])
	s.unifyLineEnds(s.buffer[kept : kept+n])
	s.pending, s.err = s.buffer[:kept+n], err
}

// unifyLineEnds turns CR into LF, and the LF of a CRLF into a blank that starts
// the next line. So no byte moves, and Scan has just one to look for.
func (s *Scanner) unifyLineEnds(data []byte) {
	for len(data) > 0 {
		if s.afterCR && data[0] == '\n' {
			data[0] = ' '
		}
		cr := bytes.IndexByte(data, '\r')
		s.afterCR = cr >= 0
		if !s.afterCR {
			return
		}
		data[cr] = '\n'
		data = data[cr+1:]
	}
}

// Err returns the error, other than the end of the file, that stopped Scan.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) || errors.Is(s.err, io.ErrUnexpectedEOF) {
		return nil
	}
	return s.err
}

// Offset returns where in the file the byte after the current line's CR or LF
// lies. It means nothing if the file is UTF-16 or UTF-32.
func (s *Scanner) Offset() int64 { return s.offset }

// Unended reports whether the file stops on the current line, with no line end.
func (s *Scanner) Unended() bool { return s.unended }

// Locate puts the current line's number before err.
func (s *Scanner) Locate(err error) error {
	if errors.Is(err, errLineEnds) && s.unended {
		err = source.ErrTruncated
	}
	return fmt.Errorf("line %d: %w", s.Line, err)
}

// IsBlank reports whether c parts words. Control characters do, since old tools
// end files with NUL or Ctrl-Z.
func IsBlank(c byte) bool { return c <= ' ' }

// More skips blanks, and reports whether the line has another word.
func (s *Scanner) More() bool {
	rest := s.Rest
	for len(rest) > 0 && IsBlank(rest[0]) {
		rest = rest[1:]
	}
	s.Rest = rest
	return len(rest) > 0
}

// Word returns the line's next word, which is empty if there is none.
func (s *Scanner) Word() []byte {
	s.More()
	end := 0
	for end < len(s.Rest) && !IsBlank(s.Rest[end]) {
		end++
	}
	word := s.Rest[:end]
	s.Rest = s.Rest[end:]
	return word
}

// Keyword is Word in lower case. It also drops the byte-order mark that joining
// two files leaves behind.
func (s *Scanner) Keyword() []byte {
	word := s.Word()
	if len(word) > len(byteOrderMark) && string(word[:len(byteOrderMark)]) == byteOrderMark {
		word = word[len(byteOrderMark):]
	}
	return Lower(word)
}

// Lower puts ASCII letters in lower case, in place. Unlike bytes.ToLower, it
// keeps bytes that are not UTF-8.
func Lower(b []byte) []byte {
	for i, c := range b {
		if 'A' <= c && c <= 'Z' {
			b[i] = c - 'A' + 'a'
		}
	}
	return b
}

// Remainder returns the rest of the line, without blanks around it.
func (s *Scanner) Remainder() string {
	s.More()
	rest := TrimRight(s.Rest)
	s.Rest = nil
	return string(rest)
}

// TrimRight returns line without its trailing blanks.
func TrimRight(line []byte) []byte {
	for len(line) > 0 && IsBlank(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	return line
}

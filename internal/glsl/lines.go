package glsl

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Line is one line of code, and where it was written.
type Line struct {
	File   string // as shown in messages; a library's file is in angle brackets
	Number int    // from 1
	Text   string // with no comments or outer spaces, and continued lines joined

	fault string // the message, if the line comes from Refused
}

// Refused returns a line that makes the compiler stop with a message at l, unless
// it lies in a branch that is not taken.
func (l Line) Refused(message string) Line {
	l.Text, l.fault = "#error refused", message // with no word after it, glslang blames the next line
	return l
}

// Errorf returns an error that reads "FILE:LINE: message".
func (l Line) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.File, l.Number, fmt.Errorf(format, args...))
}

// Pragma splits a line such as "#pragma slider(a, 1)" into "slider" and "(a, 1)".
// The name is empty for any other line.
func (l Line) Pragma() (name, rest string) {
	if directive, rest := l.Directive(); directive == "pragma" {
		return cutWord(rest)
	}
	return "", ""
}

// Directive splits a line such as "#ifdef A" into "ifdef" and "A". The name is empty for any other line.
func (l Line) Directive() (name, rest string) {
	if text, ok := strings.CutPrefix(l.Text, "#"); ok {
		return cutWord(text)
	}
	return "", ""
}

func cutWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	rest = strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	return text[:len(text)-len(rest)], strings.TrimSpace(rest)
}

// scan returns the lines of a file that hold code.
func scan(file, text string) ([]Line, error) {
	s := scanner{file: file, number: 1}
	for text != "" {
		length := 1
		switch {
		case strings.HasPrefix(text, "\\\n"):
			length = 2
			s.number++
		case text[0] == '\n':
			s.endLine()
			s.number++
		case strings.HasPrefix(text, "//"):
			length = lineCommentLength(text)
			s.skipComment(text[:length])
		case strings.HasPrefix(text, "/*"):
			inside, _, closed := strings.Cut(text[2:], "*/")
			if !closed {
				return nil, Line{File: file, Number: s.number}.Errorf("this comment is never closed: end it with */")
			}
			length = len(inside) + len("/**/")
			s.skipComment(inside)
		case text[0] == '"': // a file name, in which // is not a comment
			if end := strings.IndexAny(text[1:], "\"\n"); end >= 0 && text[1+end] == '"' {
				length = end + len(`""`)
			}
			s.add(text[:length])
		default:
			var r rune
			r, length = utf8.DecodeRuneInString(text)
			if isPastedBlank(r) {
				r = ' '
			}
			s.add(string(r))
		}
		text = text[length:]
	}
	s.endLine()
	return s.lines, nil
}

// isPastedBlank matches the no-break and zero-width spaces that come with code
// copied from a web page. No compiler takes them, and no editor shows them.
func isPastedBlank(r rune) bool { return unicode.Is(unicode.Zs, r) || r == '\u200B' || r == '\uFEFF' }

// lineCommentLength measures a // comment, which a final backslash continues.
func lineCommentLength(text string) int {
	for i := 2; i < len(text); i++ {
		if text[i] == '\n' && text[i-1] != '\\' {
			return i
		}
	}
	return len(text)
}

type scanner struct {
	file   string
	number int // of the line being read
	lines  []Line
	code   []byte // of the line being built
	start  int    // the number of the line on which code began
}

const blanks = " \t\v\f"

func (s *scanner) add(code string) {
	if len(s.code) == 0 {
		code = strings.TrimLeft(code, blanks)
		s.start = s.number
	}
	s.code = append(s.code, code...)
}

func (s *scanner) skipComment(comment string) {
	s.add(" ")
	breaks := strings.Count(comment, "\n")
	// A directive runs on after the comment. Other code is split, to keep its true line.
	if inDirective := len(s.code) > 0 && s.code[0] == '#'; breaks > 0 && !inDirective {
		s.endLine()
	}
	s.number += breaks
}

func (s *scanner) endLine() {
	if len(s.code) > 0 {
		s.lines = append(s.lines, Line{File: s.file, Number: s.start, Text: strings.TrimRight(string(s.code), blanks)})
		s.code = s.code[:0]
	}
}

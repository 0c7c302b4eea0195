// Package words splits a line of flags into words, with no help from a shell.
package words

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Split cuts a line at white space. Single or double quotes keep a word together.
//
// Outside single quotes, a backslash makes a following space or quote an ordinary
// character. Any other backslash stays, so a Windows path needs no doubling. Nothing
// else has a special meaning: $HOME, *, ; and ` are just text.
func Split(line string) ([]string, error) {
	var (
		words  []string
		word   strings.Builder
		inWord bool // true even for the empty word ''
		quote  rune // the quote that is open, or 0
		escape bool
	)
	for i, r := range line {
		switch {
		case escape:
			word.WriteRune(r)
			escape = false
		case r == '\\' && quote != '\'' && strings.IndexAny(line[i+1:], ` '"`) == 0:
			escape, inWord = true, true
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			quote, inWord = r, true
		case quote == 0 && unicode.IsSpace(r):
			if inWord {
				words = append(words, word.String())
			}
			word.Reset()
			inWord = false
		default:
			_, size := utf8.DecodeRuneInString(line[i:])
			word.WriteString(line[i : i+size]) // a file's name need not be UTF-8
			inWord = true
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf(`a %c is never closed: close it, or write \%[1]c for the character itself`, quote)
	}
	if inWord {
		words = append(words, word.String())
	}
	return words, nil
}

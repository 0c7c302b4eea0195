package setting

import (
	"strings"
	"unicode"
)

// words splits a Go name at its capitals, keeping acronyms whole.
func words(name string) []string {
	runes := []rune(name)
	var split []string
	start := 0
	for i := 1; i < len(runes); i++ {
		if !unicode.IsUpper(runes[i]) {
			continue
		}
		rest := runes[i+1:]
		endsAcronym := len(rest) > 0 && unicode.IsLower(rest[0]) && string(rest) != "s" // UVs is one word
		if !unicode.IsUpper(runes[i-1]) || endsAcronym {
			split = append(split, string(runes[start:i]))
			start = i
		}
	}
	return append(split, string(runes[start:]))
}

func kebabCase(name string) string {
	return strings.ToLower(strings.Join(words(name), "-"))
}

func sentenceCase(name string) string {
	split := words(name)
	for i, word := range split {
		if runes := []rune(word); i > 0 && len(runes) > 1 && unicode.IsLower(runes[1]) {
			split[i] = strings.ToLower(word)
		}
	}
	return strings.Join(split, " ")
}

package obj

import (
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A # after a name may start a comment, as in "usemtl red # the roof", or belong
// to the name, as in "usemtl Material #25". Only what exists can tell which.

// readings returns what a name could be: all of the text, and then the text up to
// each # in it, from the last to the first.
func readings(text string) []string {
	const most = 16 // a ruler of #s needs no reading for each
	var ends []int
	for i := 0; i < len(text) && len(ends) < most; i++ {
		if text[i] == '#' && (i == 0 || text[i-1] != '#') {
			ends = append(ends, i)
		}
	}
	all := []string{text}
	for i := range ends {
		all = append(all, unquote(strings.TrimSpace(text[:ends[len(ends)-1-i]])))
	}
	return all
}

// shortestReading returns text up to its first #.
func shortestReading(text string) string {
	name, _, _ := strings.Cut(text, "#")
	return strings.TrimSpace(name)
}

// isNumbered reports whether text goes on from name with a # and a digit, which is
// how 3ds Max numbers its materials.
func isNumbered(text, name string) bool {
	rest := strings.TrimSpace(text[min(len(name), len(text)):])
	return len(rest) > 1 && rest[0] == '#' && '0' <= rest[1] && rest[1] <= '9'
}

// existingName returns the reading of text that names a file. If none does, it
// drops what looks most like a comment: all from a # that follows a blank.
func existingName(owner *source.File, text string) string {
	if !strings.Contains(text, "#") {
		return text
	}
	names := readings(text)
	if _, tail, _ := strings.Cut(text, "#"); strings.ContainsAny(tail, `/\`) {
		// Find falls back on a path's last part, so it would take
		// "wood.png # was maps/old.png" for old.png.
		slices.Reverse(names)
	}
	for _, name := range names {
		if path, err := owner.Find(unquote(name)); err == nil && source.IsFile(path) {
			return name
		}
	}
	for i := range len(text) {
		if text[i] == '#' && (i == 0 || text[i-1] == ' ' || text[i-1] == '\t') {
			return unquote(strings.TrimSpace(text[:i]))
		}
	}
	return text
}

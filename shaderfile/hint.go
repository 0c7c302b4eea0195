package shaderfile

import (
	"regexp"
	"slices"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// traps are what compiles, but gives another result than in OpenGL.
var traps = []struct {
	// heeded matches a use that follows the hint.
	pattern, heeded *regexp.Regexp
	hint            string
}{
	{
		regexp.MustCompile(`\bdFdy(?:Fine|Coarse)?\b`),
		regexp.MustCompile(`(?:^|[^\w\s.)\]]|\breturn)\s*-\s*dFdy`), // a sign, and not a subtraction
		"dFdy runs down the picture here, and up it in OpenGL: in code from OpenGL, write -dFdy",
	},
	{
		// Only a swizzle without y is safe.
		regexp.MustCompile(`\bgl_FragCoord\b\s*(?:$|[^.\s]|\.\s*\w*[ygt])`),
		regexp.MustCompile(`\b(?:targetSize|resolution)\.y\s*-\s*gl_FragCoord\.y\b`),
		"gl_FragCoord.y counts from the top here, and from the bottom in OpenGL: in code from OpenGL, write targetSize.y - gl_FragCoord.y",
	},
}

var mainImageDefinition = regexp.MustCompile(`\bvoid\s+mainImage\b`)

// hints names the first line that holds each trap, and a mainImage that never runs.
func (s *source) hints() (hints []string) {
	if s.isShadertoy { // its y runs up
		return nil
	}
	lines := s.ownLines()
	add := func(hint string, applies func(text string) bool) {
		if i := slices.IndexFunc(lines, func(line glsl.Line) bool { return applies(line.Text) }); i >= 0 {
			hints = append(hints, locationOf(lines[i])+hint)
		}
	}
	for _, trap := range traps {
		add(trap.hint, func(text string) bool { return trap.pattern.MatchString(trap.heeded.ReplaceAllString(text, "")) })
	}
	if !s.uses("mainImage") {
		add("nothing calls mainImage, since effect runs in its place: to run mainImage, give effect another name", mainImageDefinition.MatchString)
	}
	return hints
}

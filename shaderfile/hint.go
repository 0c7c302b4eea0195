package shaderfile

import (
	"regexp"
	"slices"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// traps are what compiles, but gives another result than in OpenGL.
var traps = []struct {
	pattern *regexp.Regexp
	hint    string
}{
	{
		regexp.MustCompile(`\bdFdy(?:Fine|Coarse)?\b`),
		"dFdy runs down the picture here, and up it in OpenGL: in code from OpenGL, write -dFdy",
	},
	{
		// Only a swizzle without y is safe.
		regexp.MustCompile(`\bgl_FragCoord\b\s*(?:$|[^.\s]|\.\s*\w*[ygt])`),
		"gl_FragCoord.y counts from the top here, and from the bottom in OpenGL: in code from OpenGL, write targetSize.y - gl_FragCoord.y",
	},
}

// hints names the first line that holds each trap.
func (s *source) hints() (hints []string) {
	if s.isShadertoy { // its y runs up
		return nil
	}
	lines := s.ownLines()
	for _, trap := range traps {
		if i := slices.IndexFunc(lines, func(line glsl.Line) bool { return trap.pattern.MatchString(line.Text) }); i >= 0 {
			hints = append(hints, locationOf(lines[i])+trap.hint)
		}
	}
	return hints
}

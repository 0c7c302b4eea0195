package shaderfile

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// generatedMark stands in the prelude where the pragmas' own GLSL goes.
const generatedMark = "dl_generated"

var errNoFile = fmt.Errorf("the shader %w", fs.ErrNotExist)

// forbidden is what the compiler would accept, or blame on the prelude, but the frame cannot run.
var forbidden = []struct {
	pattern *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`^#\s*version\s+(?:[0-3]|4[0-4])`), "a shader is GLSL 4.50 or later: remove this line"},
	{regexp.MustCompile(`\buniform\s+(?:\w+\s+)?sampler2D\b`), `depthlookup supplies every input and output: for an image of your own, write #pragma texture(name, "file.png")`},
	{regexp.MustCompile(`\b(?:layout|uniform)\b`), "depthlookup supplies every input and output: for a value of your own, write #pragma slider(name, default, min, max)"},
	{regexp.MustCompile(`\bdiscard\b`), "every pixel needs a result: return sceneColor(uv), or 1 for a map, in place of discard; in mainImage, set the colour and then return"},
}

// A source is a shader's text with its includes in place, and what its pragmas declare.
type source struct {
	glsl.Source
	expansion glsl.Expansion
	pragmas
	// isShadertoy is known once it has been compiled.
	isShadertoy bool
}

// prelude returns the text that goes ahead of a shader.
func prelude(includes ...string) string {
	return "#include <" + strings.Join(includes, ">\n#include <") + ">\n" + generatedMark
}

// read returns a source whose files are valid even after an error.
func read(file string) (*source, error) {
	s := &source{Source: glsl.Source{Name: file, Stage: "frag", Library: glsl.Builtin, Prelude: prelude("effect.glsl")}}
	var err error
	if s.Text, err = glsl.ReadFile(file); errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s: %w: check the name, or start one with depthlookup new", file, errNoFile)
	}
	if err == nil {
		s.expansion, err = glsl.Expand(s.Source)
	}
	if err == nil {
		s.pragmas, err = readPragmas(s.expansion.Lines)
	}
	return s, err
}

// files returns the shader's own file, then its includes, and then its images.
func (s *source) files() []string {
	files := append([]string{s.Name}, s.expansion.Files...)
	for _, t := range s.textures {
		files = append(files, t.path)
	}
	return files
}

func inLibrary(line glsl.Line) bool { return strings.HasPrefix(line.File, "<") }

// ownLines returns the lines that the user wrote, apart from the pragmas.
func (s *source) ownLines() []glsl.Line {
	return slices.DeleteFunc(slices.Clone(s.expansion.Lines), func(line glsl.Line) bool { return inLibrary(line) || isOurPragma(line) })
}

// input returns the lines for the compiler. The library gives up the withheld names, for the user's own use.
func (s *source) input(withheld []string) (lines []glsl.Line) {
	for _, line := range s.expansion.Input {
		switch {
		case inLibrary(line) && line.Text == generatedMark:
			lines = append(lines, s.generated(line)...)
		case inLibrary(line):
			lines = append(lines, renamed(line, withheld, "dl_"))
		case !isOurPragma(line):
			lines = append(lines, adapted(line))
		}
	}
	return lines
}

// generated returns a line for each pragma, under the pragma's own line number, and then main.
func (s *source) generated(mark glsl.Line) (lines []glsl.Line) {
	add := func(at glsl.Line, text string) {
		at.Text = text
		lines = append(lines, renamed(at, extensionFunctions, ownPrefix))
	}
	for i, c := range s.controls {
		add(c.line, c.glsl(i))
	}
	for i, t := range s.textures {
		add(t.line, t.glsl(i))
	}
	var calls strings.Builder
	for i, p := range s.passes {
		add(p.line, p.glsl(i))
		calls.WriteString(runFunction(i) + "(); ")
	}
	last := runFunction(len(s.passes))
	add(mark, fmt.Sprintf("void %s() { dl_beginPixel(); dl_result = dl_asResult(effect(dl_uv)); }", last))
	add(mark, fmt.Sprintf("void main() { %s%s(); }", &calls, last))
	return lines
}

// adapted fits one of the user's lines to the frame. A forbidden line is refused by the
// compiler, since only that knows whether it lies in a branch that is taken.
func adapted(line glsl.Line) glsl.Line {
	line = renamed(line, slices.Concat(extensionFunctions, guardedFunctions), ownPrefix)
	directive, _ := line.Directive()
	if !slices.Contains([]string{"", "define", "version"}, directive) {
		return line
	}
	for _, rule := range forbidden {
		if rule.pattern.MatchString(line.Text) && !keywordAsName.MatchString(line.Text) {
			return line.Refused(rule.remedy)
		}
	}
	if directive == "" {
		line.Text = lowPrecision.ReplaceAllString(line.Text, "highp")
	}
	return line
}

// keywordAsName matches a mistake that is better explained as the use of a reserved word.
var keywordAsName = regexp.MustCompile(`\b(?:float|u?int|bool|[iub]?vec[234])\s+(?:layout|uniform|discard)\b`)

// lowPrecision matches what would make a function differ from its prototype, and depth lose digits on some devices.
var lowPrecision = regexp.MustCompile(`\b(?:mediump|lowp)\b`)

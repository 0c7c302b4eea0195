package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

// A CompileError is a fault in a shader or in a file that it includes. Its text
// has a line "FILE:LINE: message" for each fault, or "FILE: message" if the whole file is at fault.
type CompileError struct{ Err error }

func (e CompileError) Error() string { return e.Err.Error() }
func (e CompileError) Unwrap() error { return e.Err }

var errNoFile = fmt.Errorf("the shader %w", fs.ErrNotExist)

// forbidden is what the compiler would accept, or blame on the prelude, but the frame cannot run.
var forbidden = []struct {
	pattern *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`^#\s*version\s+(?:[0-3]|4[0-4])`), "a shader is GLSL 4.50 or later: remove this line"},
	{regexp.MustCompile(`\b(?:layout|uniform)\b`), "depthlookup supplies every input and output: for a value of your own, write #pragma slider(name, default, min, max)"},
	{regexp.MustCompile(`\bdiscard\b`), "every pixel needs a result: return sceneColor(uv), or 1 for a map, in place of discard"},
}

// A program is all that comes from a shader's files. It never changes.
type program struct {
	shader  *gpu.Shader
	pragmas []pragma
	files   []string
	// reads holds the bindings that the shader can reach.
	reads map[int]bool
}

func compile(ctx context.Context, file string) (*program, error) {
	source, expansion, err := read(file)
	if err != nil {
		return nil, CompileError{err}
	}
	if err := checkLines(expansion.Lines); err != nil {
		return nil, CompileError{err}
	}
	pragmas, err := readPragmas(expansion.Lines)
	if err != nil {
		return nil, CompileError{err}
	}
	for i, p := range pragmas {
		source.Prelude += "\n" + p.declaration(i)
	}
	code, err := glsl.Compile(ctx, source)
	if errors.Is(err, glsl.ErrNoCompiler) || err != nil && ctx.Err() != nil {
		return nil, err
	} else if err != nil {
		return nil, CompileError{explain(err, file, pragmas, expansion.Lines)}
	}

	module, err := spirv.Reflect(code)
	if err != nil {
		return nil, fmt.Errorf("%s: the compiler's output: %w", file, err)
	}
	if module.NeedsFeature {
		return nil, CompileError{fmt.Errorf("%s: the shader needs an optional feature of the device, as double and gl_SampleID do: keep to 32-bit numbers and core GLSL", file)}
	}
	reads := map[int]bool{}
	for _, binding := range module.Bindings {
		reads[binding.Slot] = binding.Used
	}
	shader := &gpu.Shader{Name: file, SPIRV: code}
	return &program{shader: shader, pragmas: pragmas, files: append([]string{file}, expansion.Files...), reads: reads}, nil
}

// read expands a shader behind the fixed prelude. The expansion's Files are valid even after an error.
func read(file string) (glsl.Source, glsl.Expansion, error) {
	text, err := glsl.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s: %w: check the name, or start one with depthlookup new", file, errNoFile)
	}
	if err != nil {
		return glsl.Source{}, glsl.Expansion{}, err
	}
	source := glsl.Source{Name: file, Text: text, Stage: "frag", Library: glsl.Builtin, Prelude: "#include <effect.glsl>"}
	expansion, err := glsl.Expand(source)
	return source, expansion, err
}

func checkLines(lines []glsl.Line) error {
	for _, line := range lines {
		for _, rule := range forbidden {
			if !inLibrary(line) && rule.pattern.MatchString(line.Text) {
				return line.Errorf("%s", rule.remedy)
			}
		}
	}
	return nil
}

func inLibrary(line glsl.Line) bool { return strings.HasPrefix(line.File, "<") }

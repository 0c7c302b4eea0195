package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

// A CompileError is a fault in a shader or in a file that it names. Its text has a line
// "FILE:LINE: message" for each fault, or "FILE: message" if the whole file is at fault.
type CompileError struct{ Err error }

func (e CompileError) Error() string { return e.Err.Error() }
func (e CompileError) Unwrap() error { return e.Err }

// A program is all that comes from a shader's files. It never changes.
type program struct {
	pragmas
	files []string
	// stages has one for each pass, and then one for the effect function.
	stages      []stage
	layers      int
	isShadertoy bool
	hints       []string
}

// A stage is one function of the file, as a shader of its own.
type stage struct {
	shader *gpu.Shader
	// bindings are those of the inputs that it reads, in order. The shader has them at 0, 1, 2 and so on.
	bindings []int
	// reads has the globals that it can reach, and members of blocks as "camera.time".
	reads map[string]bool
}

func compile(ctx context.Context, file string) (*program, error) {
	s, err := read(file)
	if err == nil {
		err = s.checkNames()
	}
	for i := 0; err == nil && i < len(s.textures); i++ {
		err = s.textures[i].load()
	}
	if err != nil {
		return nil, CompileError{err}
	}
	code, err := s.compile(ctx)
	if errors.Is(err, glsl.ErrNoCompiler) || err != nil && ctx.Err() != nil {
		return nil, err
	} else if err != nil {
		return nil, CompileError{s.explain(err)}
	}
	p := &program{pragmas: s.pragmas, files: s.files(), layers: s.layersRead(), isShadertoy: s.isShadertoy, hints: s.hints()}
	if p.stages, err = split(file, code, len(s.passes)+1); err != nil {
		return nil, err
	}
	return p, p.checkOrder()
}

// compile runs the compiler on all the passes at once, since starting it takes longer than any of them.
func (s *source) compile(ctx context.Context) ([]byte, error) {
	// A file with both functions runs its effect, if that compiles.
	if s.mentions("effect") || !s.looksLikeShadertoy() {
		if code, err := s.compileEffect(ctx); err == nil || !s.looksLikeShadertoy() {
			return code, err
		}
	}
	return s.compileShadertoy(ctx)
}

func (s *source) compileLines(ctx context.Context, lines []glsl.Line) ([]byte, error) {
	return glsl.Expansion{Input: lines}.Compile(ctx, s.Source)
}

func (s *source) compileEffect(ctx context.Context) ([]byte, error) {
	code, err := s.compileLines(ctx, s.input(s.redefinedNames()))
	if err != nil && len(s.passes)+len(s.textures) == 0 && s.mentions(laterNames...) {
		// A macro can hide a definition, and a file of version 1 must compile all the same.
		if code, err := s.compileLines(ctx, s.input(laterNames)); err == nil {
			return code, nil
		}
	}
	return code, err
}

func split(file string, code []byte, count int) ([]stage, error) {
	functions := make([]string, count)
	for i := range functions {
		functions[i] = runFunction(i)
	}
	var parts []spirv.Part
	code, err := spirv.ClampIndices(code)
	if err == nil {
		parts, err = spirv.Split(code, functions)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: the compiler's output: %w", file, err)
	}
	stages := make([]stage, count)
	for i, part := range parts {
		module, err := spirv.Reflect(part.Code)
		if err != nil {
			return nil, fmt.Errorf("%s: the compiler's output: %w", file, err)
		}
		if module.NeedsFeature {
			return nil, CompileError{fmt.Errorf("%s: the shader needs an optional feature of the device, as double and gl_SampleID do: keep to 32-bit numbers and core GLSL", file)}
		}
		// A device allows few bindings, so those in use move to the front.
		bindings := bindingsOf(module)
		code := spirv.Rebind(part.Code, func(slot int) int {
			if i := slices.Index(bindings, slot); i >= 0 {
				return i
			}
			return len(bindings) + slot
		})
		stages[i] = stage{&gpu.Shader{Name: file, SPIRV: code}, bindings, part.Reads}
	}
	return stages, nil
}

// bindingsOf returns the bindings that a module uses, and those that can only be bound along with them.
func bindingsOf(module *spirv.Module) []int {
	bindings := []int{cameraBinding, depthBinding, valuesBinding}
	for _, b := range module.Bindings {
		switch {
		case b.Used && b.Slot >= cascadesBinding && b.Slot < meshNormalsBinding:
			bindings = append(bindings, cascadesBinding, cascadesBinding+1, cascadesBinding+2)
		case b.Used:
			bindings = append(bindings, b.Slot)
		}
	}
	slices.Sort(bindings)
	return slices.Compact(bindings)
}

func (s *stage) binds(binding int) bool { return slices.Contains(s.bindings, binding) }

// checkOrder refuses a pass that reads what is not yet drawn.
func (p *program) checkOrder() error {
	for i, reader := range p.passes {
		for j, later := range p.passes[i:] {
			switch {
			case !p.stages[i].binds(passBinding(i + j)):
			case j == 0:
				return CompileError{reader.line.Errorf("the pass %s reads itself with %[1]sAt: use %[1]sBefore for its last frame, or add a second pass", reader.name)}
			default:
				return CompileError{reader.line.Errorf("the pass %s reads %sAt, but %[2]s is a later pass: move #pragma pass(%[2]s) above this line, or use %[2]sBefore for its last frame",
					reader.name, later.name)}
			}
		}
	}
	return nil
}

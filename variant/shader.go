package variant

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// ShaderOptions returns the variant's shader, given the first version's. Its File is
// empty if it has none. The first version's Set is left out: see [Variant.Inherit].
func (v *Variant) ShaderOptions(first shaderfile.Options) (shaderfile.Options, error) {
	options := first
	v.Apply(&options)
	options.Set = v.controls
	needsShader := func(c Change) bool { return strings.HasPrefix(c.Flag, "shader-") }
	if options.File == "" && (v.controls != nil || slices.ContainsFunc(v.changes, needsShader)) {
		return options, v.Blame(render.SettingsError{Err: errors.New("these flags need a shader: give one with --shader FILE")})
	}
	return options, nil
}

// LoadShader compiles the variant's shader, or returns nil if it has none. first is
// the shader that options gave, or nil.
func (v *Variant) LoadShader(ctx context.Context, options shaderfile.Options, first *shaderfile.Shader) (*shaderfile.Shader, error) {
	own, err := v.ShaderOptions(options)
	if err != nil || own.File == "" {
		return nil, err
	}
	shader, err := shaderfile.Load(ctx, own)
	if err != nil {
		return nil, v.Blame(err)
	}
	for _, assignment := range options.Set {
		if err := v.Inherit(shader, first, controlName(assignment)); err != nil {
			return nil, v.Blame(render.SettingsError{Err: err})
		}
	}
	return shader, nil
}

// Inherit gives one of the variant's controls the value that it has in the first version's
// shader. It does nothing if either shader lacks that control, or the variant sets it.
func (v *Variant) Inherit(own, first *shaderfile.Shader, name string) error {
	from, to := control(first, name), control(own, name)
	if from == nil || to == nil || slices.ContainsFunc(v.controls, func(assignment string) bool { return controlName(assignment) == name }) {
		return nil
	}
	if err := to.Set(from.String()); err != nil {
		return errors.New("--set " + name + ": " + err.Error())
	}
	return nil
}

// DropsShader reports whether the flags hold --shader= with no file, which asks for the built-in effects alone.
func (v *Variant) DropsShader() bool { return slices.Contains(v.changes, Change{"shader", ""}) }

func controlName(assignment string) string {
	name, _, _ := strings.Cut(assignment, "=")
	return strings.TrimSpace(name)
}

func control(shader *shaderfile.Shader, name string) *setting.Setting {
	if shader == nil {
		return nil
	}
	return setting.Named(shader.Settings(), name)
}

// shaderFlag says what a shader has for one of the flags of [shaderfile.Options].
func shaderFlag(shader *shaderfile.Shader, flag string) string {
	if shader == nil {
		return noShader
	}
	for _, arg := range shader.Args() {
		if value, found := strings.CutPrefix(arg, "--"+flag+"="); found {
			return strings.TrimSuffix("--"+flag+" "+value, " true")
		}
	}
	return "no --" + flag
}

// noShader labels a version that has none, beside one that has.
const noShader = "no shader"

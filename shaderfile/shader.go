// Package shaderfile turns one GLSL file into passes of the frame, with a
// control for each of the file's pragmas, and loads it again when it is saved.
//
//	e, err := shaderfile.Load(ctx, shaderfile.Options{File: "fog.glsl"})
//	…
//	err = renderer.SetExtensions(e.Extension())
//
// docs/shaders.md describes what the file can hold.
package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// Options say which shader to run, and how.
type Options struct {
	File    string      `flag:"shader" placeholder:"FILE" help:"run a GLSL file's effect function for each pixel; the window reloads it when it is saved"`
	As      render.Role `flag:"shader-as" choices:"picture,ao,shadow" help:"what the shader's result replaces; a map is its red channel"`
	Denoise bool        `flag:"shader-denoise" help:"smooth an ao or shadow shader's result along surfaces"`
	// Set holds NAME=VALUE for some of the shader's controls.
	Set []string
}

// A Shader is a compiled shader and the values of its controls. Like the
// renderer that it extends, it belongs to one goroutine at a time.
type Shader struct {
	options Options
	*program
	*panel
	nonFinite int
}

// Load compiles a shader. A fault in it is a [CompileError], and one in the
// options a [render.SettingsError].
func Load(ctx context.Context, options Options) (*Shader, error) {
	e, err := load(ctx, options)
	if err != nil {
		return nil, err
	}
	for _, assignment := range options.Set {
		if err := e.set(assignment); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// load is [Load] without the options' Set.
func load(ctx context.Context, options Options) (*Shader, error) {
	if options.Denoise && options.As == render.AsPicture {
		return nil, refuse("--shader-denoise smooths a map, not a picture: add --shader-as ao or --shader-as shadow")
	}
	p, err := compile(ctx, options.File)
	if err != nil {
		return nil, err
	}
	return newShader(options, p)
}

func newShader(options Options, p *program) (*Shader, error) {
	panel, err := newPanel(p.pragmas, options)
	if err != nil {
		return nil, err
	}
	return &Shader{options: options, program: p, panel: panel}, nil
}

func refuse(format string, args ...any) error {
	return render.SettingsError{Err: fmt.Errorf(format, args...)}
}

func (e *Shader) set(assignment string) error {
	name, value, ok := strings.Cut(assignment, "=")
	if !ok {
		return refuse("--set %q has no value: give NAME=VALUE", assignment)
	}
	name = strings.TrimSpace(name)
	c := e.control(name)
	if c == nil {
		return refuse("--set: %s has no control called %q: %w", e.options.File, name, e.remedyFor(name))
	}
	if err := c.setting.Set(value); err != nil {
		return refuse("--set %s: %w", name, err)
	}
	c.pinned = true
	return nil
}

func (e *Shader) remedyFor(unknown string) error {
	if len(e.controls) == 0 {
		return fmt.Errorf("declare one with #pragma slider(%s, default, min, max)", unknown)
	}
	var names []string
	for _, c := range e.controls {
		names = append(names, c.name)
	}
	return errors.New("choose from " + strings.Join(names, ", "))
}

// Settings returns a setting for each control that the shader declares, under the shader's name for it.
func (e *Shader) Settings() []*setting.Setting {
	settings := make([]*setting.Setting, len(e.controls))
	for i, c := range e.controls {
		settings[i] = c.setting
	}
	return settings
}

// Files returns the shader's file, then those that it includes.
func (e *Shader) Files() []string { return slices.Clone(e.files) }

// Args returns the flags that reproduce the experiment as it is now.
func (e *Shader) Args() []string {
	now, usual := e.options, Options{}
	now.Denoise = *e.denoise
	current, _ := setting.Of(&now) // the tags of Options are well formed
	defaults, _ := setting.Of(&usual)
	args := setting.Args(current, defaults)
	for _, c := range e.controls {
		if c.chosen() {
			args = append(args, "--set="+c.name+"="+c.setting.String())
		}
	}
	return args
}

// Adopt takes over the values that the user chose in an earlier version of the
// shader, within the new ranges. The others keep the file's new defaults. A nil
// old changes nothing.
func (e *Shader) Adopt(old *Shader) {
	if old == nil {
		return
	}
	*e.denoise = *old.denoise && e.options.As != render.AsPicture
	for _, c := range e.controls {
		if was := old.control(c.name); was != nil && was.kind == c.kind && was.chosen() {
			c.store(was.value())
			c.pinned = was.pinned
		}
	}
}

// NonFinite returns how many pixels of the shader's result were NaN or infinite,
// in the last frame that has been read back.
func (e *Shader) NonFinite() int { return e.nonFinite }

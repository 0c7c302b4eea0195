// Package shaderfile turns one GLSL file into an effect. The file's pragmas declare its
// passes, textures and controls. A [Reloader] loads it again each time that it is saved.
//
//	shader, err := shaderfile.Load(ctx, shaderfile.Options{File: "fog.glsl"})
//	…
//	err = renderer.SetEffects(shader.Effect())
//
// docs/shaders.md describes what the file can hold.
package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Options say which shader to run, and how.
type Options struct {
	File    string                      `flag:"shader" placeholder:"FILE" help:"run a GLSL file's effect function for each pixel; the window reloads it when it is saved"`
	As      scene.Optional[render.Role] `flag:"shader-as" label:"Role" choices:"picture,ao,shadow" help:"what the shader's result replaces; a map is its red channel; auto is the file's #pragma role, or else picture"`
	Denoise bool                        `flag:"shader-denoise" help:"smooth an ao or shadow shader's result along surfaces"`
	// Set holds NAME=VALUE for some of the shader's controls.
	Set []string
}

// A Shader is a compiled file and the values of its controls. Like the
// renderer that it is added to, it belongs to one goroutine at a time.
type Shader struct {
	file string
	*program
	*panel

	// These have an entry for each pass. They outlast a compiled frame.
	viewNames  []string
	clearsSeen []int
	// nonFinite has one more, for the effect function.
	nonFinite []int
}

// Load compiles a shader. A fault in it is a [CompileError], and one in the
// options a [render.SettingsError].
func Load(ctx context.Context, options Options) (*Shader, error) {
	s, err := load(ctx, options)
	if err != nil {
		return nil, err
	}
	if options.Denoise && s.Role() == render.AsPicture {
		return nil, refuse("--shader-denoise smooths a map, not a picture: add --shader-as ao or --shader-as shadow")
	}
	for _, assignment := range options.Set {
		if err := s.set(assignment); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// load is [Load] without the options' Set.
func load(ctx context.Context, options Options) (*Shader, error) {
	p, err := compile(ctx, options.File)
	if err != nil {
		return nil, err
	}
	return newShader(options, p)
}

func newShader(options Options, p *program) (*Shader, error) {
	panel, err := newPanel(&p.pragmas)
	if err != nil {
		return nil, err
	}
	panel.as.store(mgl64.Vec3{float64(options.As.Or(p.role))})
	panel.denoise.store(mgl64.Vec3{oneIf(options.Denoise)})
	panel.as.pinned, panel.denoise.pinned = options.As.Given, options.Denoise
	n := len(p.passes)
	return &Shader{file: options.File, program: p, panel: panel, viewNames: make([]string, n), clearsSeen: make([]int, n), nonFinite: make([]int, n+1)}, nil
}

func refuse(format string, args ...any) error {
	return render.SettingsError{Err: fmt.Errorf(format, args...)}
}

func (s *Shader) set(assignment string) error {
	name, value, ok := strings.Cut(assignment, "=")
	if !ok {
		return refuse("--set %q has no value: give NAME=VALUE", assignment)
	}
	name = strings.TrimSpace(name)
	c := controlNamed(s.own, name)
	if c == nil {
		return refuse("--set: %s has no control called %q: %w", s.file, name, s.remedyFor(name))
	}
	if err := c.setting.Set(value); err != nil {
		return refuse("--set %s: %w", name, err)
	}
	c.pinned = true
	return nil
}

func (s *Shader) remedyFor(unknown string) error {
	if len(s.own) == 0 {
		return fmt.Errorf("declare one with #pragma slider(%s, default, min, max)", unknown)
	}
	var names []string
	for _, c := range s.own {
		names = append(names, c.name)
	}
	return errors.New("choose from " + strings.Join(names, ", "))
}

// Settings returns a setting for each control that the shader declares, under the shader's name for it.
func (s *Shader) Settings() []*setting.Setting {
	settings := make([]*setting.Setting, len(s.own))
	for i, c := range s.own {
		settings[i] = c.setting
	}
	return settings
}

// Files returns the shader's file, and then the includes and images that it names.
func (s *Shader) Files() []string { return slices.Clone(s.files) }

// Hints returns a line "FILE:LINE: message" for each thing in the shader that may not do what its author expects.
func (s *Shader) Hints() []string { return slices.Clone(s.hints) }

// Args returns the flags that reproduce the shader as it is now.
func (s *Shader) Args() []string {
	args := []string{"--shader=" + s.file}
	if s.as.chosen() {
		args = append(args, "--shader-as="+roleNames[s.Role()])
	}
	if s.denoises() {
		args = append(args, "--shader-denoise=true")
	}
	for _, c := range s.own {
		if c.chosen() {
			args = append(args, "--set="+c.name+"="+c.setting.String())
		}
	}
	return args
}

// Adopt takes over the values that the user chose in an earlier version of the
// shader, within the new ranges. The others keep the file's new defaults. A nil
// old changes nothing.
func (s *Shader) Adopt(old *Shader) {
	s.eachMatch(old, func(c, was *control) {
		if was.chosen() && (c != s.as || s.file == old.file) { // another file has its own role
			c.store(was.value())
			c.pinned = was.pinned
		}
	})
}

// Follow is for a second version beside first. Each control that no flag gave a value takes
// the one that the user chose in first, or else its own default. A nil first changes nothing.
func (s *Shader) Follow(first *Shader) {
	s.eachMatch(first, func(c, leader *control) {
		switch {
		case c.pinned || s.file != first.file && !slices.Contains(s.own, c):
		case leader.chosen():
			c.store(leader.value())
		default:
			c.store(c.initial)
		}
	})
}

// eachMatch visits each control that another shader has too, by name and kind.
func (s *Shader) eachMatch(other *Shader, visit func(own, others *control)) {
	if other == nil {
		return
	}
	for _, c := range s.all {
		if match := controlNamed(other.all, c.name); match != nil && match.kind == c.kind {
			visit(c, match)
		}
	}
}

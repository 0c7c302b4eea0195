package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// A Shader is a GLSL file that runs as an effect, and reloads when it is saved.
type Shader struct {
	File string
	// As is its role. [render.AsPicture] gives way to the file's #pragma role, unless OverrideRole is set.
	As render.Role
	// Denoise smooths an AO or shadow shader's result.
	Denoise bool
	// Set holds NAME=VALUE for some of the shader's controls.
	Set          []string
	OverrideRole bool
}

func (s *Shader) options() shaderfile.Options {
	as := scene.Optional[render.Role]{Value: s.As, Given: s.As != render.AsPicture || s.OverrideRole}
	return shaderfile.Options{File: s.File, As: as, Denoise: s.Denoise, Set: s.Set}
}

// liveShader is the user's GLSL file, and the last version of it that worked.
type liveShader struct {
	renderer *render.Renderer
	source   *shaderfile.Reloader
	running  *shaderfile.Shader
	// problem says why the file as it is now does not run, and nonFinite that its result has NaNs.
	problem, nonFinite string
	// hinted are the hints that were last shown.
	hinted []string
	stop   context.CancelFunc
}

// shaderProblem is what stays on show until a file is mended.
func (v *viewer) shaderProblem() string { return cmp.Or(v.shader.problem, v.secondShader.problem) }

// chooseShader says which file to run, on each side of the divider.
func (v *viewer) chooseShader(options shaderfile.Options) (err error) {
	var second shaderfile.Options
	if v.against != nil {
		second, err = v.against.ShaderOptions(options)
	}
	v.shader.source, v.secondShader.source = &shaderfile.Reloader{Options: options}, &shaderfile.Reloader{Options: second}
	return err
}

// loadFirst compiles a shader before the window opens. A mistake in the GLSL
// can be mended live, so it is fatal only if the window is not staying open.
func (v *viewer) loadFirst(ctx context.Context, s *liveShader, strict bool) (err error) {
	file := s.source.Options.File
	if file == "" {
		return nil
	}
	s.running, err = s.source.Load(ctx)
	if _, missing := os.Stat(file); errors.As(err, &shaderfile.CompileError{}) && missing == nil && !strict {
		v.swapShader(s, nil, err)
		return nil
	}
	v.showHints(s)
	return err
}

// showHints shows the running shader's hints, unless a save has left them as they were.
func (v *viewer) showHints(s *liveShader) {
	if s.running == nil || slices.Equal(s.running.Hints(), s.hinted) {
		return
	}
	s.hinted = s.running.Hints()
	for _, hint := range s.hinted {
		fmt.Fprintln(os.Stderr, "depthlookup: warning:", plain.Text(hint))
	}
	v.note(plain.Lines(strings.Join(s.hinted, "\n")))
}

// installEffects gives a renderer the program's own effects, and then its shader.
func (v *viewer) installEffects(s *liveShader) error {
	if s.running == nil {
		return s.renderer.SetEffects(v.added...)
	}
	return s.renderer.SetEffects(append(slices.Clip(v.added), s.running.Effect())...)
}

func (v *viewer) watchShaders() {
	for _, s := range []*liveShader{&v.shader, &v.secondShader} {
		cancelTask(s.stop)
		if source := s.source; source.Options.File != "" {
			s.stop = v.tasks.run(func(ctx context.Context, post func(func())) {
				source.Watch(ctx, func(next *shaderfile.Shader, err error) {
					post(func() { v.swapShader(s, next, err) })
				})
			})
		}
	}
}

// swapShader runs a new version if a frame can be made with it, and otherwise keeps the last.
func (v *viewer) swapShader(s *liveShader, next *shaderfile.Shader, err error) {
	if err == nil {
		last := s.running
		next.Adopt(last)
		s.running = next
		if err = v.installEffects(s); err == nil && v.accepted != nil {
			if err = v.prepareBothSides(0); err != nil && v.dropVanishedView(0) {
				err = nil
			}
		}
		if err != nil {
			s.running = last
			err = errors.Join(err, v.installEffects(s))
		}
	}
	v.showHints(s)
	s.problem, s.nonFinite = "", ""
	if err != nil {
		v.complain(err)
		s.problem = v.Problem
	}
	v.Problem = v.shaderProblem()
}

// reportNonFinite keeps a count of a shader's NaN and infinite pixels on show.
func (v *viewer) reportNonFinite(s *liveShader) {
	if s.running == nil || v.shaderProblem() != "" {
		return
	}
	if now := s.running.NonFinite(); now != s.nonFinite || now != "" && v.Problem == "" {
		s.nonFinite, v.Problem = now, now
	}
}

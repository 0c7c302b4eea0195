package viewer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// liveShader is the user's GLSL file, and the last version of it that worked.
type liveShader struct {
	source  *shaderfile.Reloader
	running *shaderfile.Shader
	// problem says why the file as it is now does not run.
	problem   string
	nonFinite int
	stop      context.CancelFunc
	// others are the program's own extensions.
	others []render.Extension
}

// loadFirstShader compiles the shader before the window opens. A mistake in the GLSL
// can be mended live, so it is fatal only if the window is not staying open.
func (v *viewer) loadFirstShader(ctx context.Context, options Shader, strict bool) (err error) {
	s := &v.shader
	s.source = &shaderfile.Reloader{Options: shaderfile.Options(options)}
	if options.File == "" {
		return nil
	}
	s.running, err = s.source.Load(ctx)
	if _, missing := os.Stat(options.File); errors.As(err, &shaderfile.CompileError{}) && missing == nil && !strict {
		v.swapShader(nil, err)
		return nil
	}
	return err
}

func (v *viewer) installExtensions() error {
	v.Extensions = v.shader.others
	if v.shader.running != nil {
		v.Extensions = append(slices.Clip(v.Extensions), v.shader.running.Extension())
	}
	return v.Renderer.SetExtensions(v.Extensions...)
}

func (v *viewer) watchShader() {
	s := &v.shader
	cancelTask(s.stop)
	if source := s.source; source.Options.File != "" {
		s.stop = v.tasks.run(func(ctx context.Context, post func(func())) {
			source.Watch(ctx, func(e *shaderfile.Shader, err error) {
				post(func() { v.swapShader(e, err) })
			})
		})
	}
}

// swapShader runs a new version if a frame can be made with it, and otherwise keeps the last.
func (v *viewer) swapShader(next *shaderfile.Shader, err error) {
	s := &v.shader
	if err == nil {
		last := s.running
		next.Adopt(last)
		s.running = next
		if err = v.installExtensions(); err == nil && v.accepted != nil {
			if err = v.Renderer.Prepare(v.request(0)); err != nil && v.dropVanishedView(0) {
				err = nil
			}
		}
		if err != nil {
			s.running = last
			err = errors.Join(err, v.installExtensions())
		}
	}
	if s.problem, s.nonFinite = "", 0; err != nil {
		v.complain(err)
		s.problem = v.Problem
	}
	v.Problem = s.problem
}

// reportNonFinite keeps a count of the shader's NaN and infinite pixels on show.
func (v *viewer) reportNonFinite() {
	s := &v.shader
	if s.running == nil || s.problem != "" || s.running.NonFinite() == s.nonFinite && (s.nonFinite == 0 || v.Problem != "") {
		return
	}
	if s.nonFinite, v.Problem = s.running.NonFinite(), ""; s.nonFinite > 0 {
		v.Problem = fmt.Sprintf("%s: %d pixels are NaN or infinite, and are drawn in magenta", s.source.Options.File, s.nonFinite)
	}
}

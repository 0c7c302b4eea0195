package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// A Reloader loads one shader again and again.
type Reloader struct {
	Options Options

	succeeded bool
	// loaded is the code that Load last saw, or nil if it could not be read.
	loaded []glsl.Line
}

// Load is like the function [Load], but once it has succeeded, it passes over an
// entry of Set that no longer suits the file.
func (r *Reloader) Load(ctx context.Context) (*Shader, error) {
	r.loaded = r.code()
	if !r.succeeded {
		e, err := Load(ctx, r.Options)
		r.succeeded = err == nil
		return e, err
	}
	e, err := load(ctx, r.Options)
	if errors.Is(err, errNoFile) {
		err = CompileError{fmt.Errorf("%s: the file was deleted or moved: it will be loaded when it is back", r.Options.File)}
	}
	if err != nil {
		return nil, err
	}
	for _, assignment := range r.Options.Set {
		_ = e.set(assignment) // the control has gone, or has another range
	}
	return e, nil
}

func (r *Reloader) code() []glsl.Line {
	_, expansion, err := read(r.Options.File)
	if err != nil {
		return nil
	}
	return expansion.Lines
}

// Watch loads the shader, unless it is as Load last saw it, and again after each
// change to it or to a file that it includes, until ctx ends. Each outcome goes to
// deliver, on Watch's goroutine. So does a failure to watch, after the outcome.
func (r *Reloader) Watch(ctx context.Context, deliver func(*Shader, error)) {
	file := r.Options.File
	w, err := newWatcher()
	watching := err == nil
	if watching {
		defer func() { _ = w.Close() }() // nothing is lost if it fails
		err = w.follow(file)
	}
	// The files are watched by now, so no save can fall between this look and the wait.
	for changed := r.loaded == nil || !slices.Equal(r.loaded, r.code()); ; changed = true {
		if changed {
			e, loadErr := r.Load(ctx)
			if ctx.Err() != nil {
				return
			}
			deliver(e, loadErr)
		}
		if err != nil {
			deliver(nil, fmt.Errorf("%s may not be reloaded when it is saved: %w", file, err))
		}
		if !watching || !w.awaitSave(ctx) {
			return
		}
		err = w.follow(file)
	}
}

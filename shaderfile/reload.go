package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// A Reloader loads one shader again and again.
type Reloader struct {
	Options Options

	succeeded bool
	// loaded is the fingerprint that Load last saw, or nil if it could not be read.
	loaded []glsl.Line
	// folder is the path that the working folder had at first.
	folder string
}

// paths returns the path that the shader is read from now, and the one that it had at first. They differ for a
// relative name. That is read from a folder which has taken the working folder's place, if there is one.
func (r *Reloader) paths() (now, first string) {
	file := r.Options.File
	if r.folder == "" {
		r.folder, _ = os.Getwd() // without one, the path stays relative
	}
	if filepath.IsAbs(file) {
		return file, file
	}
	first = filepath.Join(r.folder, file)
	working, _ := os.Stat(".")
	if named, err := os.Stat(r.folder); err == nil && !os.SameFile(named, working) {
		return first, first
	}
	return file, first
}

// Load is like the function [Load], but once it has succeeded, it passes over an
// entry of Set that no longer suits the file.
func (r *Reloader) Load(ctx context.Context) (*Shader, error) {
	r.loaded = r.fingerprint()
	options := r.Options
	options.File, _ = r.paths()
	if !r.succeeded {
		s, err := Load(ctx, options)
		r.succeeded = err == nil
		return s, err
	}
	s, err := load(ctx, options)
	if errors.Is(err, errNoFile) {
		err = CompileError{fmt.Errorf("%s: the file was deleted or moved: it will be loaded when it is back", r.Options.File)}
	}
	if err != nil {
		return nil, err
	}
	for _, assignment := range r.Options.Set {
		_ = s.set(assignment) // the control has gone, or has another range
	}
	return s, nil
}

// fingerprint returns the shader's code, and a line for each image that changes when that is saved.
func (r *Reloader) fingerprint() []glsl.Line {
	file, _ := r.paths()
	s, err := read(file)
	if err != nil {
		return nil
	}
	lines := s.expansion.Lines
	for _, t := range s.textures {
		if info, err := os.Stat(t.path); err == nil {
			lines = append(lines, glsl.Line{File: t.path, Text: fmt.Sprint(info.Size(), info.ModTime())})
		}
	}
	return lines
}

// Watch loads the shader, unless it is as Load last saw it, and again after each
// change to it or to a file that it names, until ctx ends. Each outcome goes to
// deliver, on Watch's goroutine. So does a failure to watch, after the outcome.
func (r *Reloader) Watch(ctx context.Context, deliver func(*Shader, error)) {
	file := r.Options.File
	w, err := newWatcher()
	watching := err == nil
	if watching {
		defer func() { _ = w.Close() }() // nothing is lost if it fails
		err = w.follow(r.paths())
	}
	// The files are watched by now, so no save can fall between this look and the wait.
	for changed := r.loaded == nil || !slices.Equal(r.loaded, r.fingerprint()); ; changed = true {
		if changed {
			s, loadErr := r.Load(ctx)
			if ctx.Err() != nil {
				return
			}
			deliver(s, loadErr)
		}
		if err != nil {
			deliver(nil, fmt.Errorf("%s may not be reloaded when it is saved: %w", file, err))
		}
		if !watching || !w.awaitSave(ctx) {
			return
		}
		err = w.follow(r.paths())
	}
}

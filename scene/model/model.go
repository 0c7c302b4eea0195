// Package model reads glTF, GLB, OBJ, PLY and STL files into scenes.
//
//	s, err := model.Load("sponza.glb")
//
// A scene that it returns is safe to draw: it has at least one instance, no mesh
// is empty, every index is in range and every position is finite. Errors and
// warnings are single lines of plain text that start with the file's path.
//
// docs/models.md says what is read from each format, and states the limits.
package model

import (
	"context"
	"path/filepath"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// Load reads a glTF, GLB, OBJ, PLY or STL file.
func Load(path string) (*scene.Scene, error) {
	return Loader{}.Load(context.Background(), path)
}

// A Loader is [Load] with cancellation, progress and warnings. Its zero value
// works. Its functions may be nil, and run on the goroutine that called [Loader.Load].
type Loader struct {
	// Progress is told how much is done. The fraction rises, and ends at 1 on success.
	Progress func(fraction float64)
	// Warn is told of each fault that the load survives, such as a missing texture.
	Warn func(message string)
	// Opened is told of each file that is read, side files too.
	Opened func(path string)
	// SkipTextures leaves images unread, and materials without them.
	SkipTextures bool
}

// Load reads the file at path. Once ctx is done, it stops with an error that wraps ctx's.
func (l Loader) Load(ctx context.Context, path string) (*scene.Scene, error) {
	job := &source.Job{Context: ctx, Progress: l.Progress, Warn: l.Warn, Opened: l.Opened}
	file, err := job.Open(path)
	if err != nil {
		return nil, source.Blame(path, err)
	}
	defer file.Close()
	s, err := l.read(file)
	if err != nil {
		return nil, source.Blame(path, err)
	}
	return s, nil
}

func (l Loader) read(file *source.File) (*scene.Scene, error) {
	read, err := readerFor(file)
	if err != nil {
		return nil, err
	}
	var textures texture.Set
	found, err := read(file, &textures)
	if err != nil {
		return nil, err
	}
	if !l.SkipTextures {
		if err := textures.Decode(file.Job); err != nil {
			return nil, err
		}
	}
	s, err := found.Scene(file)
	if err != nil {
		return nil, err
	}
	s.Name = filepath.Base(file.Path)
	return s, file.Job.Advance(source.Finished, 1, 1)
}

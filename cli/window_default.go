//go:build !headless

package cli

import (
	"context"
	"os"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/viewer"
)

// runWindow is the only use of package viewer here, so that the tag "headless" can leave it out.
func runWindow(ctx context.Context, j *job.Job) error {
	s, err := j.Load(ctx)
	if err != nil {
		return err
	}
	return viewer.Run(ctx, s, viewer.Options{
		Settings: j.Settings, Session: j.Session, Device: j.Device, Shader: viewer.Shader(j.Shader),
		Size: j.Size, Frames: j.Frames, Path: j.Model, Image: j.Image, Effects: j.Effects, Started: j.WarnInWindow,
		OnStuck: func() { os.Exit(0) }, // as when a signal closes the window in the usual way
	})
}

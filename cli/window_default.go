//go:build !headless

package cli

import (
	"context"
	"os"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/variant"
	"github.com/depthlookup/depthlookup/viewer"
)

// runWindow is the only use of package viewer here, so that the tag "headless" can leave it out.
func runWindow(ctx context.Context, j *job.Job) error {
	s, err := j.Load(ctx)
	if err != nil {
		return err
	}
	shader := viewer.Shader{File: j.Shader.File, As: j.Shader.As.Value, OverrideRole: j.Shader.As.Given, Denoise: j.Shader.Denoise, Set: j.Shader.Set}
	var against *variant.Variant
	if j.Against != nil {
		against = j.Against[0].Variant
	}
	return viewer.Run(ctx, s, viewer.Options{
		Settings: j.Settings, Session: j.Session, Device: j.Device, Shader: shader, Against: against,
		Size: j.Size, Frames: j.Frames, Path: j.Model, Image: j.Image, Effects: j.Effects, Started: j.WarnInWindow,
		OnStuck: func() { os.Exit(0) }, // as when a signal closes the window in the usual way
	})
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"image"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/job"
	"github.com/depthlookup/depthlookup/render"
)

type sceneOptions struct {
	Scene sceneName `flag:"scene" placeholder:"NAME" group:"Scene" help:"a built-in scene to use in place of a model: cube, quads, zfight or courtyard"`
}

// options are the flags of every command that draws.
type options struct {
	Source   sceneOptions
	Settings render.Settings
	Overlay  string `group:"Picture" flag:"overlay" choices:"full,stats,off" help:"the controls, a small box of figures, or nothing"`

	Size   size `flag:"size" placeholder:"WxH" help:"the picture's size in pixels; 1280x720 by default"`
	Frames int  `flag:"frames" min:"0" help:"draw this many frames without pausing, then exit"`
	VSync  bool `flag:"vsync" help:"keep the window in step with the display"`
	Device gpu.Options
}

type jsonOption struct {
	JSON bool `flag:"json" help:"print the result as JSON"`
}

func newOptions(overlay string) *options {
	return &options{Settings: render.DefaultSettings(), Overlay: overlay, VSync: true}
}

// atMostOneModel checks a command's arguments.
func atMostOneModel(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) > 1:
		if !cmd.HasParent() && len(cmd.SuggestionsFor(args[0])) > 0 {
			return wrongUsage(fmt.Errorf("no command is called %q: did you mean %s?", args[0], cmd.SuggestionsFor(args[0])[0]))
		}
		return wrongUsage(fmt.Errorf("%q and %q are two models: give one, and write a switch's value as --flag=value", args[0], args[1]))
	case len(args) == 1 && args[0] == "":
		return wrongUsage(errors.New("the model's name is empty: give a file, or leave it out"))
	case len(args) == 1 && cmd.Flags().Changed("scene"):
		return wrongUsage(errors.New("--scene cannot be used with a model: give one or the other"))
	}
	return nil
}

func (o *options) job(cmd *cobra.Command, args []string) *job.Job {
	return &job.Job{
		Model: cmp.Or(args...), Scene: string(o.Source.Scene),
		Device: o.Device, Settings: o.Settings, Size: image.Point(o.Size), Overlay: o.Overlay, Frames: o.Frames,
		Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr(),
	}
}

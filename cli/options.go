package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
	"github.com/depthlookup/depthlookup/ui"
)

type sceneOptions struct {
	Scene sceneName `flag:"scene" placeholder:"NAME" group:"Scene" help:"a built-in scene to use in place of a model: cube, quads, zfight or courtyard"`
}

// options are the flags of every command that draws.
type options struct {
	Source   sceneOptions
	Settings render.Settings
	Cameras  job.CameraOptions  `group:"Camera"`
	Image    depthfile.Options  `group:"Depth image"`
	Shader   shaderfile.Options `group:"Shader"`
	Session  ui.Session

	Size   size `flag:"size" placeholder:"WxH" help:"the picture's size in pixels"`
	Frames int  `flag:"frames" needs:"frames" min:"0" help:"draw this many frames without pausing, then exit"`
	Device gpu.Options

	effects []effects.Effect
	// againstTexts are the values of --against, and against the versions that check makes of them.
	againstTexts []string
	against      []job.Against
}

type jsonOption struct {
	JSON bool `flag:"json" help:"print the result as JSON"`
}

func defaultOptions(added []effects.Effect) *options {
	return &options{Settings: render.DefaultSettings(), Session: ui.DefaultSession(), effects: added}
}

func (o *options) declare(cmd *cobra.Command) {
	declare(cmd, "Running", o)
	cmd.Flags().StringArrayVar(&o.Shader.Set, "set", nil, "give one of the shader's controls a value, as `NAME=VALUE`; may be repeated")
	cmd.Flags().Lookup("set").Annotations = map[string][]string{groupKey: {"Shader"}}
	cmd.Flags().Lookup("overlay").DefValue = "full; off for render and bench"
	cmd.Flags().Lookup("size").DefValue = size(render.DefaultSize()).String()
	cmd.Flags().SortFlags = false
}

// check refuses flags that would do nothing.
func (o *options) check(cmd *cobra.Command, _ []string) error {
	for _, flag := range []string{"set", "shader-as", "shader-denoise"} {
		if cmd.Flags().Changed(flag) && o.Shader.File == "" {
			return wrongUsage(fmt.Errorf("--%s needs a shader: give one with --shader FILE", flag))
		}
	}
	warnOfRepeats(cmd)
	return cmp.Or(refuseEmptyFlags(cmd, nil), o.parseAgainst(cmd))
}

// refuseEmptyFlags catches what a script's unset variable leaves.
func refuseEmptyFlags(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Value.String() == "" {
			err = wrongUsage(fmt.Errorf("--%s is empty: give a value, or leave it out", flag.Name))
		}
	})
	return err
}

// atMostOneModel checks a command's arguments.
func atMostOneModel(cmd *cobra.Command, args []string) error {
	for i, arg := range args {
		if _, err := os.Stat(arg); err == nil || arg == "" {
			continue
		}
		if slices.Contains([]string{"true", "false", "on", "off", "yes", "no"}, arg) {
			return wrongUsage(fmt.Errorf("%q stands alone: join it to its switch, as in --vsync=%[1]s", arg))
		}
		if similar := cmd.SuggestionsFor(arg); i == 0 && len(similar) > 0 {
			return wrongUsage(fmt.Errorf("no command or file is called %q: try %s", arg, similar[0]))
		}
	}
	switch {
	case len(args) > 1:
		return wrongUsage(fmt.Errorf("%q and %q are two models: give one", args[0], args[1]))
	case len(args) == 1 && args[0] == "":
		return wrongUsage(errors.New("the model's name is empty: give a file, or leave it out"))
	case len(args) == 1 && cmd.Flags().Changed("scene"):
		return wrongUsage(errors.New("--scene cannot be used with a model: give one or the other"))
	}
	return nil
}

func (o *options) job(cmd *cobra.Command, args []string) *job.Job {
	chosen, declared := chosenFlags(cmd)
	return &job.Job{
		Model: cmp.Or(args...), Scene: string(o.Source.Scene),
		Device: o.Device, Settings: o.Settings, Size: image.Point(o.Size), Session: o.Session, Shader: o.Shader, Frames: o.Frames,
		Cameras: o.Cameras, Image: o.Image, Effects: o.effects, Against: o.against,
		Flags: chosen, Declared: declared, Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr(),
	}
}

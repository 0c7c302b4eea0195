package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/internal/experiment"
	"github.com/depthlookup/depthlookup/internal/job"
)

func newRoot(stdout, stderr io.Writer) *cobra.Command {
	root := windowCommand()
	root.Version, root.SilenceErrors, root.SilenceUsage, root.SuggestionsMinimumDistance = version, true, true, 2
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetFlagErrorFunc(flagError)
	root.SetUsageFunc(printUsage)
	root.AddCommand(renderCommand(), graphCommand(), compareCommand(), benchCommand(), infoCommand(), newCommand(), manualCommand())
	return root
}

// drawingCommand returns a command with the flags of all that draw, and those of own.
func drawingCommand(use, short, overlay string, own any, work func(context.Context, *job.Job) error) *cobra.Command {
	opts := newOptions(overlay)
	cmd := &cobra.Command{
		Use: use + " [flags] [MODEL]", Short: short, Args: atMostOneModel,
		RunE: func(cmd *cobra.Command, args []string) error { return work(cmd.Context(), opts.job(cmd, args)) },
	}
	declare(cmd, "Output", own)
	opts.declare(cmd)
	// These are accepted, so that a window's flags can be reused, but only a window heeds them.
	for _, flag := range []string{"vsync", "paused", "trace"} {
		cmd.Flags().Lookup(flag).Hidden = true
	}
	return cmd
}

func renderCommand() *cobra.Command {
	out := job.DefaultOutputs()
	cmd := drawingCommand("render", "write pictures and maps; needs no display", "off", &out,
		func(ctx context.Context, j *job.Job) error { return j.Render(ctx, out) })
	cmd.Example = `  depthlookup render --depth-out depth.npy --camera-out camera.json model.glb
  depthlookup render --cameras transforms.json --depth-out depth_%04d.exr model.ply`
	return cmd
}

func graphCommand() *cobra.Command {
	own := struct {
		Dot bool `flag:"dot" help:"print for Graphviz"`
		Out job.Outputs
	}{Out: job.DefaultOutputs()}
	return drawingCommand("graph", "print the frame's passes, barriers and textures", "full", &own,
		func(ctx context.Context, j *job.Job) error { return j.Graph(ctx, own.Out, own.Dot) })
}

func compareCommand() *cobra.Command {
	own := struct {
		Comparison job.Comparison
		Print      jsonOption
	}{Comparison: job.DefaultComparison()}
	cmd := drawingCommand("compare", "score depth, normals, shadow or ao against ray tracing", "off", &own,
		func(ctx context.Context, j *job.Job) error {
			j.JSON = own.Print.JSON
			return j.Compare(ctx, own.Comparison)
		})
	cmd.Example = "  depthlookup compare --scene courtyard --view ao -o ao.png"
	return cmd
}

func benchCommand() *cobra.Command {
	var own struct {
		Orbit bool `flag:"orbit" help:"turn the camera a little each frame, so that shadow maps are redrawn"`
		Print jsonOption
	}
	return drawingCommand("bench", "time each pass and the frame, offscreen", "off", &own,
		func(ctx context.Context, j *job.Job) error {
			j.JSON = own.Print.JSON
			return j.Bench(ctx, own.Orbit)
		})
}

func infoCommand() *cobra.Command {
	var opts options
	var own jsonOption
	cmd := &cobra.Command{
		Use: "info [flags] [MODEL]", Short: "list the devices and their depth formats, or a model's counts and bounds", Args: atMostOneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			j := opts.job(cmd, args)
			j.JSON = own.JSON
			return j.Info(cmd.Context())
		},
	}
	declare(cmd, "Output", &own)
	declare(cmd, "Scene", &opts.Source)
	return cmd
}

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use: "new ao|shadow|picture FILE", Short: "write a working shader to start from; never overwrites",
		ValidArgs: []string{"ao", "shadow", "picture"}, DisableFlagsInUseLine: true,
		Example: "  depthlookup new ao mine.glsl\n  depthlookup --scene courtyard --shader mine.glsl --shader-as ao",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return wrongUsage(errors.New("new needs a kind and a file, as in: depthlookup new ao mine.glsl"))
			}
			return experiment.WriteTemplate(args[0], args[1])
		},
	}
}

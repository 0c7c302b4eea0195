package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
)

func newRoot(stdout, stderr io.Writer, added []effects.Effect) (*cobra.Command, error) {
	opts := defaultOptions(added)
	root := windowCommand(opts)
	d := drawing{opts, root.Flags()}
	root.Version, root.SilenceErrors, root.SilenceUsage, root.SuggestionsMinimumDistance = version, true, true, 2
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetFlagErrorFunc(flagError)
	root.SetUsageFunc(printUsage)
	root.AddCommand(d.render(), d.graph(), d.compare(), d.bench(), checkCommand(), infoCommand(), diffCommand(opts), newCommand(), manualCommand())
	checkCobrasCommands(root)
	return root, declareEffects(root, added)
}

// checkCobrasCommands has help and completion refuse wrong arguments. As cobra
// makes them, they print a page of help and succeed.
func checkCobrasCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, args []string) error {
		if _, unknown, _ := root.Find(args); len(unknown) > 0 {
			return wrongUsage(fmt.Errorf("no command is called %q: see \"depthlookup --help\"", strings.Join(args, " ")))
		}
		return nil
	}
	completion, _, _ := root.Find([]string{"completion"})
	completion.Args = cobra.ArbitraryArgs
	completion.RunE = func(*cobra.Command, []string) error {
		return wrongUsage(errors.New("completion needs a shell: choose from bash, zsh, fish and powershell"))
	}
	for _, shell := range completion.Commands() {
		shell.Args = noArguments
	}
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return wrongUsage(fmt.Errorf("%s takes no arguments: leave out %q", cmd.CommandPath(), args[0]))
	}
	return nil
}

// A drawing is what the commands that draw share. Only one of them runs, so one
// set of flags serves all, and start-up does not pay for it five times.
type drawing struct {
	options *options
	flags   *pflag.FlagSet
}

// command returns a command with the shared flags, and those of own.
func (d drawing) command(use, short string, own any, work func(context.Context, *job.Job) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: use + " [flags] [MODEL]", Short: short, Args: atMostOneModel, PreRunE: d.options.check,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("overlay") {
				d.options.Session.Overlay = "" // it depends on the frame
			}
			j := d.options.job(cmd, args)
			if err := j.OpenImage(); err != nil {
				return err
			}
			return work(cmd.Context(), j)
		},
	}
	declare(cmd, "Output", own)
	cmd.Flags().AddFlagSet(d.flags)
	return cmd
}

func (d drawing) render() *cobra.Command {
	out := job.DefaultOutputs(render.Maps(d.options.effects...))
	cmd := d.command("render", "write pictures and maps; needs no display", &out,
		func(ctx context.Context, j *job.Job) error { return j.Render(ctx, out) })
	cmd.Example = `  depthlookup render --depth-out depth.npy --camera-out camera.json model.glb
  depthlookup render --cameras transforms.json --depth-out depth_%04d.exr model.ply`
	declareMapFiles(cmd, &out)
	return cmd
}

func (d drawing) graph() *cobra.Command {
	own := struct {
		Dot bool `flag:"dot" help:"print for Graphviz"`
		Out job.Outputs
	}{Out: job.DefaultOutputs(render.Maps(d.options.effects...))}
	cmd := d.command("graph", "print the frame's passes, barriers and textures", &own,
		func(ctx context.Context, j *job.Job) error { return j.Graph(ctx, own.Out, own.Dot) })
	declareMapFiles(cmd, &own.Out)
	return cmd
}

func (d drawing) compare() *cobra.Command {
	own := struct {
		Comparison job.Comparison
		Print      jsonOption
	}{Comparison: job.DefaultComparison()}
	cmd := d.command("compare", "score a map, such as depth or ambient occlusion, against ray tracing", &own,
		func(ctx context.Context, j *job.Job) error {
			j.JSON = own.Print.JSON
			return j.Compare(ctx, own.Comparison)
		})
	declareSweeps(cmd, &own.Comparison.Sweeps)
	cmd.Example = `  depthlookup compare --scene courtyard --view ao -o ao.png
  depthlookup compare --scene courtyard --shadows --sweep shadow-filter=hard,pcf,pcss --plot filters.svg
  depthlookup compare --scene courtyard --ao --against "--shader mine.glsl --shader-as ao"`
	return cmd
}

func (d drawing) bench() *cobra.Command {
	var own struct {
		Orbit bool `flag:"orbit" help:"turn the camera a little each frame, so that shadow maps are redrawn"`
		Print jsonOption
	}
	return d.command("bench", "time each pass and the frame, offscreen", &own,
		func(ctx context.Context, j *job.Job) error {
			j.JSON = own.Print.JSON
			return j.Bench(ctx, own.Orbit)
		})
}

func infoCommand() *cobra.Command {
	var opts options
	var own jsonOption
	cmd := &cobra.Command{
		Use: "info [flags] [MODEL]", Short: "list the devices and their depth formats, a model's counts and bounds, or a depth image's values",
		Args: atMostOneModel, PreRunE: refuseEmptyFlags,
		RunE: func(cmd *cobra.Command, args []string) error {
			j := opts.job(cmd, args)
			j.JSON = own.JSON
			if err := j.OpenImage(); err != nil {
				return err
			}
			return j.Info(cmd.Context())
		},
	}
	declare(cmd, "Output", &own)
	declare(cmd, "Scene", &opts.Source)
	declareImageFlags(cmd, &opts)
	return cmd
}

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use: "new [NAME FILE]", Short: "write a working shader to start from, or list those on offer; never overwrites",
		DisableFlagsInUseLine: true, ValidArgs: shaderfile.TemplateNames(), Args: cobra.ArbitraryArgs,
		Example: "  depthlookup new hbao-half mine.glsl\n  depthlookup --scene courtyard --shader mine.glsl",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listTemplates(cmd.OutOrStdout())
			}
			if len(args) != 2 || args[1] == "" {
				return wrongUsage(errors.New("new needs a kind and a file, as in: depthlookup new ao mine.glsl"))
			}
			return shaderfile.WriteTemplate(strings.ToLower(args[0]), args[1])
		},
	}
}

func listTemplates(out io.Writer) error {
	for _, name := range shaderfile.TemplateNames() {
		if _, err := fmt.Fprintf(out, "%-12s %s\n", name, shaderfile.TemplateSummary(name)); err != nil {
			return err
		}
	}
	return nil
}

package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/internal/setting"
)

// lensFlags are the camera's flags that say what a depth image's values mean.
var lensFlags = []string{"near", "far", "reverse-z", "fov", "ortho", "intrinsics", "cameras", "original-frame", "undistort"}

// declareImageFlags gives a command that draws nothing the flags that explain a depth image.
func declareImageFlags(cmd *cobra.Command, opts *options) {
	declare(cmd, job.ImageGroup, &opts.Image.Settings)
	all, err := setting.Of(opts)
	if err != nil {
		panic(err) // the tags are wrong
	}
	for _, name := range lensFlags {
		addFlag(cmd, setting.Named(all, name), job.ImageGroup)
	}
}

func diffCommand(opts *options) *cobra.Command {
	var own struct {
		Diff  job.DiffOptions
		Print jsonOption
	}
	cmd := &cobra.Command{
		Use: "diff [flags] A B", Short: "measure the error of depth image A against depth image B",
		Example: "  depthlookup diff predicted.npy truth.png --align median -o error.png",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 || args[0] == "" || args[1] == "" {
				return wrongUsage(fmt.Errorf("diff needs two depth images, and was given %q: write depthlookup diff A B", args))
			}
			return nil
		},
		PreRunE: opts.check,
		RunE: func(cmd *cobra.Command, args []string) error {
			j := opts.job(cmd, nil)
			j.JSON = own.Print.JSON
			return j.Diff(args[0], args[1], own.Diff)
		},
	}
	declareImageFlags(cmd, opts)
	declare(cmd, "Output", &own)
	return cmd
}

package cli

import (
	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/viewer"
)

func windowCommand(opts *options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "depthlookup [flags] [MODEL]",
		Short: "a workbench for the depth buffer",
		Long: `Depthlookup shows, measures and exports the depth buffer of a glTF, GLB, OBJ, PLY or STL
model, or of a built-in scene. With no command it opens a window.`,
		Example: `  depthlookup model.glb
  depthlookup --scene zfight --view color --reverse-z
  depthlookup --scene courtyard --shadows --ao`,
		Args: atMostOneModel, PreRunE: opts.check,
		RunE: func(cmd *cobra.Command, args []string) error {
			j := opts.job(cmd, args)
			s, err := j.Load(cmd.Context())
			if err != nil {
				return err
			}
			return viewer.Run(cmd.Context(), s, viewer.Options{
				Settings: j.Settings, Session: j.Session, Device: j.Device, Shader: viewer.Shader(j.Shader),
				Size: j.Size, Frames: j.Frames, Path: j.Model, Effects: j.Effects, Started: j.WarnInWindow,
			})
		},
	}
	opts.declare(cmd)
	return cmd
}

package cli

import "github.com/spf13/cobra"

func windowCommand(opts *options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "depthlookup [flags] [MODEL]",
		Short: "a workbench for the depth buffer",
		Long: `Depthlookup shows, measures and exports the depth buffer of a glTF, GLB, OBJ, PLY or STL
model, or of a built-in scene. A depth image goes wherever a model does: PNG, OpenEXR, NPY, NPZ,
PFM, TIFF, DDS or COLMAP. With no command it opens a window.`,
		Example: `  depthlookup model.glb
  depthlookup --depth-scale 5000 --color rgb.png depth.png
  depthlookup --scene zfight --view color --reverse-z
  depthlookup --scene courtyard --shadows --ao`,
		Args: atMostOneModel, PreRunE: opts.check,
		RunE: func(cmd *cobra.Command, args []string) error {
			j := opts.job(cmd, args)
			if err := j.OpenImage(); err != nil {
				return err
			}
			if err := j.UseFirstPose(); err != nil {
				return err
			}
			return runWindow(cmd.Context(), j)
		},
	}
	opts.declare(cmd)
	opts.declareAgainst(cmd)
	return cmd
}

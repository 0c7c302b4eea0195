package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/setting"
)

// declareEffects gives the window, and each command that draws, a flag for every setting of the added effects.
func declareEffects(root *cobra.Command, added []effects.Effect) error {
	drawing := slices.DeleteFunc(slices.Clone(root.Commands()), func(cmd *cobra.Command) bool { return cmd.Flags().Lookup("view") == nil })
	for _, e := range added {
		if e.Settings == nil {
			continue
		}
		settings, err := setting.Declared(e.Settings)
		if err != nil {
			return fmt.Errorf("effect %q: %w", e.Name, err)
		}
		for _, s := range settings {
			for _, cmd := range append(drawing, root) {
				if cmd.Flags().Lookup(s.Name) != nil {
					return fmt.Errorf("effect %q: the flag --%s is taken: name the setting with a flag tag", e.Name, s.Name)
				}
				addFlag(cmd, s, e.Name).Value.(*flagValue).effect = e.Name
			}
		}
	}
	return nil
}

// declareMapFiles gives a command --NAME-out for each map.
func declareMapFiles(cmd *cobra.Command, out *job.Outputs) {
	for i := range out.Maps {
		m := &out.Maps[i]
		if cmd.Flags().Lookup(m.Flag()) != nil {
			continue // the renderer refuses two maps of one name, and says why
		}
		addFlag(cmd, setting.File(m.Flag(), "write as .npy, .exr or 16-bit .png: "+m.Help, &m.Path), "Output")
	}
}

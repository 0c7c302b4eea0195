package cli

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/cli/internal/check"
	"github.com/depthlookup/depthlookup/gpu"
)

func checkCommand() *cobra.Command {
	var device gpu.Options
	var own jsonOption
	cmd := &cobra.Command{
		Use: "check [flags]", Short: "test this device against the ray tracer, and print what a bug report needs",
		Args: noArguments, PreRunE: refuseEmptyFlags,
		RunE: func(cmd *cobra.Command, _ []string) error {
			warnOfRepeats(cmd)
			out := cmd.OutOrStdout()
			// Each line is printed at once, so that a driver that crashes leaves those before it.
			report, err := check.Run(cmd.Context(), device, func(o check.Outcome) {
				if !own.JSON {
					fmt.Fprintln(out, o)
				}
			})
			if err != nil {
				return err
			}
			report.Version = version
			if own.JSON {
				encoder := json.NewEncoder(out)
				encoder.SetIndent("", "  ")
				err = encoder.Encode(report)
			} else {
				_, err = fmt.Fprint(out, "\n", report.Summary())
			}
			return cmp.Or(err, report.Err())
		},
	}
	declare(cmd, "Output", &own)
	declare(cmd, "Running", &device)
	return cmd
}

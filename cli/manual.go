package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// manualCommand prints one man page for the whole program, for packaging.
func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use: "manual", Hidden: true, Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), manual(cmd.Root()))
			return err
		},
	}
}

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n", "\n\\&").Replace

func manual(root *cobra.Command) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH DEPTHLOOKUP 1 \"\" \"depthlookup %s\"\n.SH NAME\ndepthlookup \\- %s\n", version, root.Short)
	fmt.Fprintf(&page, ".SH SYNOPSIS\n%s\n.br\ndepthlookup COMMAND [flags] [MODEL]\n.SH DESCRIPTION\n%s\n.SH COMMANDS\n", root.Use, roff(root.Long))
	for _, cmd := range slices.DeleteFunc(slices.Clone(root.Commands()), func(c *cobra.Command) bool { return !c.IsAvailableCommand() }) {
		fmt.Fprintf(&page, ".SS %s\n%s\n", roff(cmd.Use), roff(cmd.Short))
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if root.Flags().Lookup(flag.Name) == nil && flag.Name != "help" {
				page.WriteString(manualFlag(flag))
			}
		})
	}
	page.WriteString(".SH FLAGS\nThe window and every command that draws take these.\n")
	for _, group := range flagGroups(root) {
		fmt.Fprintf(&page, ".SS %s\n", group.heading)
		group.flags.VisitAll(func(flag *pflag.Flag) { page.WriteString(manualFlag(flag)) })
	}
	fmt.Fprintf(&page, ".SH EXIT STATUS\n0 done, 1 failed, 2 wrong usage.\n.SH EXAMPLES\n.nf\n%s\n.fi\n", roff(root.Example))
	return page.String()
}

func manualFlag(flag *pflag.Flag) string {
	usage, help := describeFlag(flag)
	return fmt.Sprintf(".TP\n\\fB%s\\fR\n%s\n", roff(usage), roff(help))
}

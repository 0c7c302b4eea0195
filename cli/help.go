package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

type flagGroup struct {
	heading string
	flags   *pflag.FlagSet
}

// flagGroups sorts a command's flags under their headings, in the order of declaration.
func flagGroups(cmd *cobra.Command) (groups []flagGroup) {
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		// These are accepted everywhere, so that a window's flags can be reused, but only it heeds them.
		if cmd.HasParent() && slices.Contains([]string{"vsync", "paused", "trace"}, flag.Name) {
			return
		}
		heading := groupOf(flag)
		i := slices.IndexFunc(groups, func(g flagGroup) bool { return g.heading == heading })
		if i < 0 {
			i, groups = len(groups), append(groups, flagGroup{heading, &pflag.FlagSet{}})
		}
		groups[i].flags.AddFlag(flag)
	})
	return groups
}

// printUsage stands in for cobra's template. Using any template keeps every method
// of every type in the binary, which with vulkan-go's costs megabytes of memory.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s COMMAND ...\n\nCommands:\n", cmd.CommandPath())
	}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&text, "  %-12s%s\n", sub.Name(), sub.Short)
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	}
	// Help has a line of its own, since a long list of choices would push a column far to the right.
	for _, group := range flagGroups(cmd) {
		fmt.Fprintf(&text, "\n%s:\n", group.heading)
		group.flags.VisitAll(func(flag *pflag.Flag) {
			usage, help := describeFlag(flag)
			fmt.Fprintf(&text, "  %s\n        %s\n", usage, help)
		})
	}
	_, err := io.WriteString(cmd.OutOrStderr(), text.String())
	return err
}

func describeFlag(flag *pflag.Flag) (usage, help string) {
	value, help := pflag.UnquoteUsage(flag)
	usage = strings.TrimSpace("--" + flag.Name + " " + value)
	if flag.Shorthand != "" {
		usage = "-" + flag.Shorthand + ", " + usage
	}
	if !slices.Contains([]string{"", "0", "false", "[]", "auto", "off"}, flag.DefValue) {
		help += " (default " + flag.DefValue + ")"
	}
	return usage, help
}

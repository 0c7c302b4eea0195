package cli

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/scene"
)

// groupKey is the annotation under which a flag keeps its heading in help.
const groupKey = "group"

// declare gives a command a flag for each tagged field of a struct, under the
// given heading unless the field has its own.
func declare(cmd *cobra.Command, group string, pointer any) {
	settings, err := setting.Of(pointer)
	if err != nil {
		panic(err) // the tags are wrong
	}
	for _, s := range settings {
		shorthand := map[string]string{"output": "o"}[s.Name]
		flag := cmd.Flags().VarPF(s, s.Name, shorthand, s.Help)
		if s.Kind == setting.Toggle {
			flag.NoOptDefVal = "true"
		}
		if s.Group == "" {
			s.Group = group
		}
		flag.Annotations = map[string][]string{groupKey: {s.Group}}
		if choices := s.Choices; choices != nil {
			_ = cmd.RegisterFlagCompletionFunc(s.Name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}

func chosenFlags(cmd *cobra.Command) (chosen []job.Flag) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Value.String() != flag.DefValue {
			chosen = append(chosen, job.Flag{Name: flag.Name, Group: groupOf(flag)})
		}
	})
	return chosen
}

func groupOf(flag *pflag.Flag) string { return cmp.Or(cmp.Or(flag.Annotations[groupKey]...), "Other") }

// flagError puts the flag first, and the remedy last.
func flagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return wrongUsage(fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap()))
	}
	return wrongUsage(fmt.Errorf("%w: see \"%s --help\"", err, cmd.CommandPath()))
}

// A size is a picture's, written WxH. It is zero until it is given.
type size image.Point

var _ encoding.TextMarshaler = size{}

func (s size) String() string { return fmt.Sprintf("%dx%d", s.X, s.Y) }

func (s size) MarshalText() ([]byte, error) {
	if s == (size{}) {
		return nil, nil
	}
	return []byte(s.String()), nil
}

func (s *size) UnmarshalText(text []byte) error {
	if *s = (size{}); len(text) == 0 {
		return nil
	}
	if _, err := fmt.Sscanf(strings.ToLower(strings.ReplaceAll(string(text), "×", "x"))+";", "%dx%d;", &s.X, &s.Y); err != nil {
		return fmt.Errorf("%q is not a size: give WIDTHxHEIGHT, such as 1920x1080", text)
	}
	if s.X < 1 || s.Y < 1 {
		return fmt.Errorf("%s has no pixels: make each side at least 1", text)
	}
	return nil
}

// A sceneName is that of a built-in scene, or empty.
type sceneName string

var _ encoding.TextMarshaler = sceneName("")

func (n sceneName) MarshalText() ([]byte, error) { return []byte(n), nil }

func (n *sceneName) UnmarshalText(text []byte) error {
	*n = sceneName(strings.ToLower(string(text)))
	if names := scene.BuiltinNames(); *n != "" && !slices.Contains(names, string(*n)) {
		return fmt.Errorf("no scene is called %q: choose from %s", text, strings.Join(names, ", "))
	}
	return nil
}

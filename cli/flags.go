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
		addFlag(cmd, s, cmp.Or(s.Group, group))
	}
}

func addFlag(cmd *cobra.Command, s *setting.Setting, group string) *pflag.Flag {
	shorthand := map[string]string{"output": "o"}[s.Name]
	flag := cmd.Flags().VarPF(&flagValue{Setting: s}, s.Name, shorthand, s.Help)
	if s.Kind == setting.Toggle {
		flag.NoOptDefVal = "true"
	}
	flag.Annotations = map[string][]string{groupKey: {group}}
	if choices := s.Choices; choices != nil {
		_ = cmd.RegisterFlagCompletionFunc(s.Name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
	return flag
}

// A flagValue is a setting that remembers each value that the command line gave it.
type flagValue struct {
	*setting.Setting
	// effect names the added effect that the setting belongs to, if any.
	effect string
	given  []string
}

func (v *flagValue) Set(text string) error {
	err := v.Setting.Set(text)
	v.given = append(v.given, v.String())
	return err
}

// warnOfRepeats names the values that a later use of the same flag replaced.
func warnOfRepeats(cmd *cobra.Command) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if v, ok := flag.Value.(*flagValue); ok {
			for _, earlier := range v.given {
				if earlier != v.String() {
					job.Warn(cmd.ErrOrStderr(), fmt.Sprintf("ignoring --%[1]s %[2]s: the later --%[1]s %[3]s replaces it", flag.Name, earlier, v))
				}
			}
		}
	})
}

// chosenFlags returns the flags that the user changed, and the settings behind all the flags.
func chosenFlags(cmd *cobra.Command) (chosen []job.Flag, declared []*setting.Setting) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		f := job.Flag{Name: flag.Name, Group: groupOf(flag)}
		if v, ok := flag.Value.(*flagValue); ok {
			f.Setting, f.Effect, declared = v.Setting, v.effect, append(declared, v.Setting)
		}
		if flag.Changed && flag.Value.String() != flag.DefValue {
			chosen = append(chosen, f)
		}
	})
	return chosen, declared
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
	*s = (size{})
	if len(text) == 0 {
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

package cli

import (
	"errors"
	"image"
	"strings"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/cli/internal/job"
	"github.com/depthlookup/depthlookup/variant"
)

func (o *options) declareAgainst(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&o.againstTexts, "against", nil,
		"a second version: the same command with these `FLAGS` changed; a picture shows it beyond the divider, and compare scores any number")
	cmd.Flags().Lookup("against").Annotations = map[string][]string{groupKey: {"Comparing"}}
}

// parseAgainst makes a version of each --against.
func (o *options) parseAgainst(cmd *cobra.Command) error {
	scores := cmd.Name() == "compare"
	if len(o.againstTexts) > 1 && !scores {
		return wrongUsage(errors.New("a picture has two sides, so it takes one --against: use compare for more versions"))
	}
	for _, text := range o.againstTexts {
		own := struct {
			Size   size `flag:"size"`
			Frames int  `flag:"frames" min:"0"`
		}{o.Size, o.Frames}
		v, err := variant.Parse(text, o.effects, &own)
		if err != nil {
			return err
		}
		v.Apply(&own)
		if !scores && (own.Size != o.Size || own.Frames != o.Frames) {
			return wrongUsage(v.Blame(errors.New("the two sides of a picture share --size and --frames: use compare to vary those")))
		}
		o.against = append(o.against, job.Against{Variant: v, Size: image.Point(own.Size), Frames: own.Frames, Flags: changedFlags(cmd, v)})
	}
	return nil
}

// changedFlags returns the flags that a variant sets to other than their defaults.
func changedFlags(cmd *cobra.Command, v *variant.Variant) (flags []job.Flag) {
	for _, change := range v.Changes() {
		flag := cmd.Flags().Lookup(change.Flag)
		if value, ok := flag.Value.(*flagValue); ok && change.Value != flag.DefValue {
			flags = append(flags, job.Flag{Name: flag.Name, Group: groupOf(flag), Effect: value.effect, Setting: value.Setting})
		}
	}
	return flags
}

func declareSweeps(cmd *cobra.Command, sweeps *[]job.Sweep) {
	flag := cmd.Flags().VarPF(sweepsValue{sweeps}, "sweep", "",
		"score several values of a flag or of a shader's control; may be repeated, which gives a grid")
	flag.Annotations = map[string][]string{groupKey: {"Comparing"}}
}

// A sweepsValue is a flag that adds a sweep each time that it is given.
type sweepsValue struct{ sweeps *[]job.Sweep }

func (sweepsValue) Type() string { return "NAME=FROM:TO:STEPS|NAME=A,B,C" }

func (v sweepsValue) Set(text string) error {
	sweep, err := job.ParseSweep(text)
	*v.sweeps = append(*v.sweeps, sweep)
	return err
}

func (v sweepsValue) String() string {
	var names []string
	for _, sweep := range *v.sweeps {
		names = append(names, sweep.Name)
	}
	return strings.Join(names, ",")
}

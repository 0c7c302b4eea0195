// Package variant makes a second version of a command by changing some of its
// flags, as --against does.
//
//	v, err := variant.Parse("--shadow-filter pcss --light-size 4", nil, nil)
//	…
//	second := first
//	v.Apply(&second)
//
// A [Side] draws that version beside the first.
package variant

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/internal/words"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// A Variant is new values for some flags.
type Variant struct {
	text    string
	changes []Change
	// controls holds the NAME=VALUE of each --set.
	controls []string
	// added are the settings of the program's own effects. All versions share their fields.
	added []*setting.Setting
}

// A Change is one flag, without its dashes, and its new value.
type Change struct{ Flag, Value string }

// Parse reads a line of flags. It splits the line into words itself, and no shell
// sees it. The flags may be those of [render.Settings], of a shader, of the added
// effects and, unless it is nil, of the tagged struct that own points to.
func Parse(text string, added []effects.Effect, own any) (*Variant, error) {
	v := &Variant{text: text}
	for _, e := range added {
		if e.Settings != nil {
			settings, err := setting.Declared(e.Settings)
			if err != nil {
				return nil, fmt.Errorf("effect %q: %w", e.Name, err)
			}
			v.added = append(v.added, settings...)
		}
	}
	known := slices.Concat(settingsOf(new(render.DefaultSettings())), settingsOf(new(shaderfile.Options)), v.added)
	if own != nil {
		known = append(known, settingsOf(own)...)
	}
	list, err := words.Split(text)
	if err == nil && list == nil {
		err = errors.New(`it changes nothing: give flags, as in --against "--reverse-z"`)
	}
	for err == nil && len(list) > 0 {
		list, err = v.parseFlag(list, known)
	}
	if err != nil {
		return nil, render.SettingsError{Err: v.Blame(err)}
	}
	return v, nil
}

// parseFlag takes one flag and its value from the front of a list of words.
func (v *Variant) parseFlag(list []string, known []*setting.Setting) (rest []string, err error) {
	flag, isFlag := strings.CutPrefix(list[0], "--")
	if !isFlag {
		return nil, fmt.Errorf("%q is not a flag: write --NAME VALUE, or --NAME=false for a switch", list[0])
	}
	name, value, hasValue := strings.Cut(flag, "=")
	s, rest := setting.Named(known, name), list[1:]
	switch {
	case s == nil && name != "set":
		return nil, fmt.Errorf("--%s is not a flag that the two versions can differ in: change how the scene is drawn, or the shader", name)
	case hasValue:
	case s != nil && s.Kind == setting.Toggle:
		value = "true"
	case len(rest) == 0:
		return nil, fmt.Errorf("--%s needs a value", name)
	default:
		value, rest = rest[0], rest[1:]
	}
	if s == nil {
		v.controls = append(v.controls, value)
		return rest, nil
	}
	valid := false
	s.Try(value, func() { valid, value = true, s.String() })
	if !valid {
		return nil, fmt.Errorf("--%s: %w", name, s.Set(value))
	}
	v.changes = append(slices.DeleteFunc(v.changes, func(c Change) bool { return c.Flag == name }), Change{name, value})
	return rest, nil
}

func settingsOf(pointer any) []*setting.Setting {
	settings, err := setting.Of(pointer)
	if err != nil {
		panic(err) // the tags are wrong
	}
	return settings
}

// String returns the flags as they were written.
func (v *Variant) String() string { return v.text }

// Blame says that an error is about this version.
func (v *Variant) Blame(err error) error {
	if err == nil || errors.As(err, &shaderfile.CompileError{}) { // that names its file, at the start of the line
		return err
	}
	return fmt.Errorf("--against %q: %w", v.text, err)
}

// Changes returns every changed flag but --set.
func (v *Variant) Changes() []Change { return slices.Clone(v.changes) }

// Apply changes the fields of a tagged struct, such as [render.Settings], that the flags name.
func (v *Variant) Apply(pointer any) { assign(settingsOf(pointer), v.changes) }

func assign(settings []*setting.Setting, changes []Change) {
	for _, c := range changes {
		if s := setting.Named(settings, c.Flag); s != nil {
			_ = s.Set(c.Value) // the value has been checked
		}
	}
}

// ApplyToEffects changes the settings of the added effects. There is only one copy
// of those, so call undo before the first version draws again.
func (v *Variant) ApplyToEffects() (undo func()) {
	var before []Change
	for _, c := range v.changes {
		if s := setting.Named(v.added, c.Flag); s != nil {
			before = append(before, Change{c.Flag, s.String()})
		}
	}
	if before == nil {
		return func() {}
	}
	added, restore := v.added, before
	assign(added, v.changes)
	return func() { assign(added, restore) }
}

// Baseline names the first version, by its own values for the flags that some variants
// change. shader may be nil. own is as for [Parse].
func Baseline(settings render.Settings, shader *shaderfile.Shader, own any, variants ...*Variant) string {
	known := settingsOf(&settings)
	if own != nil {
		known = append(known, settingsOf(own)...)
	}
	var parts []string
	add := func(part string) {
		if part != "" && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	for _, v := range variants {
		for _, c := range v.changes {
			switch s := setting.Named(slices.Concat(known, v.added), c.Flag); {
			case s == nil:
				add(shaderFlag(shader, c.Flag))
			case s.Kind == setting.Toggle:
				add(strings.TrimSuffix("--"+s.Name+"="+s.String(), "=true"))
			default:
				add(strings.TrimSpace("--" + s.Name + " " + s.String()))
			}
		}
		for _, assignment := range v.controls {
			if s := control(shader, controlName(assignment)); s != nil {
				add("--set " + s.Name + "=" + s.String())
			}
		}
	}
	if len(parts) > 1 { // the flags say enough
		parts = slices.DeleteFunc(parts, func(part string) bool { return part == noShader })
	}
	return strings.Join(parts, " ")
}

// Package setting turns tagged struct fields into settings, so that a setting's
// flag, control, check and help all come from one declaration.
//
//	type Lens struct {
//		FOV float64 `flag:"fov" above:"0" below:"180" slider:"5,150" help:"field of view in degrees"`
//	}
//
// A field may be a bool, a string, an integer, a float, an array of 2 to 4 floats,
// or a type that marshals to and from text. It may also be an optional one of
// those: a struct whose two fields are Value and Given.
//
// The tags are:
//
//	flag:"name"         the name; "-" leaves the field out
//	help:"…"            what it does
//	label:"…"           the control's label; by default the field's name in words
//	group:"Camera"      the heading; on a struct, for all that is in it
//	placeholder:"FILE"  what stands for the value in help
//	choices:"a,b,c"     the valid names; an integer holds the name's index, unless all the names are integers
//	min, max            inclusive bounds, for each component
//	above, below        exclusive bounds
//	inf:"true"          accept inf
//	nonzero:"true"      refuse a value whose components are all zero
//	axes:"true"         the vector may also be written x, y, z, -x, -y or -z
//	ordered:"true"      a pair MIN,MAX with MIN less than MAX
//	slider:"lo,hi"      the control's range; by default min to max
//	log:"true"          the control is logarithmic
//	color:"true"        the vector is R,G,B or R,G,B,A
//	unset:"off"         the word for an optional value that is not given; by default auto
//	control:"none"      a flag with no control
//	units:"model"       an optional value in the model's units, which is unset when another model is opened
//	needs:"a|b, c"      it plays a part only if a or b holds, and c too
//	otherwise:"…"       what to tell the user when it plays none; by default this follows from the need
//
// A need is --FLAG, which holds if that setting is on or given; --FLAG=VALUE;
// --FLAG!=VALUE; or the name of one of the caller's [Facts].
package setting

import (
	"fmt"
	"reflect"
	"strings"
)

// A Kind is the sort of control that suits a setting.
type Kind int

// The kinds of setting.
const (
	Toggle Kind = iota
	Choice
	Integer
	Number
	Vector
	Color
	Text
)

// A Setting reads and writes one struct field. It is a pflag.Value.
type Setting struct {
	Name  string // the flag, without dashes
	Label string
	Help  string
	Group string
	Kind  Kind

	Choices   []string // of a Choice, not counting Unset
	Optional  bool
	Unset     string // the word for an Optional that is not given
	Slider    [2]float64
	HasSlider bool
	Log       bool
	Hidden    bool // it has no control
	// InModelUnits says that the value means nothing for another model.
	InModelUnits bool

	needs, otherwise string

	value       reflect.Value
	given       reflect.Value // of an Optional
	syntax      syntax
	placeholder string
}

// A syntax is how one kind of value is written, and which values are valid.
type syntax interface {
	// parse reads text into a zero value. It leaves validity to check.
	parse(text string, into reflect.Value) error
	format(value reflect.Value) string
	// check does not allocate when the value is valid.
	check(value reflect.Value) error
	placeholder() string
}

// Set parses text, checks it and stores it. On an error the field keeps its
// value, and the message gives the cause and the remedy but not the flag.
func (s *Setting) Set(text string) error {
	candidate := reflect.New(s.value.Type()).Elem()
	given := !s.Optional || !strings.EqualFold(strings.TrimSpace(text), s.Unset)
	if given {
		err := s.syntax.parse(text, candidate)
		if err == nil {
			err = s.syntax.check(candidate)
		}
		if err != nil {
			return s.offerUnset(err)
		}
	}
	s.store(candidate, given)
	return nil
}

// Try runs test while the setting has the value that text gives, and then puts the old
// value back. It does nothing if the value is not valid.
func (s *Setting) Try(text string, test func()) {
	old, given := reflect.New(s.value.Type()).Elem(), s.Given()
	old.Set(s.value)
	if s.Set(text) == nil {
		defer s.store(old, given)
		test()
	}
}

func (s *Setting) store(value reflect.Value, given bool) {
	s.value.Set(value)
	if s.Optional {
		s.given.SetBool(given)
	}
}

func (s *Setting) offerUnset(err error) error {
	if s.Optional {
		return fmt.Errorf("%w, or %s", err, s.Unset)
	}
	return err
}

// String returns the shortest text that Set turns back into exactly this value.
func (s *Setting) String() string {
	if !s.Given() {
		return s.Unset
	}
	return s.syntax.format(s.value)
}

// Type returns what stands for the value in help, such as "X,Y,Z" or "a|b|c".
// For a toggle it is "bool".
func (s *Setting) Type() string { return s.placeholder }

// Given is false for an optional setting that is left to the program, and true for any other.
func (s *Setting) Given() bool { return !s.Optional || s.given.Bool() }

// Check validates a value that was assigned in Go. The message starts with the
// flag. It allocates nothing for a valid value, so it can run every frame.
func (s *Setting) Check() error {
	if !s.Given() {
		return nil
	}
	if err := s.syntax.check(s.value); err != nil {
		return fmt.Errorf("--%s: %w", s.Name, err)
	}
	return nil
}

// Floats returns the components of an Integer, Number, Vector or Color, whether
// or not it is given. For other kinds it returns nil.
func (s *Setting) Floats() []float64 {
	if _, ok := s.syntax.(*numbers); !ok {
		return nil
	}
	floats := make([]float64, componentCount(s.value.Type()))
	for i := range floats {
		floats[i] = asFloat(component(s.value, i))
	}
	return floats
}

// SetFloats is Set for the kinds that have Floats. It rounds for an Integer.
func (s *Setting) SetFloats(floats ...float64) error {
	if _, ok := s.syntax.(*numbers); !ok {
		return fmt.Errorf("numbers do not suit it: give %s", s.Type())
	}
	parts := make([]string, len(floats))
	for i, f := range floats {
		if s.Kind == Integer {
			parts[i] = formatRounded(f)
		} else {
			parts[i] = formatFloat(f, 64)
		}
	}
	return s.Set(strings.Join(parts, ","))
}

package setting

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

var numericTags = []string{"min", "max", "above", "below", "inf", "nonzero", "axes", "ordered", "slider", "log", "color"}

// declare binds a setting to a field. Tags that make no sense are errors, since
// a check that is silently ignored would be found only by a user.
func declare(field reflect.StructField, value reflect.Value) (*Setting, error) {
	tags := readTags(field.Tag)
	s := &Setting{
		Label:  cmp.Or(tags.get("label"), sentenceCase(field.Name)),
		Help:   tags.get("help"),
		Hidden: tags.is("control", "none"),
		value:  value,

		InModelUnits: tags.is("units", "model"),
		needs:        tags.get("needs"),
		otherwise:    tags.get("otherwise"),
	}
	if isOptional(field.Type) {
		s.Optional, s.Unset = true, cmp.Or(tags.get("unset"), "auto")
		s.value, s.given = value.Field(0), value.Field(1)
	} else {
		tags.forbid("a value that is not optional", "unset", "units")
	}

	switch t := s.value.Type(); {
	case tags.has("choices"):
		s.declareChoice(tags)
	case isMarshaler(t):
		s.Kind, s.syntax = Text, marshaled{}
	case t.Kind() == reflect.String:
		s.Kind, s.syntax = Text, verbatim{}
	case t.Kind() == reflect.Bool:
		s.Kind, s.syntax = Toggle, boolean{}
	case isInteger(t) || isFloat(t) || isVector(t):
		s.declareNumbers(tags)
	default:
		return nil, fmt.Errorf(`type %v is not supported: use a bool, string, number, vector or text marshaler, or tag it flag:"-"`, t)
	}
	if _, numeric := s.syntax.(*numbers); !numeric {
		tags.forbid("a value that is not a number", numericTags...)
	}
	if tags.err != nil {
		return nil, tags.err
	}
	s.placeholder = cmp.Or(tags.get("placeholder"), s.syntax.placeholder())
	if s.Optional && s.Kind == Choice && !tags.has("placeholder") {
		s.placeholder = s.Unset + "|" + s.placeholder
	}
	return s, nil
}

func (s *Setting) declareChoice(tags *tagReader) {
	s.Kind, s.Choices = Choice, splitList(tags.get("choices"))
	for i, name := range s.Choices {
		same := func(other string) bool { return strings.EqualFold(name, other) }
		if name == "" || same(s.Unset) || slices.ContainsFunc(s.Choices[:i], same) {
			tags.fail("choices", fmt.Errorf("%q is empty or stands for two values", name))
		}
	}
	list, err := newChoices(s.Choices, s.value.Type())
	if err != nil {
		tags.fail("choices", err)
	}
	s.syntax = list
}

func (s *Setting) declareNumbers(tags *tagReader) {
	t := s.value.Type()
	n := &numbers{
		count:    componentCount(t),
		infinite: tags.is("inf", "true"),
		nonzero:  tags.is("nonzero", "true"),
		axes:     tags.is("axes", "true"),
		ordered:  tags.is("ordered", "true"),
		color:    tags.is("color", "true"),
	}
	// A float32 nearest to 0.1 is above 0.1, and must still pass max:"0.1".
	bits := 64
	if scalar := component(s.value, 0); scalar.CanFloat() {
		bits = scalar.Type().Bits()
	}
	for _, relation := range relations {
		if tags.has(relation.tag) {
			n.bounds = append(n.bounds, bound{relation, tags.number(relation.tag, bits), tags.get(relation.tag)})
		}
	}
	if n.count != 2 {
		tags.forbid("a value that is not a pair", "ordered")
	}
	if n.count != 3 {
		tags.forbid("a value that is not a vector of three", "axes")
	}
	if n.count < 3 {
		tags.forbid("fewer than three components", "color")
	}
	switch {
	case n.color:
		s.Kind = Color
	case isVector(t):
		s.Kind = Vector
	case isFloat(t):
		s.Kind = Number
	default:
		s.Kind = Integer
	}
	s.syntax, s.Log = n, tags.is("log", "true")
	s.Slider, s.HasSlider = tags.slider()
}

func splitList(text string) []string {
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

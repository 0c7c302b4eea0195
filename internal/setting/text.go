package setting

import (
	"encoding"
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// unchecked is for a syntax in which every value is valid.
type unchecked struct{}

func (unchecked) check(reflect.Value) error { return nil }

type boolean struct{ unchecked }

func (boolean) placeholder() string               { return "bool" }
func (boolean) format(value reflect.Value) string { return strconv.FormatBool(value.Bool()) }

func (boolean) parse(text string, into reflect.Value) error {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "on", "yes", "1":
		into.SetBool(true)
	case "false", "off", "no", "0":
		into.SetBool(false)
	default:
		return fmt.Errorf("%q is neither on nor off: give true or false", text)
	}
	return nil
}

type verbatim struct{ unchecked }

func (verbatim) placeholder() string               { return "TEXT" }
func (verbatim) format(value reflect.Value) string { return value.String() }

func (verbatim) parse(text string, into reflect.Value) error {
	into.SetString(text)
	return nil
}

type marshaler interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

func isMarshaler(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[marshaler]())
}

// marshaled leaves the syntax to the value's own type.
type marshaled struct{ unchecked }

func (marshaled) placeholder() string { return "TEXT" }

func (marshaled) format(value reflect.Value) string {
	text, err := value.Addr().Interface().(marshaler).MarshalText()
	if err != nil {
		return fmt.Sprint(value)
	}
	return string(text)
}

func (marshaled) parse(text string, into reflect.Value) error {
	return into.Addr().Interface().(marshaler).UnmarshalText([]byte(text))
}

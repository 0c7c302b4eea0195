package setting

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// choices is the syntax of a value that is one of a list.
type choices struct {
	names  []string
	values []reflect.Value
}

func newChoices(names []string, t reflect.Type) (*choices, error) {
	var underlying syntax
	spellings := names
	switch {
	case isMarshaler(t) && t.Comparable():
		underlying = marshaled{}
	case t.Kind() == reflect.String:
		underlying = verbatim{}
	case isInteger(t):
		underlying, spellings = &numbers{count: 1}, integersFor(names)
	default:
		return nil, fmt.Errorf("it needs a string, an integer or a comparable text marshaler, not %v", t)
	}
	c := &choices{names: names}
	for _, spelling := range spellings {
		value := reflect.New(t).Elem()
		if err := underlying.parse(spelling, value); err != nil {
			return nil, err
		}
		c.values = append(c.values, value)
	}
	return c, nil
}

// integersFor returns names if they are all integers, as in 1,2,4,8, and otherwise their indices.
func integersFor(names []string) []string {
	isWord := func(name string) bool {
		_, err := strconv.Atoi(name)
		return err != nil
	}
	if !slices.ContainsFunc(names, isWord) {
		return names
	}
	indices := make([]string, len(names))
	for i := range indices {
		indices[i] = strconv.Itoa(i)
	}
	return indices
}

func (c *choices) placeholder() string { return strings.Join(c.names, "|") }

func (c *choices) parse(text string, into reflect.Value) error {
	for i, name := range c.names {
		if strings.EqualFold(name, strings.TrimSpace(text)) {
			into.Set(c.values[i])
			return nil
		}
	}
	return c.unknown(text)
}

func (c *choices) format(value reflect.Value) string {
	if i := slices.IndexFunc(c.values, value.Equal); i >= 0 {
		return c.names[i]
	}
	return fmt.Sprint(value)
}

func (c *choices) check(value reflect.Value) error {
	if !slices.ContainsFunc(c.values, value.Equal) {
		return c.unknown(fmt.Sprint(value))
	}
	return nil
}

func (c *choices) unknown(text string) error {
	return fmt.Errorf("%q is not a choice: give one of %s", text, strings.Join(c.names, ", "))
}

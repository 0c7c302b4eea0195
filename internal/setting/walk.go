package setting

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
)

// Of returns a setting for each exported field with a flag tag in the struct that
// pointer points to, and in the structs within it, in the order of declaration.
func Of(pointer any) ([]*Setting, error) {
	return (&walker{}).collect(pointer)
}

// Declared is like [Of], for users' own structs: every exported field is a
// setting, and its name defaults to the field's, as "ao-radius" for AORadius.
func Declared(pointer any) ([]*Setting, error) {
	return (&walker{everyField: true}).collect(pointer)
}

// File returns a setting for a file's name, where no struct could declare it.
func File(name, help string, path *string) *Setting {
	return &Setting{Name: name, Help: help, Kind: Text, value: reflect.ValueOf(path).Elem(), syntax: verbatim{}, placeholder: "FILE"}
}

type walker struct {
	everyField bool
	settings   []*Setting
}

func (w *walker) collect(pointer any) ([]*Setting, error) {
	v := reflect.ValueOf(pointer)
	if v.Kind() != reflect.Pointer || v.Elem().Kind() != reflect.Struct {
		return nil, fmt.Errorf("settings need a non-nil pointer to a struct, and this is %T", pointer)
	}
	if err := w.walk(v.Elem(), ""); err != nil {
		return nil, err
	}
	return w.settings, nil
}

func (w *walker) walk(parent reflect.Value, inherited string) error {
	for field, value := range parent.Fields() {
		name := field.Tag.Get("flag")
		if name == "-" {
			continue
		}
		if name == "" && w.everyField && !isContainer(field.Type) {
			name = kebabCase(field.Name)
		}
		group := cmp.Or(field.Tag.Get("group"), inherited)
		switch {
		case name != "" && field.IsExported():
			if err := w.add(name, group, field, value); err != nil {
				return fmt.Errorf("setting %v.%s: %w", parent.Type(), field.Name, err)
			}
		case value.Kind() == reflect.Struct && (field.IsExported() || field.Anonymous):
			if err := w.walk(value, group); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *walker) add(name, group string, field reflect.StructField, value reflect.Value) error {
	if slices.ContainsFunc(w.settings, func(s *Setting) bool { return s.Name == name }) {
		return fmt.Errorf("the name %q is taken: choose another with a flag tag", name)
	}
	s, err := declare(field, value)
	if err != nil {
		return err
	}
	s.Name, s.Group = name, group
	w.settings = append(w.settings, s)
	return nil
}

// isContainer reports whether t holds settings, as opposed to being one.
func isContainer(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !isOptional(t) && !isMarshaler(t)
}

func isOptional(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 2 &&
		t.Field(0).Name == "Value" && t.Field(1).Name == "Given" && t.Field(1).Type.Kind() == reflect.Bool
}

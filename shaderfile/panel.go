package shaderfile

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// A panel holds the values of a shader's controls, in a tagged struct like any
// other extension's settings, but one that is made at run time.
type panel struct {
	// fields points to the struct.
	fields   any
	controls []*control
	denoise  *bool
}

// A control is a pragma and its field of the panel.
type control struct {
	pragma
	field   reflect.Value
	setting *setting.Setting
	// pinned says that --set gave the value, which counts as a choice even if it is the default.
	pinned bool
}

func newPanel(pragmas []pragma, options Options) (*panel, error) {
	var fields []reflect.StructField
	for i, p := range pragmas {
		fields = append(fields, p.structField(i))
	}
	denoise, _ := reflect.TypeFor[Options]().FieldByName("Denoise")
	if options.As == render.AsPicture {
		denoise.Tag = `flag:"-"`
	}
	pointer := reflect.New(reflect.StructOf(append(fields, denoise)))
	values := pointer.Elem()
	settings, err := setting.Of(pointer.Interface())
	if err != nil {
		return nil, err
	}

	p := &panel{fields: pointer.Interface(), denoise: values.Field(len(pragmas)).Addr().Interface().(*bool)}
	*p.denoise = options.Denoise
	for i, pragma := range pragmas {
		c := &control{pragma: pragma, field: values.Field(i), setting: settings[i]}
		c.store(c.initial)
		p.controls = append(p.controls, c)
	}
	return p, nil
}

func (p *pragma) structField(i int) reflect.StructField {
	tag := fmt.Sprintf(`flag:"%[1]s" label:"%[1]s" help:"declared by the shader; on the command line, --set %[1]s=VALUE"`, p.name)
	var fieldType reflect.Type
	switch p.kind {
	case slider:
		fieldType, tag = reflect.TypeFor[float64](), fmt.Sprintf(`%s min:"%g" max:"%g"`, tag, p.low, p.high)
	case integer:
		fieldType, tag = reflect.TypeFor[int](), fmt.Sprintf(`%s min:"%.0f" max:"%.0f"`, tag, p.low, p.high)
	case toggle:
		fieldType = reflect.TypeFor[bool]()
	case color:
		fieldType, tag = reflect.TypeFor[[3]float64](), tag+` color:"true" min:"0"`
	}
	return reflect.StructField{Name: fmt.Sprint("Control", i), Type: fieldType, Tag: reflect.StructTag(tag)}
}

// control returns nil if there is none of that name.
func (p *panel) control(name string) *control {
	if i := slices.IndexFunc(p.controls, func(c *control) bool { return c.name == name }); i >= 0 {
		return p.controls[i]
	}
	return nil
}

// chosen reports whether the value is the user's, as opposed to the file's.
func (c *control) chosen() bool { return c.pinned || c.value() != c.initial }

func (c *control) value() (value [3]float64) {
	switch c.kind {
	case slider:
		value[0] = c.field.Float()
	case integer:
		value[0] = float64(c.field.Int())
	case toggle:
		value[0] = oneIf(c.field.Bool())
	case color:
		for i := range value {
			value[i] = c.field.Index(i).Float()
		}
	}
	return value
}

// store sets the value, or the nearest that is in range.
func (c *control) store(value [3]float64) {
	first := min(max(value[0], c.low), c.high)
	switch c.kind {
	case slider:
		c.field.SetFloat(first)
	case integer:
		c.field.SetInt(int64(first))
	case toggle:
		c.field.SetBool(first != 0)
	case color:
		c.field.Set(reflect.ValueOf(value))
	}
}

package shaderfile

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// A panel holds the values of a shader's controls, in a tagged struct like any
// other effect's settings, but one that is made at run time.
type panel struct {
	// fields points to the struct.
	fields any
	// all has the file's own controls, and then the two that every shader has.
	all, own    []*control
	as, denoise *control
}

// A control is a pragma and its field of the panel.
type control struct {
	controlPragma
	field   reflect.Value
	setting *setting.Setting
	// pinned says that a flag gave the value, which counts as a choice even if it is the default.
	pinned bool
}

func newPanel(p *pragmas) (*panel, error) {
	var fields []reflect.StructField
	for i, c := range p.controls {
		fields = append(fields, c.structField(i))
	}
	as, _ := reflect.TypeFor[Options]().FieldByName("As")
	denoise, _ := reflect.TypeFor[Options]().FieldByName("Denoise")
	as.Type, denoise.Tag = reflect.TypeFor[int](), denoise.Tag+` needs:"--shader-as!=picture"`
	pointer := reflect.New(reflect.StructOf(append(fields, as, denoise)))
	settings, err := setting.Of(pointer.Interface())
	if err != nil {
		return nil, err
	}

	var controls []*control
	for i, pragma := range slices.Concat(p.controls, []controlPragma{
		{declaration: declaration{name: "shader-as"}, kind: integer, initial: [3]float64{float64(p.role)}, high: float64(render.AsShadow)},
		{declaration: declaration{name: "shader-denoise"}, kind: toggle, high: 1},
	}) {
		c := &control{controlPragma: pragma, field: pointer.Elem().Field(i), setting: settings[i]}
		c.store(c.initial)
		controls = append(controls, c)
	}
	n := len(p.controls)
	return &panel{fields: pointer.Interface(), all: controls, own: controls[:n], as: controls[n], denoise: controls[n+1]}, nil
}

func (p *controlPragma) structField(i int) reflect.StructField {
	tag := fmt.Sprintf(`flag:"%[1]s" label:"%[1]s" help:"declared by the shader; on the command line, --set %[1]s=VALUE"`, p.name)
	fieldType := reflect.TypeFor[mgl64.Vec3]()
	switch p.kind {
	case slider:
		fieldType, tag = reflect.TypeFor[float64](), fmt.Sprintf(`%s min:"%g" max:"%g"`, tag, p.low, p.high)
	case integer:
		fieldType, tag = reflect.TypeFor[int](), fmt.Sprintf(`%s min:"%.0f" max:"%.0f"`, tag, p.low, p.high)
	case toggle:
		fieldType = reflect.TypeFor[bool]()
	case color:
		tag += ` color:"true" min:"0"`
	}
	return reflect.StructField{Name: fmt.Sprint("Control", i), Type: fieldType, Tag: reflect.StructTag(tag)}
}

// Role returns what the shader's result replaces just now.
func (p *panel) Role() render.Role { return render.Role(p.as.field.Int()) }

func (p *panel) denoises() bool { return p.denoise.field.Bool() && p.Role() != render.AsPicture }

// controlNamed returns nil if there is none of that name.
func controlNamed(controls []*control, name string) *control {
	if i := slices.IndexFunc(controls, func(c *control) bool { return c.name == name }); i >= 0 {
		return controls[i]
	}
	return nil
}

// chosen reports whether the value is the user's, as opposed to the file's.
func (c *control) chosen() bool { return c.pinned || c.value() != c.initial }

func (c *control) value() (value mgl64.Vec3) {
	switch c.kind {
	case slider:
		value[0] = c.field.Float()
	case integer:
		value[0] = float64(c.field.Int())
	case toggle:
		value[0] = oneIf(c.field.Bool())
	case color, vector:
		for i := range value {
			value[i] = c.field.Index(i).Float()
		}
	}
	return value
}

// store sets the value, or the nearest that is in range.
func (c *control) store(value mgl64.Vec3) {
	first := min(max(value[0], c.low), c.high)
	switch c.kind {
	case slider:
		c.field.SetFloat(first)
	case integer:
		c.field.SetInt(int64(first))
	case toggle:
		c.field.SetBool(first != 0)
	case color, vector:
		for i := range value {
			c.field.Index(i).SetFloat(value[i])
		}
	}
}

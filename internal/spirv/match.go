package spirv

import (
	"fmt"
	"reflect"
	"strings"
)

// Match checks that the bytes of a Go struct can be copied into the block. Its
// fields, apart from padding named _, must be the block's members in order, with
// the same offsets, sizes and names, ignoring case.
func (b Block) Match(goStruct reflect.Type) error {
	if goStruct == nil || goStruct.Kind() != reflect.Struct {
		return fmt.Errorf("block %s needs a Go struct, not %v", b.Name, goStruct)
	}
	if err := b.matchFields(goStruct); err != nil {
		return fmt.Errorf("%v does not match block %s: %w", goStruct, b.Name, err)
	}
	return nil
}

func (b Block) matchFields(goStruct reflect.Type) error {
	members := b.Members
	for field := range goStruct.Fields() {
		if field.Name == "_" {
			continue
		}
		if len(members) == 0 {
			return fmt.Errorf("field %s is not in the shader: add it there, or remove it", field.Name)
		}
		if err := members[0].match(field); err != nil {
			return err
		}
		members = members[1:]
	}
	if len(members) > 0 {
		m := members[0]
		return fmt.Errorf("member %s has no field: add one of %d bytes at offset %d", m.Name, m.Size, m.Offset)
	}
	return nil
}

func (m Member) match(field reflect.StructField) error {
	offset, size := int(field.Offset), int(field.Type.Size())
	switch {
	case !strings.EqualFold(field.Name, m.Name):
		return fmt.Errorf("field %s stands where the shader has %s: use the same names in the same order", field.Name, m.Name)
	case offset < m.Offset:
		return fmt.Errorf("%s is at offset %d in the shader and %d in Go: put the padding `_ [%d]byte` before %s",
			m.Name, m.Offset, offset, m.Offset-offset, field.Name)
	case size != m.Size:
		return fmt.Errorf("%s takes %d bytes in the shader and %d as Go's %v: %s", m.Name, m.Size, size, field.Type, sizeRemedy(field.Type))
	case offset > m.Offset:
		return fmt.Errorf("%s is at offset %d in the shader and %d in Go: remove %d bytes of padding before %s",
			m.Name, m.Offset, offset, offset-m.Offset, field.Name)
	}
	return nil
}

func sizeRemedy(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "use uint32 for a bool"
	case reflect.Array:
		return "check its length and element type; array elements and matrix columns may each be padded to 16 bytes"
	case reflect.Struct:
		return "check its fields, and put trailing padding after it, not inside it"
	default:
		return "use float32, int32 or uint32 for a scalar, and an array of them for a vector"
	}
}

package gltf

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene/model/internal/draco"
)

// vertices gives a primitive's attributes, whether accessors or Draco hold them.
type vertices struct {
	*primitive
	r     *reader
	count int // anyCount until the positions are read

	draco    *draco.Mesh // nil if the primitive is not compressed
	dracoIDs map[string]uint32
}

func (r *reader) verticesOf(p *primitive) (*vertices, error) {
	v := &vertices{primitive: p, r: r, count: anyCount}
	var packed struct {
		BufferView int
		Attributes map[string]uint32
	}
	if ok, err := extension(p.Extensions, extDraco, &packed); !ok {
		return v, err
	}
	// A file may carry an uncompressed copy, which is both exact and quicker.
	if positions, err := at(r.doc.Accessors, p.Attributes["POSITION"], "accessor"); err != nil {
		return nil, err
	} else if positions.BufferView != nil && !r.requires(extDraco) {
		return v, nil
	}
	data, err := r.view(packed.BufferView)
	if err != nil {
		return nil, err
	}
	if v.draco, err = draco.Decode(data); err != nil {
		return nil, fmt.Errorf("buffer view %d: %w", packed.BufferView, err)
	}
	v.dracoIDs = packed.Attributes
	return v, nil
}

// attribute returns nil if the primitive lacks the named attribute.
func (v *vertices) attribute(name string, fewest, most int) (a *array, err error) {
	index, ok := v.Attributes[name]
	if !ok {
		return nil, nil
	}
	want := expectation{fewest, most, v.count}
	if id, ok := v.dracoIDs[name]; ok {
		if a, err = v.fromDraco(id, index); err == nil {
			err = want.check(a.width, a.count)
		}
	} else {
		a, err = v.r.array(index, want)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return a, nil
}

func (v *vertices) vec3s(name string) ([]mgl32.Vec3, error) {
	a, err := v.attribute(name, 3, 3)
	if a == nil {
		return nil, err
	}
	return convert(v, a, &v.r.vec3s, v.Attributes[name], vectors[mgl32.Vec3])
}

// convert converts an attribute once, however many primitives share its accessor.
func convert[K comparable, T any](v *vertices, a *array, cache *memo[K, []T], key K, conversion func(*array) []T) ([]T, error) {
	compute := func(K) ([]T, error) {
		if err := v.r.spend(a.count); err != nil {
			return nil, err
		}
		return conversion(a), nil
	}
	if v.draco != nil {
		return compute(key) // its accessors only describe the data
	}
	return cache.get(key, compute)
}

func (v *vertices) fromDraco(id uint32, accessor int) (*array, error) {
	acc, err := at(v.r.doc.Accessors, accessor, "accessor")
	if err != nil {
		return nil, err
	}
	attribute, ok := v.draco.Attributes[id]
	if !ok {
		return nil, fmt.Errorf("the Draco data has no attribute %d", id)
	}
	a := &array{count: v.draco.Vertices, width: attribute.Components, normalized: acc.Normalized}
	switch attribute.Values.(type) {
	case []int8:
		a.kind = typeInt8
	case []uint8:
		a.kind = typeUint8
	case []int16:
		a.kind = typeInt16
	case []uint16:
		a.kind = typeUint16
	case []int32:
		a.kind = typeInt32
	case []uint32:
		a.kind = typeUint32
	case []float32:
		a.kind = typeFloat32
	default:
		return nil, errors.New("the Draco data has 64-bit components, which glTF does not allow")
	}
	data, err := binary.Append(nil, binary.LittleEndian, attribute.Values)
	if err != nil {
		return nil, err
	}
	return a, a.bind(data, 0)
}

package gltf

import (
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
	return v, v.decodeDraco()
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
	return convert(v, a, &v.r.vec3s, v.Attributes[name], toVectors[mgl32.Vec3])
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

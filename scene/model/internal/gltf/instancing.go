package gltf

import (
	"fmt"
	"maps"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// countCopies returns how many instances the attributes declare: 1 if there are none.
func (r *reader) countCopies(attributes map[string]int) (int, error) {
	if len(attributes) == 0 {
		return 1, nil
	}
	var count int
	for _, index := range attributes {
		if index < 0 || index >= len(r.doc.Accessors) {
			return 0, fmt.Errorf("%s names an accessor that is out of range: the file has %d", extInstancing, len(r.doc.Accessors))
		}
		count = max(count, r.doc.Accessors[index].Count)
	}
	return count, nil
}

// readCopies returns the transform of each instance within its node.
func (r *reader) readCopies(attributes map[string]int) ([]mgl64.Mat4, error) {
	count, err := r.countCopies(attributes)
	if err != nil {
		return nil, err
	}
	// Some attribute must hold the count's worth of data, if only one that we do not use.
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		if _, err := r.array(attributes[name], expectation{1, 16, anyCount}); err != nil {
			return nil, fmt.Errorf("%s: %w", source.Quote(name), err)
		}
	}
	parts := [...]struct {
		name  string
		width int
		value mgl64.Vec4
		array *array
	}{
		{name: "TRANSLATION", width: 3},
		{name: "ROTATION", width: 4},
		{name: "SCALE", width: 3, value: mgl64.Vec4{1, 1, 1}},
	}
	for i, part := range parts {
		if index, ok := attributes[part.name]; ok {
			if parts[i].array, err = r.array(index, expectation{part.width, part.width, count}); err != nil {
				return nil, fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	copies := make([]mgl64.Mat4, count)
	for n := range copies {
		for i := range parts {
			for c := 0; parts[i].array != nil && c < parts[i].width; c++ {
				parts[i].value[c] = parts[i].array.number(n, c)
			}
		}
		copies[n] = compose(parts[0].value.Vec3(), parts[1].value, parts[2].value.Vec3())
	}
	return copies, nil
}

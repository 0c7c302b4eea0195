package gltf

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene/model/internal/draco"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// decodeDraco decompresses the primitive, if it needs that.
func (v *vertices) decodeDraco() error {
	var packed struct {
		BufferView int
		Attributes map[string]uint32
	}
	if ok, err := extension(v.Extensions, extDraco, &packed); !ok {
		return err
	}
	positions, err := at(v.r.doc.Accessors, v.Attributes[gltf.POSITION], "accessor")
	if err != nil {
		return err
	}
	if positions.BufferView != nil && !v.r.requires(extDraco) {
		return nil // the file carries an uncompressed copy, which is both exact and quicker
	}
	data, err := v.r.view(packed.BufferView)
	if err != nil {
		return err
	}
	if err = checkDracoCounts(data, v.r.declared(v.primitive), float64(positions.Count)); err == nil {
		v.draco, err = draco.Decode(data)
	}
	if err != nil {
		return fmt.Errorf("buffer view %d: %w", packed.BufferView, err)
	}
	v.dracoIDs = packed.Attributes
	return nil
}

// checkDracoCounts holds a stream's header against what the primitive's accessors
// declare. The stream's length is no guide: a regular grid packs into almost nothing.
func checkDracoCounts(data []byte, primitives, positions float64) error {
	// Draco merges and splits vertices, and writers may count before or after it
	// has. At worst, each corner of a triangle gets its own.
	const slack = 3
	triangles, vertices, err := draco.Counts(data)
	if err != nil {
		return err
	}
	if float64(max(triangles, vertices)) > slack*max(primitives, positions) {
		return fmt.Errorf("the Draco data declares %d triangles and %d vertices, far more than its accessors do", triangles, vertices)
	}
	return cmp.Or(
		limit.Check(float64(triangles), limit.Primitives, "triangles"),
		limit.Check(float64(vertices), limit.Vertices, "vertices"),
	)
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

package gltf

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/qmuntal/gltf"
)

type componentType int

const (
	typeInt8    componentType = 5120
	typeUint8   componentType = 5121
	typeInt16   componentType = 5122
	typeUint16  componentType = 5123
	typeInt32   componentType = 5124 // not in glTF 2.0, but written for indices
	typeUint32  componentType = 5125
	typeFloat32 componentType = 5126
)

// size returns the bytes in a component, or 0 if the type is unknown.
func (c componentType) size() int {
	switch c {
	case typeInt8, typeUint8:
		return 1
	case typeInt16, typeUint16:
		return 2
	case typeInt32, typeUint32, typeFloat32:
		return 4
	}
	return 0
}

// An array is an accessor's elements, all of which are known to lie within data.
type array struct {
	data                 []byte
	count, width, stride int // elements, components in each, bytes from one to the next
	kind                 componentType
	normalized           bool
}

// bind points a at its bytes, if they are all there.
func (a *array) bind(view []byte, offset int) error {
	size := a.width * a.kind.size()
	if a.stride == 0 {
		a.stride = size
	}
	if a.stride < size {
		return fmt.Errorf("a stride of %d bytes is too short for elements of %d", a.stride, size)
	}
	if offset < 0 || offset > len(view) || a.count > 0 && (len(view)-offset < size || a.count-1 > (len(view)-offset-size)/a.stride) {
		return fmt.Errorf("%d elements from byte %d run past the end of their buffer view, which has %d bytes", a.count, offset, len(view))
	}
	a.data = view[offset:]
	return nil
}

// number returns component c of element i.
func (a *array) number(i, c int) float64 {
	var value, most float64
	switch b := a.data[i*a.stride:]; a.kind {
	case typeFloat32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(b[4*c:])))
	case typeInt8:
		value, most = float64(int8(b[c])), math.MaxInt8
	case typeUint8:
		value, most = float64(b[c]), math.MaxUint8
	case typeInt16:
		value, most = float64(int16(binary.LittleEndian.Uint16(b[2*c:]))), math.MaxInt16
	case typeUint16:
		value, most = float64(binary.LittleEndian.Uint16(b[2*c:])), math.MaxUint16
	case typeInt32:
		value, most = float64(int32(binary.LittleEndian.Uint32(b[4*c:]))), math.MaxInt32
	case typeUint32:
		value, most = float64(binary.LittleEndian.Uint32(b[4*c:])), math.MaxUint32
	}
	if a.normalized {
		return max(value/most, -1)
	}
	return value
}

// toVectors converts each element. Components that the array lacks are zero.
func toVectors[V mgl32.Vec2 | mgl32.Vec3](a *array) []V {
	out := make([]V, a.count)
	for i := range out {
		for c := range min(len(out[i]), a.width) {
			out[i][c] = float32(a.number(i, c))
		}
	}
	return out
}

// An expectation is what the user of an accessor requires of it.
type expectation struct {
	fewest, most int // components
	count        int // elements, or anyCount
}

const anyCount = -1

func (e expectation) check(width, count int) error {
	switch {
	case width < e.fewest || width > e.most:
		return fmt.Errorf("it has %d components where %d belong", width, e.most)
	case count < 0:
		return fmt.Errorf("its count is %d", count)
	case e.count != anyCount && count != e.count:
		return fmt.Errorf("it has %d elements where %d belong", count, e.count)
	}
	return nil
}

// array returns the elements of an accessor.
func (r *reader) array(index int, want expectation) (*array, error) {
	acc, err := at(r.doc.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	a := array{count: acc.Count, width: acc.Type.Components(), kind: acc.ComponentType, normalized: acc.Normalized}
	if err = want.check(a.width, a.count); err == nil {
		a, err = r.arrays.get(index, func(int) (array, error) {
			err := r.fill(&a, acc, want.count != anyCount)
			return a, err
		})
	}
	if err != nil {
		return nil, fmt.Errorf("accessor %d: %w", index, err)
	}
	return &a, nil
}

// fill finds a's data. If vouched, other data has shown that its count is real.
func (r *reader) fill(a *array, acc *accessor, vouched bool) error {
	if a.kind.size() == 0 {
		return fmt.Errorf("component type %d is unknown", a.kind)
	}
	if acc.BufferView != nil {
		view, err := r.view(*acc.BufferView)
		if err != nil {
			return err
		}
		a.stride = r.doc.BufferViews[*acc.BufferView].ByteStride
		if err := a.bind(view, acc.ByteOffset); err != nil {
			return err
		}
	} else {
		// With a stride of 0, one element of zeros stands for them all.
		a.data = make([]byte, a.width*a.kind.size())
	}
	if acc.Sparse == nil && acc.BufferView != nil {
		return nil
	}
	indices, values, err := r.sparseArrays(a, acc.Sparse)
	if err != nil {
		return fmt.Errorf("sparse data: %w", err)
	}
	// Zeros take no room, so only the size of the files bounds their number.
	if acc.BufferView == nil && !vouched && int64(a.count) > r.bytesRead {
		return fmt.Errorf("it declares %d elements but has no buffer view", a.count)
	}
	return a.substitute(indices, values)
}

// sparseArrays returns which of a's elements are replaced, and by what.
func (r *reader) sparseArrays(a *array, sparse *gltf.Sparse) (indices, values *array, err error) {
	if sparse == nil {
		return &array{}, &array{}, nil
	}
	kinds := map[gltf.ComponentType]componentType{
		gltf.ComponentUbyte: typeUint8, gltf.ComponentUshort: typeUint16, gltf.ComponentUint: typeUint32,
	}
	indices = &array{count: sparse.Count, width: 1, kind: kinds[sparse.Indices.ComponentType]}
	values = &array{count: sparse.Count, width: a.width, kind: a.kind}
	if indices.kind == 0 || sparse.Count < 0 {
		return nil, nil, fmt.Errorf("its %d indices are not unsigned integers", sparse.Count)
	}
	bind := func(a *array, index, offset int) error {
		view, err := r.view(index)
		if err != nil {
			return err
		}
		a.stride = r.doc.BufferViews[index].ByteStride
		return a.bind(view, offset)
	}
	if err := bind(indices, sparse.Indices.BufferView, sparse.Indices.ByteOffset); err != nil {
		return nil, nil, err
	}
	return indices, values, bind(values, sparse.Values.BufferView, sparse.Values.ByteOffset)
}

// substitute replaces the elements at indices by values, in a copy of a's data.
func (a *array) substitute(indices, values *array) error {
	if indices.count == 0 {
		return nil
	}
	size := a.width * a.kind.size()
	dense := make([]byte, a.count*size)
	for i := range a.count {
		copy(dense[i*size:], a.data[i*a.stride:][:size])
	}
	for i := range indices.count {
		target := indices.number(i, 0)
		if target >= float64(a.count) {
			return fmt.Errorf("sparse index %.0f is out of range: there are %d elements", target, a.count)
		}
		copy(dense[int(target)*size:], values.data[i*values.stride:][:size])
	}
	a.data, a.stride = dense, size
	return nil
}

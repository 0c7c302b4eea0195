package spirv

import "math"

// unknownSize is the size of a type that has no explicit layout, or a damaged one.
const unknownSize = -1

// A dataType is as much of a type as reflection needs.
type dataType struct {
	op            opcode // 0 for a type that was never defined
	size          int64  // in bytes
	rows, columns int64  // of a vector or matrix
	pointee       uint32 // of a pointer
	block         Block  // of a struct
	ordinaryImage bool   // neither a texel buffer nor an input attachment
	textureKind   Kind
}

// describe reads a type's definition. It looks only at types that are already
// described, so a module that defines a type in terms of itself cannot make it loop.
func (r *reader) describe(in instruction) dataType {
	o := in.operands
	t := dataType{op: in.op, size: unknownSize}
	switch in.op {
	case opTypeInt, opTypeFloat:
		t.size = int64(o[1] / 8)
	case opTypeVector:
		t.rows = int64(o[2])
		t.size = extent(t.rows, r.types[o[1]].size)
	case opTypeMatrix:
		t.rows, t.columns = r.types[o[1]].rows, int64(o[2])
	case opTypeArray:
		stride, _ := r.decoration(whole(o[0]), decorationArrayStride)
		t.size = extent(int64(r.constants[o[2]]), stride)
	case opTypeRuntimeArray:
		t.size = 0
	case opTypeStruct:
		t.block, t.size = r.layOut(o[0], o[1:])
	case opTypePointer:
		t.pointee = o[2]
	case opTypeImage:
		t.ordinaryImage = o[2] != dimBuffer && o[2] != dimSubpassData
		if t.ordinaryImage && o[6] == imageIsStorage {
			t.textureKind = StorageTexture
		}
	case opTypeSampledImage:
		if r.types[o[1]].ordinaryImage {
			t.textureKind = SampledTexture
		}
	}
	return t
}

// layOut returns a struct's members and its size.
func (r *reader) layOut(id uint32, memberTypes []uint32) (Block, int64) {
	block := Block{Name: r.names[whole(id)]}
	for i, typeID := range memberTypes {
		member := target{id, int64(i)}
		offset, placed := r.decoration(member, decorationOffset)
		size := r.memberSize(member, r.types[typeID])
		if !placed || size == unknownSize || offset+size > math.MaxInt32 {
			return Block{Name: block.Name}, unknownSize
		}
		block.Members = append(block.Members, Member{r.names[member], int(offset), int(size)})
		block.Size = max(block.Size, int(offset+size))
	}
	return block, int64(block.Size)
}

func (r *reader) memberSize(member target, t dataType) int64 {
	switch t.op {
	case 0:
		return unknownSize
	case opTypeMatrix: // its stride belongs to the member, not to the type
		stride, _ := r.decoration(member, decorationMatrixStride)
		if _, rowMajor := r.decoration(member, decorationRowMajor); rowMajor {
			return extent(t.rows, stride)
		}
		return extent(t.columns, stride)
	default:
		return t.size
	}
}

// extent returns the size of count elements that lie stride bytes apart.
func extent(count, stride int64) int64 {
	if count <= 0 || stride <= 0 || count > math.MaxInt32/stride {
		return unknownSize
	}
	return count * stride
}

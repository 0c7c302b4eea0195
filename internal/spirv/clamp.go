package spirv

import "fmt"

// ClampIndices returns a copy of a compiler's module in which each index that is worked out at run time
// stays within its array, matrix or vector. Vulkan leaves any other access undefined, and may lose the
// device over it. Its feature robustBufferAccess covers buffers, but not a shader's own variables.
func ClampIndices(code []byte) ([]byte, error) {
	c := clamper{types: map[uint32]instruction{}, typeOf: map[uint32]uint32{}, constants: map[uint32]uint32{}}
	code, err := extend(code, c.visit)
	if err == nil && c.standard == 0 {
		err = fmt.Errorf("spirv: the module does not import %s", standardSet)
	}
	return code, err
}

type clamper struct {
	types             map[uint32]instruction
	typeOf, constants map[uint32]uint32
	// These are the ids of the standard instruction set, and of the type int.
	standard, intType uint32
}

func (c *clamper) visit(e *editor, in instruction) instruction {
	switch o := in.operands; in.op {
	case opExtInstImport:
		if literalString(o[1:]) == standardSet {
			c.standard = o[0]
		}
	case opTypeInt:
		if o[1] == 32 {
			c.intType = o[0] // SClamp reads its operands as signed, whatever their type
		}
	case opTypeVector, opTypeMatrix, opTypeArray, opTypeStruct, opTypePointer:
		c.types[o[0]] = in
	case opConstant:
		c.constants[o[1]] = o[2]
	case opAccessChain, opInBoundsAccessChain:
		if pointer := c.types[c.typeOf[o[2]]]; pointer.op == opTypePointer {
			c.clampPath(e, pointer.operands[2], o[3:])
		}
	case opVectorExtractDynamic:
		c.clampPath(e, c.typeOf[o[2]], o[3:])
	case opVectorInsertDynamic:
		c.clampPath(e, o[0], o[4:])
	}
	// An instruction that makes a value starts with the value's type, and then its id.
	if o := in.operands; len(o) >= 2 && c.types[o[0]].op != 0 && c.types[o[0]].op != in.op {
		c.typeOf[o[1]] = o[0]
	}
	return in
}

// clampPath replaces the indices that lead from a type down to one of its parts.
func (c *clamper) clampPath(e *editor, typeID uint32, indices []uint32) {
	for i, index := range indices {
		t := c.types[typeID]
		value, isConstant := c.constants[index]
		var length uint32
		switch t.op {
		case opTypeStruct:
			typeID = t.operands[1+value]
		case opTypeArray:
			typeID, length = t.operands[1], c.constants[t.operands[2]]
		case opTypeVector, opTypeMatrix:
			typeID, length = t.operands[1], t.operands[2]
		default:
			return
		}
		if length > 0 && (!isConstant || value >= length) {
			first, last := e.constant(opConstant, c.intType, 0), e.constant(opConstant, c.intType, length-1)
			indices[i] = e.compute(opExtInst, c.intType, c.standard, standardSClamp, index, first, last)
		}
	}
}

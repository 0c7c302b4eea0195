package spirv

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// An editor builds a copy of a module that has further constants and instructions.
type editor struct {
	// declarations is all that comes before the first function.
	declarations, functions []byte
	nextID                  uint32
}

// extend copies a module, with what edit returns in place of each instruction. What edit adds goes ahead of that.
func extend(code []byte, edit func(*editor, instruction) instruction) ([]byte, error) {
	if err := split(code, func(instruction) {}); err != nil {
		return nil, fmt.Errorf("spirv: %w", err)
	}
	e := editor{declarations: slices.Clone(code[:4*headerWords]), nextID: binary.LittleEndian.Uint32(code[4*boundWord:])}
	_ = split(code, func(in instruction) { // the framing is checked
		in = edit(&e, in)
		if in.op == opFunction || e.functions != nil {
			e.functions = in.appendTo(e.functions)
		} else {
			e.declarations = in.appendTo(e.declarations)
		}
	})
	binary.LittleEndian.PutUint32(e.declarations[4*boundWord:], e.nextID)
	return append(e.declarations, e.functions...), nil
}

// constant declares a value, and returns its id.
func (e *editor) constant(op opcode, typeID uint32, operands ...uint32) uint32 {
	return e.add(&e.declarations, op, typeID, operands)
}

// compute adds an instruction to the function that is being copied, and returns the id of its result.
func (e *editor) compute(op opcode, typeID uint32, operands ...uint32) uint32 {
	return e.add(&e.functions, op, typeID, operands)
}

func (e *editor) add(section *[]byte, op opcode, typeID uint32, operands []uint32) uint32 {
	id := e.nextID
	e.nextID++
	*section = instruction{op, append([]uint32{typeID, id}, operands...)}.appendTo(*section)
	return id
}

package spirv

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// The numbers in this file are those of the SPIR-V specification, section 3.
const (
	magic       = 0x07230203
	headerWords = 5
	boundWord   = 3 // of the header: one more than the largest id
)

type opcode uint16

const (
	opName                 opcode = 5
	opMemberName           opcode = 6
	opExtInstImport        opcode = 11
	opExtInst              opcode = 12
	opEntryPoint           opcode = 15
	opExecutionMode        opcode = 16
	opCapability           opcode = 17
	opTypeInt              opcode = 21
	opTypeFloat            opcode = 22
	opTypeVector           opcode = 23
	opTypeMatrix           opcode = 24
	opTypeImage            opcode = 25
	opTypeSampledImage     opcode = 27
	opTypeArray            opcode = 28
	opTypeRuntimeArray     opcode = 29
	opTypeStruct           opcode = 30
	opTypePointer          opcode = 32
	opConstant             opcode = 43
	opConstantNull         opcode = 46
	opSpecConstant         opcode = 50
	opFunction             opcode = 54
	opFunctionEnd          opcode = 56
	opFunctionCall         opcode = 57
	opVariable             opcode = 59
	opImageTexelPointer    opcode = 60
	opLoad                 opcode = 61
	opStore                opcode = 62
	opCopyMemory           opcode = 63
	opAccessChain          opcode = 65
	opInBoundsAccessChain  opcode = 66
	opArrayLength          opcode = 68
	opDecorate             opcode = 71
	opMemberDecorate       opcode = 72
	opVectorExtractDynamic opcode = 77
	opVectorInsertDynamic  opcode = 78
	opCopyObject           opcode = 83
)

// fewestOperands is how many operands may be indexed without a further check.
var fewestOperands = map[opcode]int{
	opName: 2, opMemberName: 3, opEntryPoint: 2, opExecutionMode: 2, opCapability: 1,
	opTypeInt: 2, opTypeFloat: 2, opTypeVector: 3, opTypeMatrix: 3, opTypeImage: 8, opTypeSampledImage: 2,
	opTypeArray: 3, opTypeRuntimeArray: 2, opTypeStruct: 1, opTypePointer: 3,
	opConstant: 3, opSpecConstant: 3, opFunction: 2, opFunctionCall: 3, opVariable: 3,
	opImageTexelPointer: 3, opLoad: 3, opStore: 2, opCopyMemory: 2, opAccessChain: 3,
	opInBoundsAccessChain: 3, opArrayLength: 3, opDecorate: 2, opMemberDecorate: 3, opCopyObject: 3,
	opExtInstImport: 2, opVectorExtractDynamic: 4, opVectorInsertDynamic: 5,
}

const (
	decorationBufferBlock   = 3
	decorationRowMajor      = 4
	decorationArrayStride   = 6
	decorationMatrixStride  = 7
	decorationBinding       = 33
	decorationDescriptorSet = 34
	decorationOffset        = 35

	classUniformConstant = 0
	classUniform         = 2
	classPrivate         = 6
	classFunction        = 7
	classPushConstant    = 9
	classStorageBuffer   = 12

	modeLocalSize = 17

	dimBuffer      = 5
	dimSubpassData = 6
	imageIsStorage = 2 // in an image type's Sampled operand

	standardSet    = "GLSL.std.450"
	standardSClamp = 45 // its number in that set
)

// coreCapabilities are those that Vulkan 1.0 asks no feature for: Matrix, Shader,
// InputAttachment, 1D and buffer images, extended formats, ImageQuery and DerivativeControl.
var coreCapabilities = []uint32{0, 1, 40, 43, 44, 46, 47, 49, 50, 51}

type instruction struct {
	op       opcode
	operands []uint32
}

func (in instruction) appendTo(code []byte) []byte {
	code = binary.LittleEndian.AppendUint32(code, uint32(1+len(in.operands))<<16|uint32(in.op))
	for _, word := range in.operands {
		code = binary.LittleEndian.AppendUint32(code, word)
	}
	return code
}

// split checks a module's framing and passes on each instruction in turn.
func split(code []byte, each func(instruction)) error {
	if len(code) < 4*headerWords || binary.LittleEndian.Uint32(code) != magic {
		return errors.New("the SPIR-V header is missing")
	}
	if len(code)%4 != 0 {
		return fmt.Errorf("%d bytes is not a whole number of words", len(code))
	}
	words := make([]uint32, len(code)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(code[4*i:])
	}
	for at := headerWords; at < len(words); {
		op, length := opcode(words[at]), int(words[at]>>16)
		if length <= fewestOperands[op] || length > len(words)-at {
			return fmt.Errorf("the instruction at word %d is cut short", at)
		}
		each(instruction{op, words[at+1 : at+length]})
		at += length
	}
	return nil
}

// references returns the operands that can name a resource variable or a function.
// They are picked by position, as a literal elsewhere may equal an id by chance.
func (in instruction) references() []uint32 {
	switch in.op {
	case opLoad, opAccessChain, opInBoundsAccessChain, opArrayLength, opImageTexelPointer, opCopyObject:
		return in.operands[2:3]
	case opStore, opCopyMemory:
		return in.operands[:2]
	case opFunctionCall:
		return in.operands[2:]
	default:
		return nil
	}
}

// literalString decodes a string that ends with a zero byte.
func literalString(words []uint32) string {
	var text []byte
	for _, word := range words {
		for shift := 0; shift < 32; shift += 8 {
			c := byte(word >> shift)
			if c == 0 {
				return string(text)
			}
			text = append(text, c)
		}
	}
	return string(text)
}

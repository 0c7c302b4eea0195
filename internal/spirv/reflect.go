package spirv

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Reflect reads the interface of a module. It reports damage that it comes
// across, but it is not a validator.
func Reflect(code []byte) (*Module, error) {
	module, err := read(code)
	if err != nil {
		return nil, fmt.Errorf("spirv: %w", err)
	}
	return module, nil
}

func read(code []byte) (*Module, error) {
	r := reader{
		names:       map[target]string{},
		decorations: map[decoration]uint32{},
		constants:   map[uint32]uint32{},
		types:       map[uint32]dataType{},
		references:  map[uint32][]uint32{},
	}
	if err := split(code, r.record); err != nil {
		return nil, err
	}
	if _, defined := r.references[r.entryPoint]; !defined || r.entryPoint == 0 {
		return nil, errors.New("the module has no entry point")
	}
	if r.function != 0 {
		return nil, errors.New("the module ends inside a function")
	}
	return r.module()
}

// A reader gathers what a module declares. One pass is enough, because SPIR-V
// puts names and decorations first and defines each type before its use.
type reader struct {
	entryPoint   uint32
	localSize    [3]int
	needsFeature bool
	names        map[target]string
	decorations  map[decoration]uint32 // the first operand, or 0 if there is none
	constants    map[uint32]uint32
	types        map[uint32]dataType
	variables    []variable
	function     uint32              // the one being read, or 0
	references   map[uint32][]uint32 // from each function to the ids that it refers to
}

// A target is what a name or decoration belongs to: an id, or a member of one.
type target struct {
	id     uint32
	member int64
}

func whole(id uint32) target { return target{id, -1} }

type decoration struct {
	target
	kind uint32
}

type variable struct{ pointerType, id, class uint32 }

func (r *reader) record(in instruction) {
	o := in.operands
	switch in.op {
	case opCapability:
		r.needsFeature = r.needsFeature || !slices.Contains(coreCapabilities, o[0])
	case opEntryPoint:
		r.entryPoint = cmp.Or(r.entryPoint, o[1])
	case opExecutionMode:
		if o[0] == r.entryPoint && o[1] == modeLocalSize && len(o) == 5 {
			r.localSize = [3]int{int(o[2]), int(o[3]), int(o[4])}
		}
	case opName:
		r.names[whole(o[0])] = literalString(o[1:])
	case opMemberName:
		r.names[target{o[0], int64(o[1])}] = literalString(o[2:])
	case opDecorate:
		r.decorate(whole(o[0]), o[1], o[2:])
	case opMemberDecorate:
		r.decorate(target{o[0], int64(o[1])}, o[2], o[3:])
	case opConstant, opSpecConstant:
		r.constants[o[1]] = o[2]
	case opTypeInt, opTypeFloat, opTypeVector, opTypeMatrix, opTypeImage, opTypeSampledImage,
		opTypeArray, opTypeRuntimeArray, opTypeStruct, opTypePointer:
		r.types[o[0]] = r.describe(in)
	case opVariable:
		r.variables = append(r.variables, variable{o[0], o[1], o[2]})
	case opFunction:
		r.function = o[1]
		r.references[r.function] = nil
	case opFunctionEnd:
		r.function = 0
	default:
		r.references[r.function] = append(r.references[r.function], in.references()...)
	}
}

func (r *reader) decorate(t target, kind uint32, operands []uint32) {
	var value uint32
	if len(operands) > 0 {
		value = operands[0]
	}
	r.decorations[decoration{t, kind}] = value
}

func (r *reader) decoration(t target, kind uint32) (value int64, ok bool) {
	word, ok := r.decorations[decoration{t, kind}]
	return int64(word), ok
}

// reachable returns the functions and variables that the entry point leads to.
func (r *reader) reachable() map[uint32]bool {
	reached := map[uint32]bool{}
	for queue := []uint32{r.entryPoint}; len(queue) > 0; queue = queue[1:] {
		if id := queue[0]; !reached[id] {
			reached[id] = true
			queue = append(queue, r.references[id]...)
		}
	}
	return reached
}

func (r *reader) module() (*Module, error) {
	module := &Module{LocalSize: r.localSize, NeedsFeature: r.needsFeature}
	used := r.reachable()
	for _, v := range r.variables {
		if !slices.Contains([]uint32{classUniformConstant, classUniform, classStorageBuffer, classPushConstant}, v.class) {
			continue
		}
		typeID := r.types[v.pointerType].pointee
		t := r.types[typeID]
		name := cmp.Or(r.names[whole(v.id)], t.block.Name)
		if t.op == opTypeStruct && t.size == unknownSize {
			return nil, fmt.Errorf("the layout of block %q cannot be worked out", name)
		}
		if v.class == classPushConstant {
			module.PushConstants = t.block
			continue
		}
		slot, bound := r.decoration(whole(v.id), decorationBinding)
		if !bound {
			return nil, fmt.Errorf("resource %q has no binding", name)
		}
		set, _ := r.decoration(whole(v.id), decorationDescriptorSet)
		module.Bindings = append(module.Bindings, Binding{
			Set: int(set), Slot: int(slot), Name: name,
			Kind: r.kind(typeID, v.class), Used: used[v.id], Block: t.block,
		})
	}
	slices.SortStableFunc(module.Bindings, func(a, b Binding) int {
		return cmp.Or(cmp.Compare(a.Set, b.Set), cmp.Compare(a.Slot, b.Slot))
	})
	return module, nil
}

func (r *reader) kind(typeID, class uint32) Kind {
	t := r.types[typeID]
	if t.op != opTypeStruct {
		return t.textureKind
	}
	// Before SPIR-V 1.3, a storage buffer is a uniform whose type is marked BufferBlock.
	if _, marked := r.decoration(whole(typeID), decorationBufferBlock); marked || class == classStorageBuffer {
		return StorageBuffer
	}
	return UniformBuffer
}

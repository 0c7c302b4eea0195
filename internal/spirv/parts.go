package spirv

import (
	"fmt"
	"slices"
	"strings"
)

// A Part is a module whose entry point calls just one of the functions that it called before.
type Part struct {
	Code []byte
	// Reads names the globals that the function can reach, and those that their initial
	// values are made from. A member of a block or a struct is named in full, as "variable.member".
	Reads map[string]bool
}

// Split makes several shaders from one run of the compiler. The entry point must call
// each of the named functions, which return nothing. Each part keeps one of those calls.
func Split(code []byte, functions []string) ([]Part, error) {
	flow := dataFlow{
		names: map[target]string{}, types: map[uint32]instruction{}, constants: map[uint32]uint32{},
		globals: map[uint32]uint32{}, uses: map[uint32][]use{}, functions: map[string]uint32{},
	}
	if err := split(code, flow.record); err != nil {
		return nil, fmt.Errorf("spirv: %w", err)
	}
	ids := make([]uint32, len(functions))
	for i, name := range functions {
		ids[i] = flow.functions[name]
		if ids[i] == 0 {
			return nil, fmt.Errorf("spirv: the module has no function called %s", name)
		}
	}
	parts := make([]Part, len(ids))
	for i, id := range ids {
		parts[i].Reads = flow.reads(id)
		parts[i].Code = rewrite(code, func(in instruction) bool {
			return in.op != opFunctionCall || in.operands[2] == id || !slices.Contains(ids, in.operands[2])
		})
	}
	return parts, nil
}

// Rebind returns a copy of a module that [Reflect] has accepted, with each binding moved to another slot.
func Rebind(code []byte, move func(slot int) int) []byte {
	return rewrite(code, func(in instruction) bool {
		if o := in.operands; in.op == opDecorate && o[1] == decorationBinding && len(o) == 3 {
			o[2] = uint32(move(int(o[2])))
		}
		return true
	})
}

// rewrite copies the instructions for which keep, which may change their operands, returns true.
func rewrite(code []byte, keep func(instruction) bool) []byte {
	out := slices.Clone(code[:4*headerWords])
	_ = split(code, func(in instruction) { // the caller has checked the framing
		if keep(in) {
			out = in.appendTo(out)
		}
	})
	return out
}

// A dataFlow records what each function and each global depends on.
type dataFlow struct {
	names     map[target]string
	functions map[string]uint32      // by name
	types     map[uint32]instruction // pointers and structs
	constants map[uint32]uint32
	globals   map[uint32]uint32 // the type of each
	uses      map[uint32][]use

	entryPoint, function uint32
}

func (f *dataFlow) record(in instruction) {
	switch o := in.operands; in.op {
	case opEntryPoint:
		f.entryPoint = o[1]
	case opName:
		f.names[whole(o[0])] = literalString(o[1:])
	case opMemberName:
		f.names[target{o[0], int64(o[1])}] = literalString(o[2:])
	case opTypePointer, opTypeStruct:
		f.types[o[0]] = in
	case opConstant:
		f.constants[o[1]] = o[2]
	case opVariable:
		if pointer := f.types[o[0]]; f.function == 0 && pointer.op == opTypePointer {
			f.globals[o[1]] = pointer.operands[2]
		}
	case opFunction:
		name, _, _ := strings.Cut(f.names[whole(o[1])], "(") // the parameters' types follow
		f.function, f.functions[name] = o[1], o[1]
	default:
		f.recordUses(in)
	}
}

// A use is a reference to a function or a variable. Only a global has a name.
type use struct {
	id   uint32
	name string
}

func (f *dataFlow) recordUses(in instruction) {
	// The entry point starts by working out each global's initial value, and storing it.
	if o := in.operands; in.op == opStore && f.function == f.entryPoint && f.globals[o[0]] != 0 {
		f.uses[o[0]] = append(f.uses[o[0]], f.uses[f.function]...)
		f.uses[f.function] = nil
		return
	}
	var indices []uint32
	if in.op == opAccessChain {
		indices = in.operands[3:]
	}
	for _, id := range in.references() {
		f.uses[f.function] = append(f.uses[f.function], use{id, f.globalName(id, indices)})
	}
}

// globalName follows indices into a global for as long as they pick members of structs.
func (f *dataFlow) globalName(id uint32, indices []uint32) string {
	typeID := f.globals[id]
	if typeID == 0 {
		return ""
	}
	name := f.names[whole(id)]
	for _, index := range indices {
		t, member := f.types[typeID], int64(f.constants[index])
		if t.op != opTypeStruct || member+1 >= int64(len(t.operands)) {
			break
		}
		name, typeID = name+"."+f.names[target{typeID, member}], t.operands[member+1]
	}
	return strings.TrimPrefix(name, ".") // a block need not have a name
}

func (f *dataFlow) reads(function uint32) map[string]bool {
	reads, reached := map[string]bool{}, map[uint32]bool{}
	for queue := []use{{id: function}}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		if u.name != "" {
			reads[u.name] = true
		}
		if !reached[u.id] {
			reached[u.id] = true
			queue = append(queue, f.uses[u.id]...)
		}
	}
	return reads
}

// Package spirv reads a shader's interface out of its SPIR-V: the resources that
// it binds, the layout of its blocks and its workgroup size. With that, pipeline
// layouts are derived and Go structs are checked, where both would otherwise be
// copied from the GLSL by hand. It also makes the few edits that a shader file needs.
//
//	module, err := spirv.Reflect(code)
//	…
//	err = module.PushConstants.Match(reflect.TypeFor[lookupConstants]())
package spirv

// A Module is the interface of a shader's first entry point.
type Module struct {
	Bindings      []Binding // sorted by set, then slot
	PushConstants Block     // zero if the shader declares none
	LocalSize     [3]int    // zero unless it is a compute shader
	NeedsFeature  bool      // it uses something optional, such as doubles
}

// A Binding is a resource that the shader declares.
type Binding struct {
	Set, Slot int
	Name      string // the variable's, or the block's if the variable has none
	Kind      Kind
	Used      bool  // a function that the entry point can reach refers to it
	Block     Block // zero unless it is a buffer
}

// A Kind is the sort of descriptor that a binding takes.
type Kind int

// The kinds of binding.
const (
	Other Kind = iota // such as a lone sampler, a texel buffer or an array of descriptors
	UniformBuffer
	StorageBuffer
	SampledTexture // a combined image sampler
	StorageTexture
)

func (k Kind) String() string {
	switch k {
	case UniformBuffer:
		return "uniform buffer"
	case StorageBuffer:
		return "storage buffer"
	case SampledTexture:
		return "sampled texture"
	case StorageTexture:
		return "storage texture"
	default:
		return "other resource"
	}
}

// A Block is the memory layout of a buffer or of the push constants, in bytes.
type Block struct {
	Name    string
	Size    int // where the last member ends; a runtime array counts as empty
	Members []Member
}

// A Member is one variable of a block.
type Member struct {
	Name         string
	Offset, Size int
}

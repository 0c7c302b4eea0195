package graph

import (
	"image"
	"reflect"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

// A Use is something that a pass reads, writes or is told. Those that a shader
// sees take the bindings of set 0 in the order they are given: 0, 1, 2 and so on.
type Use func(*pass)

// A binding is a resource, or a block that the CPU fills.
type binding struct {
	kind    spirv.Kind
	texture Texture
	sampler gpu.Sampler
	block   reflect.Type
	fill    func(block []byte)
	once    bool // the block is filled when it is made
}

// Uses joins several uses into one.
func Uses(uses ...Use) Use {
	return func(p *pass) {
		for _, use := range uses {
			use(p)
		}
	}
}

func attach(a access) Use {
	a.Texture, a.writes = a.Mip(0), true
	return func(p *pass) { p.accesses = append(p.accesses, a) }
}

func bind(kind spirv.Kind, a access, sampler gpu.Sampler) Use {
	return func(p *pass) {
		p.accesses = append(p.accesses, a)
		p.bindings = append(p.bindings, binding{kind: kind, texture: a.Texture, sampler: sampler})
	}
}

// Color draws over what a colour texture already holds.
func Color(t Texture) Use { return attach(access{Texture: t, role: asColor, reads: true}) }

// ClearColor clears a colour texture and draws to it.
func ClearColor(t Texture, rgba [4]float32) Use {
	return attach(access{Texture: t, role: asColor, clear: &rgba})
}

// Depth tests against, and may write, what a depth texture already holds.
func Depth(t Texture) Use { return attach(access{Texture: t, role: asDepth, reads: true}) }

// ClearDepth clears a depth texture, its stencil to zero, and draws to it.
func ClearDepth(t Texture, depth float32) Use {
	return attach(access{Texture: t, role: asDepth, clear: &[4]float32{depth}})
}

// Resolve writes the average of the first colour attachment's samples to t.
func Resolve(t Texture) Use { return attach(access{Texture: t, role: asResolve}) }

// OptionalColor lets a pass run without its colour attachments when nothing
// reads them. See [Context.HasColor].
func OptionalColor() Use { return func(p *pass) { p.optionalColor = true } }

// Sample binds a texture as a sampler2D that takes the nearest texel.
func Sample(t Texture) Use { return SampleWith(t, gpu.Sampler{}) }

// SampleWith binds a texture with a sampler of your choice.
func SampleWith(t Texture, sampler gpu.Sampler) Use {
	return bind(spirv.SampledTexture, access{Texture: t, role: asSampled, reads: true}, sampler)
}

// Store binds one level of a texture as an image2D, all of which a compute pass writes.
func Store(t Texture) Use {
	return bind(spirv.StorageTexture, access{Texture: t.Mip(0), role: asStorage, writes: true}, gpu.Sampler{})
}

// ReadBuffer binds a buffer as a readonly buffer block.
func ReadBuffer(b Buffer) Use {
	return bind(spirv.StorageBuffer, access{Texture: b.whole(), role: asStorage, reads: true}, gpu.Sampler{})
}

// WriteBuffer binds a buffer as a buffer block that a compute pass reads and writes.
func WriteBuffer(b Buffer) Use {
	return bind(spirv.StorageBuffer, access{Texture: b.whole(), role: asStorage, reads: true, writes: true}, gpu.Sampler{})
}

// UniformBuffer binds a buffer as a uniform block.
func UniformBuffer(b Buffer) Use {
	return bind(spirv.UniformBuffer, access{Texture: b.whole(), role: asUniform, reads: true}, gpu.Sampler{})
}

// Uniform binds a uniform block that is copied from *value each frame. T is a
// struct whose fields have the names and offsets of the block's members, with
// _ for padding. Compile checks that they do.
func Uniform[T any](value *T) Use {
	return uniform[T](false, func(block []byte) { copy(block, gpu.Bytes(value)) })
}

// UniformOnce is Uniform for a block that never changes.
func UniformOnce[T any](value T) Use {
	return uniform[T](true, func(block []byte) { copy(block, gpu.Bytes(&value)) })
}

// UniformFrom is Uniform for a block that is worked out each frame.
func UniformFrom[T any](compute func() T) Use {
	return uniform[T](false, func(block []byte) {
		value := compute()
		copy(block, gpu.Bytes(&value))
	})
}

func uniform[T any](once bool, fill func(block []byte)) Use {
	return func(p *pass) {
		p.bindings = append(p.bindings, binding{kind: spirv.UniformBuffer, block: reflect.TypeFor[T](), fill: fill, once: once})
	}
}

// VertexReads says that a Draw pass reads its bindings in the vertex shader too.
func VertexReads() Use { return func(p *pass) { p.vertexReads = true } }

// Constants sets the specialization constants of a Fullscreen or Compute pass.
func Constants(values gpu.Constants) Use { return func(p *pass) { p.constants = values } }

// Area limits a pass to a rectangle, which may change from frame to frame. While
// it is empty the pass sits out.
func Area(area func() image.Rectangle) Use { return func(p *pass) { p.area = area } }

// Sparse has a Fullscreen pass clear its target to one colour, and run its shader
// only in some rectangles. Both may change from frame to frame.
func Sparse(parts func() []image.Rectangle, elsewhere func() [4]float32) Use {
	return func(p *pass) { p.parts, p.elsewhere, p.varies = parts, elsewhere, true }
}

// When lets a pass sit out the frames in which run returns false. It is called
// once a frame, before the uniforms of this pass and later ones are filled.
func When(run func() bool) Use { return func(p *pass) { p.when = run } }

// FlushBefore sends the frame so far to the device, in each frame in which the pass
// runs. It divides work that is too long for one submission. See [gpu.Commands.Flush].
func FlushBefore() Use { return func(p *pass) { p.flushes, p.varies = true, true } }

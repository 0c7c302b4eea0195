// Package graph runs a frame from passes that say what they read and write,
// never how to synchronise. It derives barriers, layouts and load and store
// operations, drops passes that nothing reads, and owns the textures.
//
//	g := graph.New(size)
//	depth := g.NewTexture("depth", graph.TextureDesc{Format: gpu.D32})
//	g.Draw("opaque", drawScene, graph.ClearDepth(depth, 1))
//	grey := g.Fullscreen("grey", shader, gpu.R8, graph.Sample(depth))
//	g.Download("save", grey, func(t graph.Texels) { … })
//	plan, err := g.Compile()
//
// Declare and compile when the size or the set of passes changes; neither needs
// a device. A [Runner] then replays the plan each frame with fresh parameters.
// Mistakes in a declaration are reported by [Graph.Compile].
package graph

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
)

// A Graph is a frame being declared. Its passes run in the order they are added.
type Graph struct {
	*declaration
	prefix string // of the names that are declared through this scope
}

// A declaration is what all the scopes of a graph share.
type declaration struct {
	size      image.Point
	resources []*resource
	passes    []*pass
	err       error
}

// New starts a frame of the given size.
func New(size image.Point) *Graph { return &Graph{declaration: &declaration{size: size}} }

// Scope returns a view of the same graph, which puts "name/" before the name of each
// pass, texture and buffer declared through it. A function that declares a pass can
// then be called twice. Scopes nest, and the empty name adds no prefix.
func (g *Graph) Scope(name string) *Graph {
	if name == "" {
		return g
	}
	return &Graph{g.declaration, g.prefix + name + "/"}
}

// Size returns the frame's size.
func (g *Graph) Size() image.Point { return g.size }

// Fail makes Compile return err, unless something failed before. It lets a
// function that declares a pass return just a handle.
func (g *Graph) Fail(err error) { g.err = cmp.Or(g.err, err) }

// A TextureDesc describes a texture that the graph owns.
type TextureDesc struct {
	Format gpu.Format
	// Size is the frame's if zero.
	Size image.Point
	// Samples and Mips are 1 if zero.
	Samples, Mips int
	// Persistent keeps the contents, zero at first, from one frame to the next.
	// They also survive [Runner.Load], if the new graph declares the same name and
	// description. Other textures are transient, and may share memory.
	Persistent bool
}

type life uint8

const (
	transient life = iota
	persistent
	imported
	window
)

func (l life) String() string { return [...]string{"transient", "persistent", "imported", "window"}[l] }

type resource struct {
	name string
	life life
	TextureDesc
	bytes int // of a buffer; zero for a texture
	// An imported texture is either the caller's, or one that the runner makes from pixels.
	imported *gpu.Texture
	pixels   []byte
}

// A Texture is a handle to a texture, or to a part of one. The zero Texture is none.
type Texture struct {
	resource  *resource
	mip, mips int
	stencil   bool
}

// A Buffer is a handle to a storage buffer.
type Buffer struct{ resource *resource }

// NewTexture declares a texture. It is given memory only if a pass that runs uses it.
func (g *Graph) NewTexture(name string, desc TextureDesc) Texture {
	if desc.Persistent {
		return g.addTexture(&resource{name: name, life: persistent, TextureDesc: desc})
	}
	return g.addTexture(&resource{name: name, TextureDesc: desc})
}

// Import declares a texture that was made with pixels, for passes to sample.
func (g *Graph) Import(name string, t *gpu.Texture) Texture {
	desc := TextureDesc{Format: t.Desc().Format, Size: t.Desc().Size, Mips: t.Desc().Mips}
	return g.addTexture(&resource{name: name, life: imported, TextureDesc: desc, imported: t})
}

// Upload is Import for a texture that the runner makes and owns. pixels holds
// its rows, with no padding, and must not change.
func (g *Graph) Upload(name string, format gpu.Format, size image.Point, pixels []byte) Texture {
	if len(pixels) == 0 {
		g.Fail(fmt.Errorf("texture %q has no pixels to upload: give it some, or use NewTexture", g.prefix+name))
	}
	return g.addTexture(&resource{name: name, life: imported, TextureDesc: TextureDesc{Format: format, Size: size}, pixels: pixels})
}

// Window declares the swapchain image that each frame draws and presents.
func (g *Graph) Window(name string, format gpu.Format) Texture {
	return g.addTexture(&resource{name: name, life: window, TextureDesc: TextureDesc{Format: format}})
}

// NewBuffer declares a buffer. Its contents, zero at first, last as those of a
// persistent texture do.
func (g *Graph) NewBuffer(name string, bytes int) Buffer {
	if bytes <= 0 {
		g.Fail(fmt.Errorf("buffer %q has %d bytes: give it at least one", g.prefix+name, bytes))
	}
	return Buffer{g.add(&resource{name: name, life: persistent, bytes: bytes, TextureDesc: TextureDesc{Mips: 1}})}
}

func (g *Graph) addTexture(r *resource) Texture {
	r.Size, r.Samples, r.Mips = cmp.Or(r.Size, g.size), max(r.Samples, 1), max(r.Mips, 1)
	if r.Format == 0 || r.Mips > gpu.AllMips(r.Size) {
		g.Fail(fmt.Errorf("texture %q needs a format, and at most %d mip levels", g.prefix+r.name, gpu.AllMips(r.Size)))
		r.Mips = 1
	}
	return Texture{resource: g.add(r), mips: r.Mips}
}

func (g *Graph) add(r *resource) *resource {
	r.name = g.prefix + r.name
	if slices.ContainsFunc(g.resources, func(other *resource) bool { return other.name == r.name }) {
		g.Fail(fmt.Errorf("the name %q is taken: give each texture and buffer its own, or declare the second in a Scope", r.name))
	}
	g.resources = append(g.resources, r)
	return r
}

// Textures returns every texture declared so far, in any scope.
func (g *Graph) Textures() (textures []Texture) {
	for _, r := range g.resources {
		if r.bytes == 0 {
			textures = append(textures, Texture{resource: r, mips: r.Mips})
		}
	}
	return textures
}

// Find returns the texture that was declared under a name in this scope.
func (g *Graph) Find(name string) (t Texture, found bool) {
	for _, t := range g.Textures() {
		if t.Name() == g.prefix+name {
			return t, true
		}
	}
	return Texture{}, false
}

// Writers returns how many of the passes declared so far write a texture.
func (g *Graph) Writers(t Texture) (n int) {
	for _, p := range g.passes {
		if slices.ContainsFunc(p.accesses, func(a access) bool { return a.writes && a.resource == t.resource }) {
			n++
		}
	}
	return n
}

// Name returns the texture's name, with the prefix of its scope.
func (t Texture) Name() string { return t.resource.name }

// Format returns the texture's format.
func (t Texture) Format() gpu.Format { return t.resource.Format }

// Size returns the size of the handle's first level.
func (t Texture) Size() image.Point { return gpu.MipSize(t.resource.Size, t.mip) }

// Samples returns the number of samples in a pixel.
func (t Texture) Samples() int { return t.resource.Samples }

// IsImported reports whether the texture came from [Graph.Import] or [Graph.Upload], and so can only be sampled.
func (t Texture) IsImported() bool { return t.resource.life == imported }

// Mips returns the number of levels that the handle covers.
func (t Texture) Mips() int { return t.mips }

// Mip returns a handle to one level. A pass may read one level and write another.
func (t Texture) Mip(level int) Texture {
	t.mip, t.mips = t.mip+level, 1
	return t
}

// Stencil returns a handle that samples the stencil aspect instead of depth.
func (t Texture) Stencil() Texture {
	t.stencil = true
	return t
}

// levels returns a bit for each level that the handle covers.
func (t Texture) levels() uint32 { return (1<<t.mips - 1) << t.mip }

// whole returns a buffer as the one-level texture that scheduling treats it as.
func (b Buffer) whole() Texture { return Texture{resource: b.resource, mips: 1} }

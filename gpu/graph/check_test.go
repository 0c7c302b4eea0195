package graph

import (
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
)

// drawn declares a texture, and a pass that clears it.
func drawn(g *Graph, name string, desc TextureDesc) Texture {
	t := g.NewTexture(name, desc)
	use := ClearColor(t, [4]float32{})
	if desc.Format.DepthBits() > 0 {
		use = ClearDepth(t, 1)
	}
	g.Draw("clear "+name, func(*Context) {}, use)
	return t
}

func TestEachMistakeNamesThePassTheTextureAndTheFix(t *testing.T) {
	_, blank := openWithBlank(t)
	var (
		color     = TextureDesc{Format: gpu.R32F}
		depth     = TextureDesc{Format: gpu.D32}
		samples   = TextureDesc{Format: gpu.R32F, Samples: 4}
		block     = Uniform(&opBlock{})
		one       = image.Pt(1, 1)
		somewhere = Area(func() image.Rectangle { return image.Rectangle{} })
	)
	fresh := func(g *Graph, desc TextureDesc) Texture { return g.NewTexture("tex", desc) }
	draw := func(g *Graph, uses ...Use) { g.Draw("bad", nil, uses...) }
	shade := func(g *Graph, uses ...Use) {
		g.Download("out", g.Fullscreen("bad", plainShader(), gpu.R32F, uses...), nil)
	}
	other := func(g *Graph) Use { return Color(drawn(g, "other", color)) }

	for fix, declare := range map[string]func(g *Graph){
		"add a pass that writes it": func(g *Graph) { shade(g, block, Sample(fresh(g, color))) },
		"move that pass first":      func(g *Graph) { shade(g, block, Sample(drawn(g, "tex", TextureDesc{Format: gpu.R8, Mips: 2}))) },
		"reads": func(g *Graph) { // only the first level is drawn
			pyramid := fresh(g, TextureDesc{Format: gpu.R32F, Mips: 2})
			g.FullscreenTo("first", plainShader(), pyramid, block, Sample(g.Import("blank", blank)))
			g.Download("bad", pyramid.Mip(1), nil)
		},
		"clear it":                     func(g *Graph) { draw(g, Color(fresh(g, color))) },
		"write to a second texture":    func(g *Graph) { tex := drawn(g, "tex", color); draw(g, Color(tex), Sample(tex)) },
		"give it more Mips":            func(g *Graph) { draw(g, Color(drawn(g, "tex", color).Mip(1))) },
		"declare a persistent texture": func(g *Graph) { draw(g, Color(g.Import("tex", blank))) },
		"draw to a texture first": func(g *Graph) {
			window := g.Window("tex", gpu.BGRA8)
			g.Draw("clear", nil, ClearColor(window, [4]float32{}))
			g.Download("bad", window, nil)
		},
		"use Compute":             func(g *Graph) { draw(g, other(g), Store(fresh(g, color))) },
		"use Store":               func(g *Graph) { g.Compute("bad", storeShader(), one, Color(drawn(g, "tex", color))) },
		"use When":                func(g *Graph) { g.Compute("bad", storeShader(), one, somewhere, Store(fresh(g, color))) },
		"use Depth for depth":     func(g *Graph) { draw(g, Color(drawn(g, "tex", depth))) },
		"give it the format d24":  func(g *Graph) { shade(g, block, Sample(drawn(g, "tex", depth).Stencil())) },
		"sample it into a colour": func(g *Graph) { g.Download("bad", drawn(g, "tex", TextureDesc{Format: gpu.D24S8}).Stencil(), nil) },
		"resolve it":              func(g *Graph) { g.Download("bad", drawn(g, "tex", samples), nil) },
		"make it persistent":      func(g *Graph) { draw(g, somewhere, ClearDepth(fresh(g, depth), 1)) },
		"make them alike":         func(g *Graph) { draw(g, other(g), Color(drawn(g, "tex", samples))) },
		"it needs one sample":     func(g *Graph) { draw(g, other(g), Resolve(fresh(g, color))) },
	} {
		expectFailure(t, declare, `pass "bad"`, `"tex"`, fix)
	}

	type misnamed struct{ ID, Depth int32 }
	for fix, declare := range map[string]func(g *Graph){
		"a handle from this graph": func(g *Graph) { draw(g, Color(drawn(New(one), "tex", color))) },
		"pass it a handle":         func(g *Graph) { shade(g, block, Sample(Texture{})) },
		"one or the other": func(g *Graph) {
			shade(g, block, Sample(g.Import("blank", blank)), somewhere, Sparse(func() []image.Rectangle { return nil }, func() [4]float32 { return [4]float32{} }))
		},
		"give it a Color":           func(g *Graph) { draw(g) },
		"keep to 4 colours":         func(g *Graph) { draw(g, Depth(drawn(g, "a", depth)), Depth(drawn(g, "b", depth))) },
		"give it a fragment shader": func(g *Graph) { g.Fullscreen("bad", nil, gpu.R8) },
		"give it a compute shader":  func(g *Graph) { g.Compute("bad", nil, one) },
		"the pass a compute shader": func(g *Graph) { g.Compute("bad", plainShader(), one) },
		"in the order of the bind":  func(g *Graph) { shade(g, Sample(drawn(g, "tex", color)), block) },
		"use the same names":        func(g *Graph) { shade(g, Uniform(&misnamed{}), Sample(drawn(g, "tex", color))) },
	} {
		expectFailure(t, declare, `pass "bad"`, fix)
	}

	for fix, declare := range map[string]func(g *Graph){
		"give each texture":    func(g *Graph) { fresh(g, color); g.NewBuffer("tex", 4) },
		"needs a format":       func(g *Graph) { fresh(g, TextureDesc{}) },
		"at most 3 mip levels": func(g *Graph) { fresh(g, TextureDesc{Format: gpu.R8, Mips: 4}) },
		"give it at least one": func(g *Graph) { g.NewBuffer("tex", 0) },
		"draw to it":           func(g *Graph) { g.Window("tex", gpu.BGRA8) },
		"came first":           func(g *Graph) { g.Fail(errors.New(`"tex" came first`)); g.Fail(errors.New("second")) },
	} {
		expectFailure(t, declare, `"tex"`, fix)
	}
}

func expectFailure(t *testing.T, declare func(*Graph), parts ...string) {
	t.Helper()
	g := New(image.Pt(4, 4))
	declare(g)
	_, err := g.Compile()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want all of %q", err, parts)
			return
		}
	}
}

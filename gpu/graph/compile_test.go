package graph

import (
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
)

func TestLoadAndStoreOperations(t *testing.T) {
	for _, c := range []struct {
		download string
		want     []string
	}{
		{"resolved", []string{"draws to color: CLEAR, DONT_CARE", "resolves to resolved: DONT_CARE, STORE", "draws to depth: CLEAR, DONT_CARE"}},
		{"grey", []string{"draws to depth: CLEAR, STORE", "samples depth", "draws to grey: DONT_CARE, STORE", "draws to grey: LOAD, STORE"}},
	} {
		g := New(image.Pt(4, 4))
		color := g.NewTexture("color", TextureDesc{Format: gpu.RGBA8, Samples: 4})
		depth := g.NewTexture("depth", TextureDesc{Format: gpu.D32, Samples: 4})
		resolved := g.NewTexture("resolved", TextureDesc{Format: gpu.RGBA8})
		g.Draw("opaque", nil, OptionalColor(), ClearColor(color, [4]float32{}), Resolve(resolved), ClearDepth(depth, 1))
		grey := g.Fullscreen("grey", plainShader(), gpu.R8, Uniform(&opBlock{}), Sample(depth))
		g.Draw("mark", nil, Color(grey))
		g.Download("save", map[string]Texture{"resolved": resolved, "grey": grey}[c.download], nil)

		var got []string
		for _, pass := range must(g.Compile()).Passes() {
			got = append(got, pass.Uses...)
		}
		if want := slices.Concat(c.want, []string{"reads " + c.download}); !slices.Equal(got, want) {
			t.Errorf("for %s: got %q, want %q", c.download, got, want)
		}
	}
}

func TestOnlyADrawThatSaysSoWaitsInTheVertexShader(t *testing.T) {
	for want, use := range map[gpu.Stage]Use{gpu.StageFragmentShader: Uses(), gpu.StageVertexShader | gpu.StageFragmentShader: VertexReads()} {
		g := New(image.Pt(4, 4))
		heights := drawn(g, "heights", TextureDesc{Format: gpu.R8})
		g.Draw("terrain", nil, Sample(heights), use, ClearColor(g.Window("window", gpu.BGRA8), [4]float32{}))
		if got := must(g.Compile()).Passes()[1].Barriers[0]; got.Resource != "heights" || got.To.Stages != want {
			t.Errorf("got %s, %s, want %s", got, got.Masks(), want)
		}
	}
}

func TestDescriptionsOfSharedMemoryAndLevels(t *testing.T) {
	g := New(image.Pt(4, 2))
	last := drawn(g, "a", TextureDesc{Format: gpu.R8})
	for _, name := range []string{"b", "c"} {
		last = g.Fullscreen(name, plainShader(), gpu.R8, Uniform(&opBlock{}), Sample(last))
	}
	pyramid := g.NewTexture("pyramid", TextureDesc{Format: gpu.R32F, Mips: 3})
	g.Compute("reduce", storeShader(), image.Pt(2, 1), Uniform(&opBlock{}), Sample(last), Store(pyramid.Mip(1)))
	g.Download("save", pyramid.Mip(1), nil)
	plan := must(g.Compile())

	for text, parts := range map[string][]string{
		plan.String(): {"transient, in the memory of a\n", "barrier pyramid[1]: GENERAL -> TRANSFER_SRC_OPTIMAL", "4x2, 3 levels"},
		plan.Dot():    {"digraph frame {", `pass3 [label="reduce\ncompute"`, `"0.1.1" [label="c"]`, `pass2 -> "0.1.1";`, `"0.1.1" -> pass3;`},
	} {
		for _, part := range parts {
			if !strings.Contains(text, part) {
				t.Errorf("%q is not in:\n%s", part, text)
			}
		}
	}
	if got := plan.Textures()[3]; got.Name() != "pyramid" || got.Bytes != 4*(8+2+1) {
		t.Errorf("%s takes %d bytes", got.Name(), got.Bytes)
	}
}

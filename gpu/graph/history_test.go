package graph

import (
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
)

// A counter is a frame that turns n into 1 + 3n, in a texture and in a buffer.
type counter struct {
	size              int
	compute, download bool
	clear             bool
	got               []float64
}

func (c *counter) declare(g *Graph, blank Texture) {
	count := g.NewTexture("count", TextureDesc{Format: gpu.R32F, Size: image.Pt(c.size, 1), Persistent: true})
	total := g.NewBuffer("total", 16)
	clearing := When(func() bool { return c.clear })
	g.Clear("clear", count, clearing)
	g.ClearBuffer("clear-total", total, clearing)
	step := Uses(UniformOnce(opBlock{Levels: 1}), Sample(g.LastFrame("last", count)))
	if c.compute {
		g.Compute("count", storeShader(), count.Size(), step, Store(count))
	} else {
		g.FullscreenTo("count", plainShader(), count, step)
	}
	g.Compute("total", accumulateShader(), image.Pt(1, 1), UniformOnce(opBlock{}), Sample(blank), WriteBuffer(total))
	if c.download {
		g.Download("save", count, func(t Texels) { c.got = append(c.got, t.At(0, 0, 0)) })
		g.DownloadBuffer("save-total", total, func(t Texels) { c.got = append(c.got, gpu.R32F.Value(t.Data, 0, 0)) })
	}
}

func (c *counter) plan(blank *gpu.Texture) *Plan {
	g := New(image.Pt(1, 1))
	c.declare(g, g.Import("blank", blank))
	return must(g.Compile())
}

func TestHistorySurvivesLoadsUntilItIsCleared(t *testing.T) {
	r, blank := newRunner(t)
	c := counter{size: 1, download: true}
	for _, step := range []struct {
		name   string
		change func()
		want   []float64
	}{
		{"the first frame", func() {}, []float64{1, 1}},
		{"the same graph", func() {}, []float64{4, 4}},
		{"another usage and layout", func() { c.compute = true }, []float64{13, 13}},
		{"its passes dropped", func() { c.download = false }, nil},
		{"its passes back", func() { c.download, c.compute = true, false }, []float64{40, 40}},
		{"another size", func() { c.size = 2 }, []float64{1, 121}},
		{"a clear", func() { c.clear = true }, []float64{1, 1}},
		{"after the clear", func() { c.clear = false }, []float64{4, 4}},
		{"DropHistory", r.DropHistory, []float64{1, 1}},
		{"after DropHistory", func() {}, []float64{4, 4}},
		{"a graph without it", func() { must(0, r.Load(must(New(image.Pt(1, 1)).Compile()))) }, []float64{1, 1}},
		{"a failed load", func() {
			defer fault.Inject(func(call string) fault.Result {
				return map[string]fault.Result{"vkCreateImage": fault.OutOfMemory}[call]
			})()
			if r.Load(c.plan(blank)) == nil {
				t.Error("the load did not fail")
			}
		}, []float64{4, 4}},
	} {
		step.change()
		c.got = nil
		must(0, errors.Join(r.Load(c.plan(blank)), r.drawOffscreen(), r.Finish()))
		if !slices.Equal(c.got, step.want) {
			t.Errorf("%s: downloaded %v, want %v", step.name, c.got, step.want)
		}
	}
}

// A plan that also downloads everything leaves each level in another layout.
func TestRandomPlansKeepTheirMeaningAcrossLoads(t *testing.T) {
	r, blank := newRunner(t)
	for seed := range 10 {
		p := rapid.Custom(randomProgram).Example(seed)
		var frame int
		var got []float64
		r.DropHistory()
		for frame = range programFrames {
			g := p.declare(blank, &frame, func(v float64) { got = append(got, v) })
			for _, texture := range g.Textures() {
				if frame%2 == 1 && texture.resource.life == persistent {
					g.Download("extra", texture, func(Texels) {})
				}
			}
			must(0, errors.Join(r.Load(must(g.Compile())), r.drawOffscreen(), r.Finish()))
		}
		if !slices.Equal(got, p.meaning()) {
			t.Fatalf("downloaded %v, want %v\n%s", got, p.meaning(), p)
		}
	}
}

func TestScopesLetOneFunctionBeDeclaredSeveralTimes(t *testing.T) {
	r, blank := newRunner(t)
	g := New(image.Pt(1, 1))
	nothing, counters := g.Import("blank", blank), make([]counter, 3)
	for i, scope := range []*Graph{g.Scope(""), g.Scope("a"), g.Scope("a").Scope("b")} {
		counters[i] = counter{size: 1, download: true, clear: i == 1}
		counters[i].declare(scope, nothing)
	}
	plan := must(g.Scope("any").Compile())
	for _, want := range []string{"pass count\n", "pass a/count\n", "pass a/b/save\n", "draws to a/b/count:", "writes a/total\n"} {
		if !strings.Contains(plan.String(), want) {
			t.Errorf("the plan lacks %q:\n%s", want, plan)
		}
	}
	must(0, errors.Join(r.Load(plan), r.drawOffscreen(), r.drawOffscreen(), r.Finish()))
	for i, want := range [][]float64{{1, 1, 4, 4}, {1, 1, 1, 1}, {1, 1, 4, 4}} {
		if !slices.Equal(counters[i].got, want) {
			t.Errorf("counter %d downloaded %v, want %v", i, counters[i].got, want)
		}
	}
}

func TestLastFrameRefusesATextureThatDoesNotHoldIt(t *testing.T) {
	for name, declare := range map[string]func(*Graph) Texture{
		"none":      func(*Graph) Texture { return Texture{} },
		"transient": func(g *Graph) Texture { return g.NewTexture("t", TextureDesc{Format: gpu.R8}) },
		"written": func(g *Graph) Texture {
			texture := g.NewTexture("t", TextureDesc{Format: gpu.R8, Persistent: true})
			g.Draw("write", nil, Color(texture))
			return texture
		},
	} {
		g := New(image.Pt(1, 1))
		g.Scope("s").LastFrame("last", declare(g))
		if _, err := g.Compile(); err == nil || !strings.Contains(err.Error(), `"s/last" cannot copy the last frame`) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestUploadedPixelsReachAShader(t *testing.T) {
	r, _ := newRunner(t)
	g, value, got := New(image.Pt(1, 1)), float32(7), 0.0
	source := g.Upload("source", gpu.R32F, image.Pt(1, 1), gpu.Bytes(&value))
	result := g.Fullscreen("count", plainShader(), gpu.R32F, UniformOnce(opBlock{Levels: 1}), Sample(source))
	g.Download("save", result, func(t Texels) { got = t.At(0, 0, 0) })
	must(0, errors.Join(r.Load(must(g.Compile())), r.drawOffscreen(), r.Finish()))
	if got != 1+3*7 {
		t.Errorf("downloaded %v", got)
	}
}

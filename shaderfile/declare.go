package shaderfile

import (
	"encoding/binary"
	"image"
	"path/filepath"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaders"
)

// The bindings of <effect.glsl> that call for other passes.
const (
	colorBinding = 3 + iota
	normalsBinding
	shadowBinding
	aoBinding
	cascadesBinding // and the two after it
)

type valuesBlock struct {
	Controls [mostControls]mgl32.Vec4
	AORadius float32
}

// Extension returns the experiment's passes and controls, for a renderer.
func (e *Shader) Extension() render.Extension {
	return render.Extension{Name: filepath.Base(e.options.File), Settings: e.fields, As: e.options.As, Declare: e.declare}
}

func (e *Shader) declare(f *render.Frame) graph.Texture {
	isMap, format := e.options.As != render.AsPicture, gpu.RGBA16F
	if *e.denoise {
		format = gpu.RG16F // green keeps the NaNs out of the blur
	} else if isMap {
		format = gpu.R16F
	}
	result := f.Fullscreen("shader", e.shader, format, e.inputs(f),
		graph.Constants(gpu.Constants{int32(oneIf(isMap)), int32(oneIf(*e.denoise))}))
	e.countNonFinite(f.Graph, result)
	if !*e.denoise {
		return result
	}
	denoised := passes.Denoise(f.Graph, "shader-denoised", f.Depth, result)
	return f.Fullscreen("shader-marked", shaders.Builtin("nonfinite.frag"), gpu.R16F, graph.Sample(result), graph.Sample(denoised))
}

// inputs binds only what the shader reads, so that the graph drops the passes behind the rest.
func (e *Shader) inputs(f *render.Frame) graph.Use {
	ifRead := func(binding int, use graph.Use) graph.Use {
		if e.reads[binding] {
			return use
		}
		return graph.Sample(f.Depth.Texture)
	}
	shot, ao := f.Depth.Shot, &f.Settings.AO
	uses := []graph.Use{
		f.Depth.Sample(),
		graph.UniformFrom(func() valuesBlock { return e.values(ao.RadiusIn(shot.Subject())) }),
		ifRead(colorBinding, graph.SampleWith(f.Color, gpu.Sampler{Magnify: true, Minify: true})),
		ifRead(normalsBinding, graph.Sample(f.Normals)),
		ifRead(shadowBinding, graph.Sample(f.Shadow)),
		ifRead(aoBinding, graph.Sample(f.AO)),
	}
	// These come last, and so need no stand-ins.
	if e.reads[cascadesBinding] || e.reads[cascadesBinding+1] || e.reads[cascadesBinding+2] {
		uses = append(uses, f.Cascades.Sample())
	}
	return graph.Uses(uses...)
}

func (e *Shader) values(aoRadius float64) valuesBlock {
	block := valuesBlock{AORadius: float32(aoRadius)}
	for i, c := range e.controls {
		for j, number := range c.value() {
			block.Controls[i][j] = float32(number)
		}
	}
	return block
}

func (e *Shader) countNonFinite(g *graph.Graph, result graph.Texture) {
	const rows = 32 // for each invocation: enough to make the cost of starting one small
	total, size := g.NewBuffer("shader-non-finite", 4), result.Size()
	g.ClearBuffer("clear-non-finite", total)
	g.Compute("count-non-finite", shaders.Builtin("nonfinite.comp"), image.Pt(size.X, (size.Y+rows-1)/rows),
		graph.Sample(result), graph.WriteBuffer(total), graph.Constants(gpu.Constants{rows}))
	g.DownloadBuffer("read-non-finite", total, func(download graph.Texels) {
		e.nonFinite = int(binary.NativeEndian.Uint32(download.Data))
	})
}

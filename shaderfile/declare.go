package shaderfile

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaders"
)

// settlingFrames is how many still frames a window draws before it sleeps, if the shader has history.
const settlingFrames = 64

// laterTextures are the views, and the textures that a frame may declare after a shader's.
var laterTextures = []string{
	"color", "precision", "stencil", "shader", "occluded", "tinted", "outlined", "coc", "dof",
	"error", "reference", "measurement", "quantiles", "window",
}

// Effect returns the shader's passes and controls, for one renderer.
func (s *Shader) Effect() effects.Effect {
	var history *effects.History
	hasHistory := slices.ContainsFunc(s.stages, func(s stage) bool { return s.readsHistory() })
	countsFrames := s.isShadertoy && s.readsAny("iFrame") // which may be all that moves its picture
	declare := func(f *effects.Frame) graph.Texture {
		history = f.History
		return (&declarer{Shader: s, f: f, inputs: map[int]graph.Use{}}).declare()
	}
	return effects.Effect{
		Name: filepath.Base(s.file), Settings: s.fields, Reads: s.flagsRead(),
		On: func() bool { return true },
		MakeMaps: func(f *effects.Frame) {
			if role := s.Role(); role != render.AsPicture {
				f.Replace(role.Map(), declare(f))
			}
		},
		Paint: func(f *effects.Frame) {
			if s.Role() == render.AsPicture {
				f.Color, f.View = declare(f), "color"
			}
		},
		Unsettled: func() bool { return countsFrames || hasHistory && history.StillFrames < settlingFrames },
	}
}

// A declarer adds a shader's passes to one frame.
type declarer struct {
	*Shader
	f *effects.Frame
	// inputs has what a stage can bind, by its first binding. The graph drops the passes behind those that none does.
	inputs map[int]graph.Use
}

func (d *declarer) declare() graph.Texture {
	d.addFrameInputs()
	d.addTextures()
	targets := d.addTargets()
	feedsEffect := d.feedsEffect()
	clear(d.nonFinite)
	for i, target := range targets {
		d.drawPass(i, target)
		if feedsEffect[i] && d.keepsLastFrame(i) { // a NaN there would never go away
			d.countNonFinite(i, target)
		}
	}
	return d.drawEffect()
}

func (d *declarer) addFrameInputs() {
	f := d.f
	d.inputs[cameraBinding] = f.Depth.Sample()
	d.inputs[colorBinding] = graph.SampleWith(f.Color, samplerFor(gpu.RGBA16F, gpu.Clamp))
	d.inputs[normalsBinding] = graph.Sample(f.Map(effects.Normals))
	d.inputs[shadowBinding] = graph.Sample(f.Map(effects.Shadow))
	d.inputs[aoBinding] = graph.Sample(f.Map(effects.AO))
	d.inputs[cascadesBinding] = f.Cascades.Sample()
	if d.anyBinds(meshNormalsBinding) {
		d.inputs[meshNormalsBinding] = graph.Sample(passes.MeshNormals(f.Graph, "mesh-normals", f.Meshes, f.Depth))
	}
	if d.anyBinds(albedoBinding) {
		d.inputs[albedoBinding] = graph.Sample(passes.Albedo(f.Graph, "base-color", f.Meshes, f.Depth))
	}
	if d.anyBinds(channelBinding) {
		// Shadertoy's textures hold sRGB codes, bottom row first. With a copy like that, every call on a sampler is right.
		channel := f.Fullscreen("shader-channel", shaders.Builtin("channel.frag"), gpu.RGBA16F, graph.Sample(f.Color))
		d.inputs[channelBinding] = graph.SampleWith(channel, samplerFor(gpu.RGBA16F, gpu.Clamp))
	}
	if d.anyBinds(layersBinding) {
		layers := passes.Layers(f.Graph, "layer", f.Meshes, f.Shot, d.layers)
		for i := range mostLayers {
			d.inputs[layersBinding+i] = graph.Sample(layers[min(i, d.layers-1)])
		}
	}
}

func (d *declarer) anyBinds(binding int) bool {
	return slices.ContainsFunc(d.stages, func(s stage) bool { return s.binds(binding) })
}

// textureName returns the name of a pragma's texture: its own, or "shader-NAME" if the frame has another use for that.
func (d *declarer) textureName(name string) string {
	if _, taken := d.f.Find(name); taken || slices.Contains(laterTextures, name) {
		return "shader-" + name
	}
	return name
}

func (d *declarer) fail(at *declaration, format string, args ...any) {
	d.f.Fail(CompileError{at.line.Errorf("%s %s: %s", at.noun, at.name, fmt.Sprintf(format, args...))})
}

func (d *declarer) checkSize(at *declaration, size image.Point, remedy string) {
	if a := d.f.Adapter; max(size.X, size.Y) > a.MaxSize {
		d.fail(at, "%dx%d is too large, since %s allows %d pixels a side: %s", size.X, size.Y, a.Name, a.MaxSize, remedy)
	}
}

func (d *declarer) addTextures() {
	for i, t := range d.textures {
		d.checkSize(&t.declaration, t.size, "scale the image down")
		uploaded := d.f.Upload(d.textureName(t.name), t.format, t.size, t.pixels)
		d.inputs[textureBinding(i)] = graph.SampleWith(uploaded, samplerFor(t.format, gpu.Repeat))
	}
}

// addTargets declares each pass's texture, and the copy of its last frame, before any of them is drawn.
func (d *declarer) addTargets() (targets []graph.Texture) {
	var bytes int64
	for i, p := range d.passes {
		desc := graph.TextureDesc{Format: p.format, Size: p.scaled(d.f.Size()), Persistent: p.overShadowMap || d.keepsLastFrame(i)}
		remedy := "lower the scale, or --size"
		if p.overShadowMap {
			desc.Size, remedy = d.f.Cascades.Map.Texture.Size(), "lower --shadow-size"
		}
		d.checkSize(&p.declaration, desc.Size, remedy)
		copies := 1 + int64(oneIf(d.keepsLastFrame(i)))
		bytes += copies * int64(desc.Size.X) * int64(desc.Size.Y) * int64(p.format.Bytes())
		if bytes > mostPassBytes {
			d.fail(&p.declaration, "the passes so far take %d MiB, and the limit is %d: choose smaller formats, or %s", bytes>>20, mostPassBytes>>20, remedy)
		}
		name := d.textureName(p.name)
		target, sampler := d.f.NewTexture(name, desc), samplerFor(p.format, gpu.Clamp)
		targets, d.inputs[passBinding(i)], d.viewNames[i] = append(targets, target), graph.SampleWith(target, sampler), name
		if d.keepsLastFrame(i) {
			d.f.Clear(name+"-clear", target, graph.When(d.historyWasCleared(i)))
			d.inputs[lastFrameBinding(i)] = graph.SampleWith(d.f.LastFrame(name+"-before", target), sampler)
		}
	}
	return targets
}

// historyWasCleared returns a test that holds once after each clear, even if the pass did not run in that frame.
func (d *declarer) historyWasCleared(i int) func() bool {
	seen, history := &d.clearsSeen[i], d.f.History
	return func() bool {
		cleared := *seen != history.Clears
		*seen = history.Clears
		return cleared
	}
}

func (d *declarer) drawPass(i int, target graph.Texture) {
	p, cascades := &d.passes[i], d.f.Cascades
	if d.textureCount(i) > d.f.Adapter.MaxTextures() {
		d.fail(&p.declaration, "%s", d.tooManyTextures(i))
	}
	if !p.overShadowMap {
		d.f.FullscreenTo(d.viewNames[i], d.stages[i].shader, target, d.uses(i, target.Size(), 1))
		return
	}
	tile := cascades.Tile(0).Size()
	uses := []graph.Use{d.uses(i, tile, target.Size().X/tile.X), graph.Area(cascades.InUse), graph.When(d.isOutOfDate(d.dependenceOf(i)))}
	if !d.stages[i].binds(cascadesBinding) {
		uses = append(uses, cascades.Sample()) // the cascades are fitted only if their pass runs
	}
	d.f.FullscreenTo(d.viewNames[i], d.stages[i].shader, target, uses...)
}

// isOutOfDate returns a test of whether a shadow pass must be drawn in this frame.
func (d *declarer) isOutOfDate(on dependence) func() bool {
	type inputs struct {
		clears     int
		mapVersion uint64
	}
	var drawn inputs
	history, cascades := d.f.History, d.f.Cascades
	return func() bool {
		last := drawn
		drawn = inputs{history.Clears, cascades.Version()}
		return drawn != last || on == onEveryFrame || on == onViewpoint && history.StillFrames == 0
	}
}

func (d *declarer) drawEffect() graph.Texture {
	f, last, format := d.f, len(d.passes), gpu.RGBA16F
	if d.denoises() {
		format = gpu.RG16F // green keeps the NaNs out of the blur
	} else if d.Role() != render.AsPicture {
		format = gpu.R16F
	}
	if d.textureCount(last) > f.Adapter.MaxTextures() {
		f.Fail(CompileError{fmt.Errorf("%s:1: effect: %s", d.file, d.tooManyTextures(last))})
	}
	result := f.Fullscreen("shader", d.stages[last].shader, format, d.uses(last, f.Size(), 1))
	d.countNonFinite(last, result)
	if !d.denoises() {
		return result
	}
	denoised := passes.Denoise(f.Graph, "shader-denoised", f.Depth, result)
	return f.Fullscreen("shader-marked", shaders.Builtin("nonfinite.frag"), gpu.R16F, graph.Sample(result), graph.Sample(denoised))
}

// textureCount returns how many of a stage's bindings are not uniform blocks.
func (d *declarer) textureCount(i int) int {
	return len(d.stages[i].bindings) - 2 - int(oneIf(d.stages[i].binds(cascadesBinding)))
}

func (d *declarer) tooManyTextures(i int) string {
	return fmt.Sprintf("it reads %d textures, and %s allows %d: read some of them in another pass", d.textureCount(i), d.f.Adapter.Name, d.f.Adapter.MaxTextures())
}

// uses returns the bindings and constants of the i-th stage. It draws tiles of a size, with so many in a row.
func (d *declarer) uses(i int, size image.Point, columns int) graph.Use {
	shader, shot, history, ao := d.Shader, d.f.Shot, d.f.History, d.f.Builtin.AO
	d.inputs[valuesBinding] = graph.UniformFrom(func() valuesBlock {
		block := shader.values(shot, history, ao)
		block.Size, block.Columns = mgl32.Vec2{float32(size.X), float32(size.Y)}, int32(columns)
		return block
	})
	uses := []graph.Use{graph.Constants(gpu.Constants{
		int32(oneIf(d.Role() != render.AsPicture)), int32(oneIf(d.denoises())),
		int32(oneIf(i < len(d.passes) && d.passes[i].overShadowMap)), int32(shot.Light.Type), int32(oneIf(size != d.f.Size())),
	})}
	for _, binding := range d.stages[i].bindings {
		if use := d.inputs[binding]; use != nil {
			uses = append(uses, use)
		}
	}
	return graph.Uses(uses...)
}

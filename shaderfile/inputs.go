package shaderfile

import (
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/passes"
)

// mostLayers is the number of depth layers that <effect.glsl> has samplers for.
const mostLayers = 4

// The bindings of <effect.glsl> and <shadertoy.glsl>. Those of the file's textures and passes follow them.
const (
	cameraBinding = iota
	depthBinding
	valuesBinding
	colorBinding
	normalsBinding
	shadowBinding
	aoBinding
	cascadesBinding
	meshNormalsBinding = cascadesBinding + 3
	albedoBinding      = meshNormalsBinding + 1
	layersBinding      = albedoBinding + 1
	channelBinding     = layersBinding + mostLayers
)

func textureBinding(i int) int   { return channelBinding + 1 + i }
func passBinding(i int) int      { return textureBinding(mostTextures) + i }
func lastFrameBinding(i int) int { return passBinding(mostPasses) + i }

// valuesBlock is dl_Values in <effect.glsl>.
type valuesBlock struct {
	ViewToLastClip mgl32.Mat4
	Controls       [mostControls]mgl32.Vec4
	Frames         [2][4]int32
	Size           mgl32.Vec2
	Columns        int32
	AORadius       float32
}

// values returns all of the block that the passes share.
func (s *Shader) values(shot *passes.Shot, history *effects.History, ao *passes.AOSettings) valuesBlock {
	block := valuesBlock{
		ViewToLastClip: vectors.NarrowMatrix(viewToLastClip(shot, &history.Last)),
		Frames:         [2][4]int32{{int32(history.Frames), int32(history.StillFrames)}},
		AORadius:       float32(ao.RadiusIn(shot.Subject())),
	}
	for i, c := range s.own {
		block.Controls[i] = vectors.Narrow(c.value()).Vec4(0)
	}
	return block
}

// viewToLastClip follows a point back to where the scene's spin had it in the last frame.
func viewToLastClip(now, last *passes.Shot) mgl64.Mat4 {
	viewToScene := mgl64.Translate3D(now.Eye.Sub(now.Scene.Origin).Elem()).Mul4(mgl64.Mat3FromCols(now.Axes()).Mat4())
	unspin := now.Scene.Pose(last.Time).Mul4(now.Scene.Pose(now.Time).Transpose())
	return last.ToClip().Mul4(unspin).Mul4(viewToScene)
}

// readsAny reports whether any stage can reach one of the globals.
func (p *program) readsAny(names ...string) bool {
	return slices.ContainsFunc(p.stages, func(s stage) bool { return s.readsAny(names...) })
}

func (s *stage) readsAny(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return s.reads[name] })
}

// flagsRead returns the flags whose values reach the shader by its calls.
func (p *program) flagsRead() (flags []string) {
	for flag, globals := range map[string][]string{
		"time":            {"camera.time"},
		"light":           {"camera.toLight", "camera.light"},
		"ao-radius":       {"aoRadius"},
		"shadow-bias":     {"cascades.depthBias"},
		"shadow-sun-size": {"cascades.lightRadius"},
		"light-size":      {"cascades.lightRadius"},
	} {
		if p.readsAny(globals...) {
			flags = append(flags, flag)
		}
	}
	return flags
}

// keepsLastFrame reports whether any stage reads the last frame of the i-th pass.
func (p *program) keepsLastFrame(i int) bool { return p.readsAny(samplerName(lastFrameBinding(i))) }

func (s *stage) readsHistory() bool {
	return s.reads["dl_values.frames"] || slices.Max(s.bindings) >= lastFrameBinding(0)
}

// feedsEffect reports, for each pass, whether the effect function depends on it.
func (p *program) feedsEffect() []bool {
	feeds := make([]bool, len(p.passes))
	var visit func(s *stage)
	visit = func(s *stage) {
		for i := range feeds {
			if !feeds[i] && (s.binds(passBinding(i)) || s.binds(lastFrameBinding(i))) {
				feeds[i] = true
				visit(&p.stages[i])
			}
		}
	}
	visit(&p.stages[len(p.passes)])
	return feeds
}

// A dependence is the most changeable thing that a pass reads.
type dependence int

const (
	onShadowMap dependence = iota // or on controls and images
	onViewpoint                   // the camera or the light
	onEveryFrame
)

// dependenceOf returns that of the i-th pass, with all the passes that it reads.
func (p *program) dependenceOf(i int) (d dependence) {
	s := &p.stages[i]
	// The built-in AO may be refined over several frames.
	if s.readsHistory() || s.readsAny("camera.time", "dl_values.viewToLastClip", "dl_ao", "dl_color", "iChannel0") {
		return onEveryFrame
	}
	if !p.passes[i].overShadowMap {
		d = onViewpoint
	}
	for name := range s.reads {
		if strings.HasPrefix(name, "camera.") || slices.Contains([]string{"cascades.fromView", "cascades.fadeFrom", "cascades.end"}, name) {
			d = onViewpoint
		}
	}
	for earlier := range i {
		if s.binds(passBinding(earlier)) {
			d = max(d, p.dependenceOf(earlier))
		}
	}
	return d
}

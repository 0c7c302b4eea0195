package viewer

import (
	"image"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// picks act on the surface under the pointer, once its reading has come back.
type picks struct {
	// probing keeps the probe in the frame after the pointer first comes, so that
	// its coming and going does not rebuild the graph.
	probing bool
	act     func(render.Reading)
	texel   image.Point
	wait    int // frames until readings from before the pick have all arrived
}

var nowhere = image.Pt(-1, -1)

func (v *viewer) texelUnderPointer() image.Point {
	texel, ok := v.Renderer.TexelAt(image.Pt(int(v.pointer.at.X()), int(v.pointer.at.Y())))
	if !ok || !v.pointer.inside {
		return nowhere
	}
	return texel
}

// probeAt says what this frame should probe.
func (v *viewer) probeAt() scene.Optional[image.Point] {
	p := &v.picks
	p.probing = v.Session.Overlay == "full" && (p.probing || v.pointer.inside)
	switch {
	case p.act != nil:
		return scene.Given(p.texel)
	case p.probing:
		return scene.Given(v.texelUnderPointer())
	}
	return scene.Optional[image.Point]{}
}

func (v *viewer) pick(act func(render.Reading)) {
	if texel := v.texelUnderPointer(); texel != nowhere {
		v.picks.act, v.picks.texel, v.picks.wait = act, texel, gpu.FramesInFlight+2
	}
}

// click gives the surface under the pointer to the last effect that wants it.
func (v *viewer) click() {
	for _, e := range v.Renderer.Effects() {
		if e.Click != nil && e.IsOn() {
			v.pick(func(r render.Reading) { e.Click(r.Z, r.World) })
		}
	}
}

func (v *viewer) resolvePick() {
	p := &v.picks
	if p.act == nil {
		return
	}
	v.pace.wake()
	p.wait--
	if p.wait > 0 {
		return
	}
	if probe := &v.Renderer.Result().Probe; !probe.Patch.Empty() && probe.InScene && !probe.Background {
		p.act(probe.Reading)
	}
	p.act = nil
}

// pin adds a point to measure from. A third starts a new pair.
func (v *viewer) pin(r render.Reading) { v.Pins = append(v.Pins[:len(v.Pins)%2], r) }

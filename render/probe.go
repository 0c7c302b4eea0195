package render

import (
	"encoding/json"
	"fmt"
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// probeReach is how many texels a probe reads on each side of its own.
const probeReach = 5

// A Probe is the depth buffer around one pixel.
type Probe struct {
	Reading
	// Patch is the region that Around covers: the pixel and its neighbours.
	Patch  image.Rectangle
	stored [(2*probeReach + 1) * (2*probeReach + 1)]float64
	view   scene.View
	bits   int
	image  *scene.DepthImage
	// InScene is false for a shadow map, whose readings have no distance or position.
	InScene bool
}

// A Reading is all that the depth buffer says of one pixel, at its centre.
type Reading struct {
	X int `json:"x"`
	Y int `json:"y"`
	// Stored is the value in the buffer. Code is the integer that holds it: for a
	// float format, its bits.
	Stored float64 `json:"stored"`
	Code   uint32  `json:"code"`
	// Background says that nothing was drawn here. All the fields below are then zero.
	Background bool `json:"background"`
	// Z is along the view axis and Distance along the ray, in model units.
	Z        float64 `json:"z"`
	Distance float64 `json:"distance"`
	// World is in the model's own coordinates.
	World mgl64.Vec3 `json:"world"`
	// Step is the smallest change in Z that the format can tell apart here.
	Step float64 `json:"step"`
	// File is what a depth image's file holds here, even at a pixel that is not valid.
	File FileValue `json:"file_value,omitzero"`
	// Texel is what the view's texture holds here, if the view is neither depth nor the lit scene.
	Texel Texel `json:"texel,omitzero"`
}

// A Texel is the channels of one texel of a named texture.
type Texel struct {
	Texture  string
	X, Y     int
	Channels int
	Values   [4]float64
}

// MarshalJSON writes only the channels that the texture has.
func (t Texel) MarshalJSON() ([]byte, error) {
	values := make([]any, t.Channels)
	for i := range values {
		values[i] = jsonNumber(t.Values[i])
	}
	return json.Marshal(map[string]any{"texture": t.Texture, "x": t.X, "y": t.Y, "values": values})
}

// jsonNumber returns a number or, since JSON has none for them, NaN and infinity as text.
func jsonNumber(value float64) any {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Sprint(value)
	}
	return value
}

// TexelAt returns what to probe for a pixel of the prepared picture: the texel
// that the view shows there, or the scene's own pixel where the view leaves it bare.
func (r *Renderer) TexelAt(pixel image.Point) (texel image.Point, ok bool) {
	c := r.frame
	if c == nil {
		return image.Point{}, false
	}
	if at := c.result.Placement; pixel.In(at.Area) {
		return at.TexelAt(pixel, c.probeDepth.Texture.Size()), true
	}
	return pixel, c.probeDepth.Shot == &r.shot && pixel.In(image.Rectangle{Max: c.request.Size})
}

// checkProbe refuses a pixel that is not there. In a window that is just the pointer being elsewhere.
func (c *compiled) checkProbe(request *Request) error {
	at, size := request.Probe.Value, c.probeDepth.Texture.Size()
	if request.WindowFormat == 0 && request.Probe.Given && !at.In(image.Rectangle{Max: size}) {
		return refuse("--probe %d,%d is outside the %dx%d picture: pixels count from 0,0 at the top left", at.X, at.Y, size.X, size.Y)
	}
	return nil
}

func (b *builder) declareProbe() {
	c, r := b.compiled, b.r
	c.probeDepth = b.Depth
	if other, ok := b.otherDepth(c.view.Texture); ok {
		c.probeDepth = other
	}
	if !c.request.Probe.Given {
		return
	}
	patch := func() image.Rectangle {
		at := r.request.Probe.Value
		if !at.In(image.Rectangle{Max: c.probeDepth.Texture.Size()}) {
			c.result.Probe = Probe{}
			return image.Rectangle{}
		}
		return image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}.Inset(-probeReach)
	}
	b.Download("read-probe", c.probeDepth.Texture, func(t graph.Texels) {
		frame, p := &c.drawn[t.Slot], &c.result.Probe
		*p = Probe{Patch: t.Region, view: frame.probeView, image: c.facts.scene.Image, bits: t.Format.DepthBits(), InScene: c.probeDepth.Shot == &r.shot}
		for i := range t.Region.Dx() * t.Region.Dy() {
			p.stored[i] = t.Format.Value(t.Data, i, 0)
		}
		p.Reading = p.Around(frame.probeAt)
		p.addFileValue(&p.Reading)
	}, graph.Area(patch))
	if t := c.view.Texture; t != (graph.Texture{}) && t.Format().DepthBits() == 0 && t.Samples() == 1 && !t.IsImported() {
		b.declareTexelProbe(t)
	}
}

// declareTexelProbe reads the texel of a colour texture that lies over the probed pixel.
func (b *builder) declareTexelProbe(t graph.Texture) {
	c, r := b.compiled, b.r
	over := passes.Placement{Box: image.Rectangle{Max: c.probeDepth.Texture.Size()}}
	b.Download("read-texel", t, func(got graph.Texels) {
		at := got.Region.Min
		texel := Texel{Texture: t.Name(), X: at.X, Y: at.Y, Channels: got.Format.Channels()}
		for i := range texel.Channels {
			texel.Values[i] = got.At(at.X, at.Y, i)
		}
		c.result.Probe.Texel = texel
	}, graph.Area(func() image.Rectangle {
		at := over.TexelAt(r.request.Probe.Value, t.Size())
		return image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
	}))
}

// Around returns the reading at a pixel of the Patch.
func (p *Probe) Around(at image.Point) Reading {
	in := at.Sub(p.Patch.Min)
	stored := p.stored[in.Y*p.Patch.Dx()+in.X]
	reading := Reading{X: at.X, Y: at.Y, Stored: stored, Background: stored == p.view.Background()}
	reading.Code = math.Float32bits(float32(stored))
	if p.bits < 32 {
		reading.Code = uint32(math.Round(stored * float64(int(1)<<p.bits-1)))
	}
	if reading.Background {
		return reading
	}
	reading.Z = p.view.Z(stored)
	reading.Step = p.view.Step(reading.Z, p.bits)
	if x, y := float64(at.X)+0.5, float64(at.Y)+0.5; p.InScene {
		reading.Distance, reading.World = p.view.Distance(x, y, reading.Z), p.view.Point(x, y, reading.Z)
	}
	return reading
}

package render

import (
	"encoding/binary"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

// mapNames returns the maps that a request asks for, by Maps or by a field of their own.
func (q *Request) mapNames() []string {
	names := strings.FieldsFunc(q.Maps, func(r rune) bool { return r == ',' || r == ' ' })
	for name, wanted := range map[string]bool{effects.Depth: q.Depth, effects.Normals: q.Normals, effects.Shadow: q.Shadow, effects.AO: q.AO} {
		if wanted {
			names = append(names, name)
		}
	}
	return names
}

func (b *builder) declareDownloads() {
	wanted := b.request.mapNames()
	for _, name := range wanted {
		if _, known := b.r.Map(name); !known {
			b.Fail(refuse("no effect has a map called %q", name))
		}
	}
	for _, m := range b.list.maps {
		alongRay := m.Name == effects.Depth && b.request.Distance
		if asItIs := slices.Contains(wanted, m.Name); asItIs || alongRay {
			b.downloadMap(m, asItIs, alongRay)
		}
	}
	b.declareProbe()
}

// downloadMap reads a map back. The depth map can also give the distance along each ray.
func (b *builder) downloadMap(m effects.Map, asItIs, alongRay bool) {
	texture, result, drawn := b.Map(m.Name), &b.result, &b.drawn
	if texture.Format().Channels() < m.Kind.Channels() {
		b.Fail(fmt.Errorf("the map %q is %s, but its kind has %d channels: choose a wider format", m.Name, texture.Format(), m.Kind.Channels()))
	}
	b.Download("read-"+m.Name, texture, func(t graph.Texels) {
		var values scene.Map
		view := &drawn[t.Slot].view
		if alongRay {
			values = depthMap(t, view, true)
			result.Distance = values
		}
		if asItIs {
			values = decodeMap(t, m.Kind, view)
			result.setMap(m.Name, values)
		}
		if m.Name == effects.Depth {
			result.noteDepths(values.Values)
			result.noteEmpty(!slices.ContainsFunc(values.Values, func(z float32) bool { return z != 0 }))
		}
	})
}

func decodeMap(t graph.Texels, kind scene.MapKind, view *scene.View) scene.Map {
	switch {
	case t.Format.DepthBits() > 0:
		return depthMap(t, view, false)
	case kind == scene.DirectionMap:
		return directionMap(t)
	case kind == scene.FractionMap:
		return fractionMap(t)
	}
	m := newMap(t, kind.Channels())
	for i := range m.Values {
		m.Values[i] = float32(t.Format.Value(t.Data, i/m.Channels, i%m.Channels))
	}
	return m
}

func (b *builder) downloadPicture() {
	result, wanted := &b.result, !b.request.DrawOnly
	b.Download("read-picture", b.picture, func(t graph.Texels) {
		result.Picture = &image.RGBA{Pix: slices.Clone(t.Data), Stride: 4 * t.Region.Dx(), Rect: t.Region}
	}, graph.When(func() bool { return wanted }))
}

func newMap(t graph.Texels, channels int) scene.Map {
	size := t.Region.Size()
	return scene.Map{Width: size.X, Height: size.Y, Channels: channels, Values: make([]float32, size.X*size.Y*channels)}
}

// depthMap converts in float64, so that a map has no error but the buffer's own.
func depthMap(stored graph.Texels, view *scene.View, alongRay bool) scene.Map {
	m, background, linear, isFloat := newMap(stored, 1), view.Background(), view.Linearizer(), stored.Format.DepthBits() == 32
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	for i := range m.Values {
		var value float64
		if isFloat { // the usual case, at a fifth of the cost
			value = float64(math.Float32frombits(binary.NativeEndian.Uint32(stored.Data[4*i:])))
		} else {
			value = stored.Format.Value(stored.Data, i, 0)
		}
		if value == background {
			continue
		}
		z := linear.Z(value)
		if alongRay && view.Ortho == 0 {
			x, y := (float64(i%m.Width)+0.5-cx)/fx, (float64(i/m.Width)+0.5-cy)/fy
			z *= math.Sqrt(1 + x*x + y*y)
		}
		m.Values[i] = float32(z)
	}
	return m
}

// directionMap restores the unit length that half floats round away.
func directionMap(t graph.Texels) scene.Map {
	m := newMap(t, 3)
	for i := range m.Width * m.Height {
		x, y, z := t.Format.Value(t.Data, i, 0), t.Format.Value(t.Data, i, 1), t.Format.Value(t.Data, i, 2)
		if length := math.Sqrt(x*x + y*y + z*z); length > 0 {
			m.Values[3*i], m.Values[3*i+1], m.Values[3*i+2] = float32(x/length), float32(y/length), float32(z/length)
		}
	}
	return m
}

// fractionMap keeps the red channel within 0…1. Only a user's pass can make a NaN, which becomes 1.
func fractionMap(t graph.Texels) scene.Map {
	m := newMap(t, 1)
	for i := range m.Values {
		m.Values[i] = 1
		if value := t.Format.Value(t.Data, i, 0); value < 1 {
			m.Values[i] = float32(max(value, 0))
		}
	}
	return m
}

package render

import (
	"image"
	"math"
	"slices"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

func (b *builder) declareDownloads() {
	request, result, drawn := b.request, &b.result, &b.drawn
	if request.Depth || request.Distance {
		b.Download("read-depth", b.Depth.Texture, func(stored graph.Texels) {
			view := &drawn[stored.Slot].view
			if request.Depth {
				result.Depth = depthMap(stored, view, false)
			}
			if request.Distance {
				result.Distance = depthMap(stored, view, true)
			}
			covered := func(z float32) bool { return z != 0 }
			result.noteEmpty(!slices.ContainsFunc(result.Depth.Values, covered) && !slices.ContainsFunc(result.Distance.Values, covered))
		})
	}
	if request.Normals {
		b.Download("read-normals", b.Normals, func(t graph.Texels) { result.Normals = normalMap(t) })
	}
	if request.Shadow {
		b.Download("read-shadow", b.Shadow, func(t graph.Texels) { result.Shadow = shareMap(t) })
	}
	if request.AO {
		b.Download("read-ao", b.AO, func(t graph.Texels) { result.AO = shareMap(t) })
	}
	b.declareProbe()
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
	m, background := newMap(stored, 1), view.Background()
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	for i := range m.Values {
		value := stored.Format.Value(stored.Data, i, 0)
		if value == background {
			continue
		}
		z := view.Z(value)
		if alongRay && view.Ortho == 0 {
			x, y := (float64(i%m.Width)+0.5-cx)/fx, (float64(i/m.Width)+0.5-cy)/fy
			z *= math.Sqrt(1 + x*x + y*y)
		}
		m.Values[i] = float32(z)
	}
	return m
}

// normalMap restores the unit length that half floats round away.
func normalMap(t graph.Texels) scene.Map {
	m := newMap(t, 3)
	for i := range m.Width * m.Height {
		x, y, z := t.Format.Value(t.Data, i, 0), t.Format.Value(t.Data, i, 1), t.Format.Value(t.Data, i, 2)
		if length := math.Sqrt(x*x + y*y + z*z); length > 0 {
			m.Values[3*i], m.Values[3*i+1], m.Values[3*i+2] = float32(x/length), float32(y/length), float32(z/length)
		}
	}
	return m
}

// shareMap keeps the red channel within 0…1. Only a user's pass can make a NaN, which becomes 1.
func shareMap(t graph.Texels) scene.Map {
	m := newMap(t, 1)
	for i := range m.Values {
		m.Values[i] = 1
		if value := t.Format.Value(t.Data, i, 0); value < 1 {
			m.Values[i] = float32(max(value, 0))
		}
	}
	return m
}

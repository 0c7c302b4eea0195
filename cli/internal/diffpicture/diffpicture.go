// Package diffpicture draws two depth images and their signed difference side by side, with legends.
package diffpicture

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/passes"
)

// narrowestPanel leaves room for a legend. A smaller image is enlarged by a whole factor.
const narrowestPanel = 320

var (
	invalidColor = color.RGBA{40, 40, 40, 255}
	onlyAColor   = color.RGBA{255, 200, 0, 255}
	onlyBColor   = color.RGBA{0, 170, 90, 255}
)

// A panel is one of the three pictures.
type panel struct {
	title string
	// pixel returns the colour of the image's i-th pixel.
	pixel func(i int) color.RGBA
	// bar returns the legend's colour from 0, for low, to 1, for high.
	bar       func(place float64) color.RGBA
	low, high float64
	keys      []key
}

// A key explains a colour that is not on the bar.
type key struct {
	color color.RGBA
	text  string
}

// Draw returns A, after the difference's alignment, then B on the same scale, and then A − B.
func Draw(a, b *depthfile.Depth, d depthfile.Difference) (*image.RGBA, error) {
	size := image.Pt(a.Image.Width, a.Image.Height)
	enlarge := max(min((narrowestPanel+size.X-1)/size.X, 2*narrowestPanel/size.Y), 1)
	layout, err := newLayout(size.Mul(enlarge))
	if err != nil {
		return nil, err
	}
	picture := image.NewRGBA(image.Rectangle{Max: layout.size(3)})
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	for i, p := range panels(a, b, d) {
		area := layout.imageArea(i)
		for y := range area.Dy() {
			for x := range area.Dx() {
				picture.SetRGBA(area.Min.X+x, area.Min.Y+y, p.pixel(y/enlarge*size.X+x/enlarge))
			}
		}
		layout.label(picture, i, &p)
	}
	return picture, nil
}

func panels(a, b *depthfile.Depth, d depthfile.Difference) [3]panel {
	zA, zB := a.Surface.Z, b.Surface.Z
	aligned := func(z float64) float64 { return d.Scale*z + d.Shift }
	ends := []float64{aligned(a.Surface.Range[0]), aligned(a.Surface.Range[1]), b.Surface.Range[0], b.Surface.Range[1]}
	scale := passes.Scale{Colormap: "viridis", Low: slices.Min(ends), High: slices.Max(ends)}
	if scale.Low == scale.High {
		scale.Low, scale.High = 0.99*scale.Low, 1.01*scale.High
	}
	depthPanel := func(title string, depths []float32, convert func(float64) float64) panel {
		p := panel{title: title, low: scale.Low, high: scale.High, keys: []key{{invalidColor, "not valid"}}}
		p.bar = func(place float64) color.RGBA { return opaque(scale.ColorAt(place)) }
		p.pixel = func(i int) color.RGBA {
			if depths[i] == 0 {
				return invalidColor
			}
			return p.bar(scale.Place(convert(float64(depths[i]))))
		}
		return p
	}
	titleA := "A: z of "
	if d.Scale != 1 || d.Shift != 0 {
		titleA = "A, aligned: z of "
	}

	errorAt := func(i int) float64 { return aligned(float64(zA[i])) - float64(zB[i]) }
	limit := errorLimit(zA, zB, errorAt, d.Max)
	errorPanel := panel{title: "A − B: blue where A is nearer", bar: diverging, low: -limit, high: limit,
		keys: []key{{onlyAColor, "only A"}, {onlyBColor, "only B"}, {invalidColor, "neither"}}}
	errorPanel.pixel = func(i int) color.RGBA {
		switch inA, inB := zA[i] > 0, zB[i] > 0; {
		case inA && inB:
			return diverging(0.5 + 0.5*errorAt(i)/limit)
		case inA:
			return onlyAColor
		case inB:
			return onlyBColor
		}
		return invalidColor
	}
	return [3]panel{
		depthPanel(titleA+fileName(a), zA, aligned),
		depthPanel("B: z of "+fileName(b), zB, func(z float64) float64 { return z }),
		errorPanel,
	}
}

// errorLimit returns the error at the ends of the scale. It leaves out the worst
// 1%, which lie along edges and would wash out all the rest.
func errorLimit(zA, zB []float32, errorAt func(int) float64, worst float64) float64 {
	const sampleSize = 1 << 16
	var sample []float64
	for i := 0; i < len(zA); i += len(zA)/sampleSize | 1 {
		if zA[i] > 0 && zB[i] > 0 {
			sample = append(sample, math.Abs(errorAt(i)))
		}
	}
	slices.Sort(sample)
	switch {
	case worst == 0:
		return 1
	case len(sample) == 0 || sample[len(sample)*99/100] == 0:
		return worst
	}
	return sample[len(sample)*99/100]
}

// diverging runs from blue at 0, through a near white, to red at 1.
func diverging(place float64) color.RGBA {
	middle, end := mgl32.Vec3{0.96, 0.96, 0.96}, mgl32.Vec3{0.75, 0.05, 0.1}
	if place < 0.5 {
		end = mgl32.Vec3{0.1, 0.3, 0.8}
	}
	return opaque(middle.Add(end.Sub(middle).Mul(float32(min(math.Abs(2*place-1), 1)))))
}

func opaque(c mgl32.Vec3) color.RGBA {
	return color.RGBA{uint8(255*c[0] + 0.5), uint8(255*c[1] + 0.5), uint8(255*c[2] + 0.5), 255}
}

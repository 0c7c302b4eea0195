package check

import (
	"context"
	"image"
	"image/color"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A reader draws a frame and returns its result: one map, or one for each sample.
type reader func(ctx context.Context, r *render.Renderer) ([]scene.Map, error)

// exported reads a map as --NAME-out does.
func exported(name string) reader {
	return func(ctx context.Context, r *render.Renderer) ([]scene.Map, error) {
		result, err := r.RenderContext(ctx, render.Request{Size: size, Maps: name})
		return []scene.Map{result.Map(name)}, err
	}
}

// shownDepth reads z off the grey picture by its legend, for each sample in turn.
// Exports never see the samples: they come from a pass that has one, at each pixel's centre.
func shownDepth(ctx context.Context, r *render.Renderer) (samples []scene.Map, err error) {
	picture := &r.Settings.Picture
	picture.Background = scene.Given(mgl64.Vec3{1, 0, 0})
	for picture.Sample = range r.Settings.Depth.Samples {
		result, err := r.RenderContext(ctx, render.Request{Size: size, Picture: true, Legend: true})
		if err != nil {
			return nil, err
		}
		samples = append(samples, mapOf(result.Picture, func(c color.RGBA) float64 {
			if c.R != c.G {
				return 0
			}
			return result.Scale.Low + float64(c.R)/255*(result.Scale.High-result.Scale.Low)
		}))
	}
	return samples, nil
}

// shownCoverage reads the share of each pixel that the black stage covers off the lit picture.
func shownCoverage(ctx context.Context, r *render.Renderer) ([]scene.Map, error) {
	r.Settings.Picture.View = scene.Given("color")
	result, err := r.RenderContext(ctx, render.Request{Size: size, Picture: true})
	if err != nil {
		return nil, err
	}
	background := decodeSRGB(result.Picture.RGBAAt(0, 0).R)
	return []scene.Map{mapOf(result.Picture, func(c color.RGBA) float64 { return 1 - decodeSRGB(c.R)/background })}, nil
}

func decodeSRGB(code uint8) float64 {
	encoded := float64(code) / 255
	if encoded <= 0.04045 {
		return encoded / 12.92
	}
	return math.Pow((encoded+0.055)/1.055, 2.4)
}

func mapOf(picture *image.RGBA, value func(color.RGBA) float64) scene.Map {
	m := filled(0)
	for i := range m.Values {
		m.Values[i] = float32(value(picture.RGBAAt(i%size.X, i/size.X)))
	}
	return m
}

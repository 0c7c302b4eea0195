package passes

import (
	"errors"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

// An AOMethod is a way to estimate ambient occlusion.
type AOMethod int32

// The methods.
const (
	GTAO        AOMethod = iota // search slices of the hemisphere
	ClassicSSAO                 // test 64 points in the hemisphere
	AOFromSlabs                 // test rays against depth maps of the whole scene, with [SlabAO]
)

// An AOQuality says how many depths [GTAO] reads for each pixel.
type AOQuality int32

// The qualities.
const (
	LowAO AOQuality = iota
	MediumAO
	HighAO
	UltraAO
)

// gtaoEffort gives each quality's slices, and its steps along each half of a slice.
// Steps come first, because the denoiser pools 16 pixels' slices.
var gtaoEffort = [...]struct{ slices, steps int32 }{
	LowAO: {1, 2}, MediumAO: {1, 3}, HighAO: {2, 6}, UltraAO: {4, 10},
}

// AOSettings control [AO].
type AOSettings struct {
	On        bool                    `flag:"ao" label:"Ambient occlusion" help:"darken the sky's light where nearby surfaces block it"`
	Radius    scene.Optional[float64] `flag:"ao-radius" units:"model" placeholder:"R" above:"0" help:"how far away a surface can occlude, in model units; auto is 4% of the diagonal of the scene, or of the main things on a wide ground"`
	Method    AOMethod                `flag:"ao-method" choices:"gtao,classic,slabs" help:"gtao searches slices of the hemisphere, and classic tests 64 points in it; slabs draws the scene from many sides, so that hidden surfaces occlude too"`
	Quality   AOQuality               `flag:"ao-quality" needs:"--ao-method=gtao" choices:"low,medium,high,ultra" help:"how many depths gtao reads for each pixel: 4, 6, 24 or 80"`
	Thickness float64                 `flag:"ao-thickness" needs:"--ao-method=gtao" placeholder:"RADII" above:"0" max:"100" slider:"0.05,2" help:"how far gtao takes a thing to extend behind what is seen of it; lower it for railings and leaves"`
	Half      bool                    `flag:"ao-half" label:"Half resolution" help:"work on a quarter of the pixels, and fill in the rest along surfaces"`
	Denoise   bool                    `flag:"ao-denoise" help:"blur the noise away, along surfaces and not across them"`
}

// DefaultAOSettings returns settings that suit any model.
func DefaultAOSettings() AOSettings {
	// Buildings do best with a thickness near 0.5, and solid objects with one above 1.
	return AOSettings{Quality: MediumAO, Thickness: 0.8, Denoise: true}
}

// RadiusIn returns the radius for a scene whose [Shot.Subject] is the given box.
func (s *AOSettings) RadiusIn(bounds scene.Box) float64 { return s.Radius.Or(0.08 * bounds.Radius()) }

type gtaoBlock struct{ Radius, Thickness float32 }

type classicBlock struct {
	Points [64]mgl32.Vec4
	Radius float32
}

// AO estimates the cosine-weighted share of each surface's hemisphere that is free
// within the radius: 1 where it is open, and for the background. The result is named "ao".
func AO(g *graph.Graph, depth Depth, normals graph.Texture, settings *AOSettings) graph.Texture {
	if settings.Method == AOFromSlabs {
		g.Fail(errors.New("AO from slabs needs the scene's meshes: call SlabAO"))
	}
	radius := func() float32 { return float32(min(settings.RadiusIn(depth.Shot.Subject()), farthest)) }
	return estimateAO(g, depth, normals, settings, plainDenoiser, func(cells cellGrid, name string) graph.Texture {
		if settings.Method == ClassicSSAO {
			points := hemispherePoints()
			return cells.draw(g, name, "ssao.frag", gpu.R16F, gpu.Constants{}, graph.Sample(normals),
				graph.UniformFrom(func() classicBlock { return classicBlock{points, radius()} }))
		}
		effort := gtaoEffort[settings.Quality]
		return cells.draw(g, name, "gtao.frag", gpu.R16F, gpu.Constants{2: effort.slices, 3: effort.steps}, graph.Sample(normals),
			graph.UniformFrom(func() gtaoBlock { return gtaoBlock{radius(), float32(settings.Thickness)} }))
	})
}

// estimateAO declares what every method shares. The method draws a noisy estimate
// for each cell, which is then denoised and brought to full size as the settings say.
func estimateAO(g *graph.Graph, depth Depth, normals graph.Texture, settings *AOSettings, blur denoiser,
	method func(cells cellGrid, name string) graph.Texture,
) graph.Texture {
	cells, name := cellGrid{depth, 1}, "ao"
	if settings.Half {
		cells.stride, name = 2, "ao-half"
	}
	var ao graph.Texture
	if settings.Denoise {
		ao = blur.draw(g, name, cells, method(cells, "ao-noisy"))
	} else {
		ao = method(cells, name)
	}
	if settings.Half {
		ao = cellGrid{depth, 1}.draw(g, "ao", "upsample.frag", gpu.R16F, gpu.Constants{}, graph.Sample(normals), graph.Sample(ao))
	}
	return ao
}

// hemispherePoints returns the classic method's kernel, in the unit hemisphere about +z.
func hemispherePoints() (points [64]mgl32.Vec4) {
	for i := range points {
		// An even spiral on the disc, lifted to the hemisphere, is cosine-distributed.
		area := (float64(i) + 0.5) / float64(len(points))
		sin, cos := math.Sincos(float64(i) * 2 * math.Pi / math.Phi)
		// Lengths that crowd outwards match ray tracing better than the usual ones, which crowd inwards.
		_, share := math.Modf(float64(i) * math.Sqrt2)
		length := 0.1 + 0.9*math.Sqrt(share)
		points[i] = vec4(cos*math.Sqrt(area), sin*math.Sqrt(area), math.Sqrt(1-area), 0).Mul(float32(length))
	}
	return points
}

package render_test

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// square is a mesh with the given half sides, about a centre.
func square(center, u, v mgl32.Vec3) scene.Instance {
	corners := []mgl32.Vec3{center.Sub(u).Sub(v), center.Add(u).Sub(v), center.Add(u).Add(v), center.Sub(u).Add(v)}
	return scene.Instance{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{Positions: corners, Indices: []uint32{0, 1, 2, 0, 2, 3}}}
}

func randomDirection(random *rand.Rand) mgl64.Vec3 {
	return mgl64.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Normalize()
}

// nestedSquares has squares of every size from unit up to a thousand times that, each about as far from zero as it is wide.
func nestedSquares(random *rand.Rand, unit float64) *scene.Scene {
	s := &scene.Scene{}
	for i := range 24 {
		size := unit * math.Pow(1000, float64(i)/23)
		at := func(length float64) mgl32.Vec3 {
			v := randomDirection(random).Mul(length)
			return mgl32.Vec3{float32(v[0]), float32(v[1]), float32(v[2])}
		}
		s.Instances = append(s.Instances, square(at(2*size), at(size), at(size)))
	}
	return s
}

func TestAutomaticPlanesCutNothingOffInRandomViews(t *testing.T) {
	random, size := rand.New(rand.NewPCG(11, 1)), image.Pt(48, 36)
	r := newRenderer(t, builtin(t, "cube"))
	for _, unit := range []float64{1e-4, 0.03, 1, 500} {
		s := nestedSquares(random, unit)
		mustSetScene(t, r, s)
		tracer := newTracer(t, s, 0)
		for range 30 {
			distance := unit * math.Pow(5000, random.Float64()) // from among the smallest squares to outside them all
			eye := randomDirection(random).Mul(distance)
			r.Settings.Camera = scene.Framing{
				Eye: scene.Given(eye), Target: scene.Given(randomDirection(random).Mul(distance / 2)),
				Ortho: scene.Optional[float64]{Value: 2 * distance, Given: random.IntN(5) == 0},
			}
			r.Settings.Camera.Far = scene.Optional[float64]{Value: math.Inf(1), Given: !r.Settings.Camera.Ortho.Given && random.IntN(3) == 0}
			r.Settings.Depth.ReverseZ, r.Settings.Depth.Samples = random.IntN(2) == 0, 1+3*random.IntN(2)
			result := mustRender(t, r, render.Request{Size: size, Depth: true})

			// The tracer gets planes of its own, which are sure to cut nothing.
			open := result.Shot.View
			open.Near, open.Far = 1e-6*unit, 1e6*unit
			want, err := tracer.Depth(t.Context(), open)
			if err != nil {
				t.Fatal(err)
			}
			wrong, allowed := 0, gputest.Tolerance(1e-3, 16e-3, gputest.CoarseVertices)
			for i, z := range want.Values {
				if math.Abs(float64(result.Depth.Values[i]-z)) > allowed*float64(z) {
					wrong++
				}
			}
			// A pixel on an edge, or on a square that is seen edge-on, may go either way.
			if wrong*50 > len(want.Values) && result.PrecisionWarning() == "" {
				t.Errorf("unit %g: %d pixels are wrong from %+v", unit, wrong, result.Shot.View)
			}
		}
	}
}

func TestANearThingAndAFarWallOnAWideGround(t *testing.T) {
	x, y, z := mgl32.Vec3{1, 0, 0}, mgl32.Vec3{0, 1, 0}, mgl32.Vec3{0, 0, 1}
	r := newRenderer(t, &scene.Scene{Instances: []scene.Instance{
		square(mgl32.Vec3{}, x.Mul(300), z.Mul(300)),
		square(mgl32.Vec3{0, 1, -0.04}, x.Mul(0.004), y.Mul(0.004)),
		square(mgl32.Vec3{0, 2, -7}, x.Mul(9), y.Mul(2)),
	}})
	r.Settings.Camera = scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 1, 0}), Target: scene.Given(mgl64.Vec3{0, 1, -1})}
	depths := func(flags string) (result render.Result, got []float64) {
		camera := r.Settings.Camera
		setFlags(t, r, flags)
		r.Settings.Camera = r.Settings.Camera.Or(camera)
		result = mustRender(t, r, render.Request{Size: image.Pt(40, 40), Depth: true})
		return result, []float64{float64(result.Depth.At(20, 20, 0)), float64(result.Depth.At(3, 18, 0))}
	}
	near := func(a, b float64) bool { return math.Abs(a/b-1) < 1e-3 }
	for _, flags := range []string{"reverse-z=false", "reverse-z=true", "msaa=4"} {
		if result, got := depths(flags); !slices.EqualFunc(got, []float64{0.04, 7}, near) || result.PrecisionWarning() != "" {
			t.Errorf("%s: z is %v. %s", flags, got, result.PrecisionWarning())
		}
	}
	if result, _ := depths("depth-format=d16"); !strings.Contains(result.PrecisionWarning(), "--depth-format d32") {
		t.Errorf("d16 gets the warning %q", result.PrecisionWarning())
	}
	if _, got := depths("near=1"); !near(got[0], 7) {
		t.Errorf("a near plane that was given is not obeyed: z is %v", got)
	}
}

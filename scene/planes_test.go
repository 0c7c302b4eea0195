package scene

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/internal/vectors"
)

// squareAndGround has a square of side 0.4 about 0,1,0, on a ground 2,000 wide.
func squareAndGround() *Scene {
	square, s := &Mesh{}, &Scene{}
	square.addSquare(0)
	newSite(s).at(0, 1, 0).scaled(0.4).put(square)
	newSite(s).tipped(90).scaled(2000).put(square)
	return s
}

// cloud returns points that fill a cube of side 2 in no order.
func cloud(count int, shape Shape) *Scene {
	random, mesh := rand.New(rand.NewPCG(1, 2)), &Mesh{Shape: shape}
	within := func(reach float32) mgl32.Vec3 {
		return mgl32.Vec3{random.Float32() - 0.5, random.Float32() - 0.5, random.Float32() - 0.5}.Mul(2 * reach)
	}
	for range count {
		center := within(1)
		for range mesh.cornersEach() {
			mesh.Positions = append(mesh.Positions, center.Add(within(0.002)))
		}
	}
	return &Scene{Instances: []Instance{{mesh, mgl32.Ident4()}}}
}

func looking(eye, target mgl64.Vec3) Framing { return Framing{Eye: Given(eye), Target: Given(target)} }

func framed(t rapid.TB, e *Extent, f Framing) View {
	t.Helper()
	camera, err := e.Frame(f, 1.5)
	if err != nil {
		t.Fatal(err)
	}
	return View{Camera: camera, Width: 96, Height: 64}
}

func TestPlanesThatCutNothingStayAsTheyAre(t *testing.T) {
	for _, name := range BuiltinNames() {
		s, _ := Builtin(name)
		extent := s.Extent()
		view := framed(t, extent, s.Framing)
		if fitted, _ := extent.FitPlanes(view, s.Framing, 32, 7); fitted != view {
			t.Errorf("%s: the planes moved from %g…%g to %g…%g", name, view.Near, view.Far, fitted.Near, fitted.Far)
		}
	}
}

func TestPlanesMoveOnlyIfLeftOpen(t *testing.T) {
	extent, f := squareAndGround().Extent(), looking(mgl64.Vec3{0, 1, 1}, mgl64.Vec3{0, 1, 0})
	fitted, seen := extent.FitPlanes(framed(t, extent, f), f, 32, 0)
	wantNear(t, "the nearest z", seen.Near, 1, 0.01)
	wantNear(t, "the farthest z", seen.Far, 1001, 10)
	wantNear(t, "the near plane", fitted.Near, 0.9, 0.09)

	f.Near = Given(1.5)
	fitted, _ = extent.FitPlanes(framed(t, extent, f), f, 16, 0)
	wantNear(t, "a given near plane", fitted.Near, 1.5, 0)

	f.Near, f.Far = Optional[float64]{}, Given(5000.0)
	fitted, _ = extent.FitPlanes(framed(t, extent, f), f, 16, 0)
	wantNear(t, "a given far plane", fitted.Far, 5000, 0)
}

// What the eye itself touches covers no pixel, and must not draw the near plane to zero.
func TestWhatIsAtTheEyeDoesNotCount(t *testing.T) {
	s := squareAndGround()
	square := s.Instances[0].Mesh
	newSite(s).at(0, 0.9, 0).within(mgl32.Mat4{0: 9, 6: 9, 9: 1, 15: 1}).put(square) // a table top
	newSite(s).put(&Mesh{Shape: Points, Positions: []mgl32.Vec3{{0, 0.9, 1}}})
	extent, f := s.Extent(), looking(mgl64.Vec3{0, 0.9, 1}, mgl64.Vec3{0, 0.8, 0})
	fitted, _ := extent.FitPlanes(framed(t, extent, f), f, 32, 0)
	wantNear(t, "the near plane", fitted.Near, 0.9, 0.09)
}

func TestPlanesFollowASpinningScene(t *testing.T) {
	s := squareAndGround()
	s.Spin = mgl64.Vec3{0, 1, 0}
	extent, f := s.Extent(), looking(mgl64.Vec3{0, 1, 1}, mgl64.Vec3{0, 1, 0})
	_, seen := extent.FitPlanes(framed(t, extent, f), f, 32, math.Pi/6)
	wantNear(t, "the nearest z", seen.Near, 1-0.2*math.Sin(math.Pi/6), 0.01)
}

func TestTheSearchAgreesWithEveryPoint(t *testing.T) {
	s := cloud(3000, Points)
	for i := range 40 { // enough instances for their own tree to split
		newSite(s).at(float32(i)/4, 0, 0).turned(float32(i)).scaled(0.1).put(cloud(50, Points).Instances[0].Mesh)
	}
	extent := s.Extent()
	property.Check(t, func(t *rapid.T) {
		eye := vector(t, "eye", 1)
		f := looking(eye, eye.Add(direction(t, "ahead")))
		view := framed(t, extent, f)
		view.Near, view.Far = 50, 60 // beyond everything
		_, seen := extent.FitPlanes(view, f, 32, 0)

		view.Near, view.Far = 1e-9, 60
		want, toView := Span{Near: math.Inf(1)}, view.ViewMatrix(mgl64.Vec3{})
		toClip := view.Projection().Mul4(toView)
		for _, instance := range s.Instances {
			for _, p := range instance.Mesh.Positions {
				clip := toClip.Mul4x1(vectors.WidenMatrix(instance.Transform).Mul4x1(vectors.Widen(p).Vec4(1)))
				if z := clip.W(); math.Abs(clip.X()) <= z && math.Abs(clip.Y()) <= z {
					want = Span{min(want.Near, z), max(want.Far, z)}
				}
			}
		}
		if want.Far == 0 {
			want = Span{}
		}
		if seen.Near > want.Near || seen.Near < 0.99*want.Near || seen.Far < want.Far || seen.Far > 1.01*want.Far {
			t.Fatalf("the search found %v, and the points span %v", seen, want)
		}
	})
}

// flyThrough returns a function that fits the planes of the next camera on a path through a cloud.
func flyThrough(tb testing.TB, extent *Extent) func() {
	frame := 0.0
	return func() {
		frame++
		sin, cos := math.Sincos(frame / 100)
		f := looking(mgl64.Vec3{sin / 2, 0, cos / 2}, mgl64.Vec3{})
		camera, _ := extent.Frame(f, 1.5)
		if _, seen := extent.FitPlanes(View{Camera: camera, Width: 96, Height: 64}, f, 16, 0); seen == (Span{}) {
			tb.Fatal("no search was needed")
		}
	}
}

func TestAMovingCameraAllocatesNothing(t *testing.T) {
	if count := testing.AllocsPerRun(200, flyThrough(t, cloud(5000, Triangles).Extent())); count > 0 {
		t.Errorf("each frame allocates %v times", count)
	}
}

func BenchmarkFitPlanes(b *testing.B) {
	s := cloud(2_000_000, Triangles)
	extent := s.Extent()
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			extent.index = nil
			flyThrough(b, extent)()
		}
	})
	b.Run("moving", func(b *testing.B) {
		next := flyThrough(b, extent)
		for b.Loop() {
			next()
		}
	})
}

// The stray puts the far plane where float32 holds z to 0.1%, but not to a pixel.
func TestPlanesKeepTheShapeOfWhatADistantEyeSees(t *testing.T) {
	s := &Scene{}
	newSite(s).put(cube().Instances[0].Mesh)
	newSite(s).at(9000, 0, -5e5).put(sheet(1, noHeight))
	e, given := s.Extent(), Framing{Eye: Given(mgl64.Vec3{0, 0, 700}), Target: Given(mgl64.Vec3{}), Ortho: Given(4.0)}
	camera, err := e.Frame(given, 1)
	if err != nil {
		t.Fatal(err)
	}
	view, _ := e.FitPlanes(View{Camera: camera, Width: 100, Height: 100, ReverseZ: true}, given, 32, 0)
	if step := view.Step(699.5, 32); step > 1e-3 {
		t.Errorf("with planes at %g and %g, z moves in steps of %g", view.Near, view.Far, step)
	}
}

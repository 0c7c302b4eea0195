package scene

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/internal/vectors"
)

func TestBoundsAreTightAroundWhatIsDrawn(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		mesh := &Mesh{Shape: Points, Indices: rapid.SliceOfN(rapid.Uint32Range(0, 7), 1, 9).Draw(t, "indices")}
		for range 8 {
			mesh.Positions = append(mesh.Positions, vectors.Narrow(vector(t, "position", 10)))
		}
		s := &Scene{Origin: vector(t, "origin", 1e6)}
		for range rapid.IntRange(1, 4).Draw(t, "instances") {
			place := newSite(s).at(float32(number(t, "x", -9, 9)), 1, 2).stretched(float32(number(t, "stretch", -3, 3)), 1, -2)
			if rapid.Bool().Draw(t, "turned") {
				place = place.turned(float32(number(t, "turn", 0, 360))).tipped(30)
			}
			place.put(mesh)
		}
		want := EmptyBox()
		for _, instance := range s.Instances {
			for _, index := range mesh.Indices {
				want.include(vectors.Widen(mgl32.TransformCoordinate(mesh.Positions[index], instance.Transform)).Add(s.Origin))
			}
		}
		got := s.Bounds()
		wantVector(t, "Min", got.Min, want.Min, 1e-4)
		wantVector(t, "Max", got.Max, want.Max, 1e-4)
	})
}

func TestBoxTransformHoldsItsCornersTightly(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		b := anyBox(t)
		m := mgl64.Translate3D(1, 2, 3).Mul4(mgl64.HomogRotate3D(number(t, "angle", 0, 7), direction(t, "axis")))
		want := EmptyBox()
		for _, corner := range corners(b) {
			want.include(mgl64.TransformCoordinate(corner, m))
		}
		wantVector(t, "Min", b.Transform(m).Min, want.Min, 1e-9*b.Radius())
		wantVector(t, "Max", b.Transform(m).Max, want.Max, 1e-9*b.Radius())
	})
}

func TestAnEmptySceneCanStillBeFramed(t *testing.T) {
	s := &Scene{Instances: []Instance{{&Mesh{}, mgl32.HomogRotate3DX(1)}}}
	bounds := s.Bounds()
	if !bounds.Empty() || bounds.Radius() != 1 || unitBox.Union(bounds) != unitBox {
		t.Errorf("the bounds are %v, of radius %v", bounds, bounds.Radius())
	}
	if _, err := s.Framing.Fit(bounds, 1); err != nil {
		t.Error(err)
	}
}

func TestCountsFollowInstancing(t *testing.T) {
	cloud, box := &Mesh{Shape: Points, Positions: make([]mgl32.Vec3, 5)}, block()
	s := &Scene{Instances: []Instance{{Mesh: box}, {Mesh: cloud}, {Mesh: box}}}
	if triangles, points := s.Counts(); triangles != 24 || points != 5 {
		t.Errorf("counted %d triangles and %d points, want 24 and 5", triangles, points)
	}
}

func TestPose(t *testing.T) {
	x := mgl64.Vec3{1, 0, 0}
	wantVector(t, "x in a still scene", mgl64.TransformNormal(x, (&Scene{}).Pose(40)), x, 0)
	// In 40 s the cube makes a third of a turn about its diagonal.
	wantVector(t, "the cube's x", mgl64.TransformNormal(x, cube().Pose(40)), mgl64.Vec3{0, 1, 0}, 1e-12)
}

func TestMapAt(t *testing.T) {
	m := Map{Width: 3, Height: 2, Channels: 2, Values: []float32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}
	wantNear(t, "the value", float64(m.At(1, 1, 1)), 9, 0)
}

// volume is positive for a closed mesh whose triangles run counter-clockwise
// seen from outside. Faces in a plane through the origin add nothing to it.
func volume(m *Mesh) (sum float64) {
	at := func(corner int) mgl64.Vec3 { return vectors.Widen(m.Positions[m.Index(corner)]) }
	for i := 0; i < m.Corners(); i += 3 {
		sum += at(i).Dot(at(i+1).Cross(at(i+2))) / 6
	}
	return sum
}

func TestSolidsEncloseTheirVolume(t *testing.T) {
	cylinder := []mgl32.Vec2{{0, 0}, {1, 0}, {1, 2}, {0, 2}}
	wantNear(t, "the block", volume(block()), 1, 1e-12)
	wantNear(t, "the cube", volume(cube().Instances[0].Mesh), 1, 1e-12)
	wantNear(t, "the sphere", volume(sphere(128)), 4*math.Pi/3, 0.01)
	wantNear(t, "half a cylinder", volume(lathe(cylinder, 180, 64)), math.Pi, 0.01)
}

package scene

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

func builtinView(t *testing.T, name string) (*Scene, View) {
	t.Helper()
	s, err := Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	camera, err := s.Framing.Fit(s.Bounds(), 16.0/9)
	if err != nil {
		t.Fatal(err)
	}
	return s, View{Camera: camera, Width: 1280, Height: 720}
}

func TestAnUnknownNameListsTheScenes(t *testing.T) {
	if _, err := Builtin("teapot"); err == nil || !strings.Contains(err.Error(), "cube, quads, zfight, courtyard") {
		t.Errorf("got %v", err)
	}
}

func TestBuiltinsAreWellFormedAndRepeatable(t *testing.T) {
	for _, name := range BuiltinNames() {
		t.Run(name, func(t *testing.T) {
			s, _ := builtinView(t, name)
			if again, _ := builtinView(t, name); s.Name != name || !reflect.DeepEqual(s, again) {
				t.Error("the scene is misnamed, or differs from one call to the next")
			}
			if triangles, _ := s.Counts(); triangles == 0 || triangles > 40_000 {
				t.Errorf("%d triangles are too few, or too many for a software renderer", triangles)
			}
			for _, instance := range s.Instances {
				if instance.Transform.Det() <= 0 {
					t.Errorf("%v flattens or mirrors its mesh", instance.Transform)
				}
				checkMesh(t, instance.Mesh)
			}
		})
	}
}

func checkMesh(t *testing.T, m *Mesh) {
	t.Helper()
	for _, length := range []int{len(m.Normals), len(m.UVs), len(m.Colors)} {
		if length != 0 && length != len(m.Positions) {
			t.Fatalf("an attribute has %d values for %d vertices", length, len(m.Positions))
		}
	}
	for i := 0; m.Normals != nil && i < m.Corners(); i += 3 {
		a, b, c := m.Positions[m.Index(i)], m.Positions[m.Index(i+1)], m.Positions[m.Index(i+2)]
		face, normal := b.Sub(a).Cross(c.Sub(a)), m.Normals[m.Index(i)]
		if !(normal.Dot(face) >= 0.9*face.Len()-1e-9) {
			t.Fatalf("the normal %v does not belong to the face %v", normal, face)
		}
	}
}

func TestQuadsOverlapAndTheLowerComesLast(t *testing.T) {
	s, view := builtinView(t, "quads")
	mesh := s.Instances[0].Mesh
	if first, last := mesh.Bounds(0, 6), mesh.Bounds(6, 12); first.Min[2] != 0 || last.Max[2] != -0.5 {
		t.Errorf("the squares are %v and then %v", first, last)
	}
	// The ray to this point of the lower square passes through the upper's centre.
	hiddenX, hiddenY, _ := project(view, mgl64.Vec3{-0.5, -0.5, -0.5})
	wantNear(t, "x", hiddenX, 640, 1e-9)
	wantNear(t, "y", hiddenY, 360, 1e-9)
}

// tiedShare samples a pair of plates, and returns the share of places at which
// both store the same value.
func tiedShare(view View, behind, inFront Instance, round func(float64) float64) float64 {
	const samples = 500
	plane := vectors.WidenMatrix(behind.Transform)
	normal := plane.Col(0).Vec3().Cross(plane.Col(1).Vec3())
	ties := 0.0
	for i := range samples {
		// The eye is at zero, so the point behind p is a multiple of p.
		p := mgl64.TransformCoordinate(mgl64.Vec3{float64(i)/samples - 0.5, 0, 0}, vectors.WidenMatrix(inFront.Transform))
		q := p.Mul(normal.Dot(plane.Col(3).Vec3()) / normal.Dot(p))
		if round(view.Stored(-p[2])) == round(view.Stored(-q[2])) {
			ties++
		}
	}
	return ties / samples
}

func TestZFightDefeatsAllButReversedD32(t *testing.T) {
	s, standard := builtinView(t, "zfight")
	reversed := standard
	reversed.ReverseZ = true
	d16 := func(stored float64) float64 { return math.Round(stored * math.MaxUint16) }
	d32 := func(stored float64) float64 { return float64(float32(stored)) }
	near, far := s.Instances[:6], s.Instances[6:]
	for pair := range slices.Chunk(near, 2) {
		wantNear(t, "a near pair in D16", tiedShare(standard, pair[0], pair[1], d16), 0.6, 0.1)
		wantNear(t, "a near pair in reversed D32", tiedShare(reversed, pair[0], pair[1], d32), 0, 0)
	}
	for pair := range slices.Chunk(far, 2) {
		wantNear(t, "a far pair in D16", tiedShare(standard, pair[0], pair[1], d16), 1, 0.05)
		wantNear(t, "a far pair in D32", tiedShare(standard, pair[0], pair[1], d32), 0.6, 0.1)
		wantNear(t, "a far pair in reversed D32", tiedShare(reversed, pair[0], pair[1], d32), 0, 0)
	}
}

func TestSmallScenesAreWhollyInViewBesideThePanel(t *testing.T) {
	const panelWidth = 330
	for _, name := range []string{"cube", "quads", "zfight"} {
		s, view := builtinView(t, name)
		for _, instance := range s.Instances {
			for _, vertex := range instance.Mesh.Positions {
				p := mgl64.TransformCoordinate(vectors.Widen(vertex), vectors.WidenMatrix(instance.Transform))
				if x, _, _ := project(view, p); x < panelWidth || !inFrustum(view, p) {
					t.Errorf("%s: %v is out of sight", name, p)
				}
			}
		}
	}
}

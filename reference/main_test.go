package reference

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/scene"
)

// must unwraps the result of a call that only a bug could make fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// quad returns the parallelogram center ± u ± v, with its texture upright.
func quad(center, u, v mgl32.Vec3) *scene.Mesh {
	return &scene.Mesh{
		Positions: []mgl32.Vec3{center.Sub(u).Sub(v), center.Add(u).Sub(v), center.Add(u).Add(v), center.Sub(u).Add(v)},
		UVs:       []mgl32.Vec2{{0, 1}, {1, 1}, {1, 0}, {0, 0}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
	}
}

// level returns a square at height z that reaches as far as given in x and y.
func level(z, reach float32) *scene.Mesh {
	return quad(mgl32.Vec3{0, 0, z}, mgl32.Vec3{reach, 0, 0}, mgl32.Vec3{0, reach, 0})
}

func sceneOf(meshes ...*scene.Mesh) *scene.Scene {
	s := &scene.Scene{}
	for _, mesh := range meshes {
		s.Instances = append(s.Instances, scene.Instance{Mesh: mesh, Transform: mgl32.Ident4()})
	}
	return s
}

// plan looks down from z = 10 on a strip of pixels from x = −1 to 1.
func plan(pixels int) scene.View {
	camera := scene.Camera{Eye: mgl64.Vec3{0, 0, 10}, Up: mgl64.Vec3{0, 1, 0}, Ortho: 2 / float64(pixels), Far: 20}
	return scene.View{Camera: camera, Width: pixels, Height: 1}
}

func courtyard(tb testing.TB, width, height int) (*Tracer, scene.View) {
	tb.Helper()
	s := must(scene.Builtin("courtyard"))
	camera := must(s.Framing.Fit(s.Bounds(), float64(width)/float64(height)))
	return must(New(tb.Context(), s, 0)), scene.View{Camera: camera, Width: width, Height: height}
}

func wantValues(t rapid.TB, what string, got scene.Map, tolerance float64, want ...float64) {
	t.Helper()
	if len(got.Values) != len(want) {
		t.Fatalf("%s has %d values, want %d", what, len(got.Values), len(want))
	}
	for i := range want {
		if !(math.Abs(float64(got.Values[i])-want[i]) <= tolerance) {
			t.Errorf("%s is %v, want %v", what, got.Values, want)
			return
		}
	}
}

package render_test

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
)

// A soup is triangles in float64, three corners each, as a file would hold them.
type soup []mgl64.Vec3

var surveyed = mgl64.Vec3{500000, 300, 5400000}

func (s soup) quad(a, b, c, d mgl64.Vec3) soup { return append(s, a, b, c, a, c, d) }

func (s soup) box(low, size mgl64.Vec3) soup {
	for axis := range 3 {
		var u, v, w mgl64.Vec3
		u[(axis+1)%3], v[(axis+2)%3], w[axis] = size[(axis+1)%3], size[(axis+2)%3], size[axis]
		for _, corner := range []mgl64.Vec3{low, low.Add(w)} {
			s = s.quad(corner, corner.Add(u), corner.Add(u).Add(v), corner.Add(v))
		}
	}
	return s
}

// props are a crate, a post and a table, each about 1 in size, on the plane y = 0.
func props() soup {
	return soup{}.
		box(mgl64.Vec3{-0.4, 0, -0.6}, mgl64.Vec3{0.9, 1.1, 1}).
		box(mgl64.Vec3{1.3, 0, 0.3}, mgl64.Vec3{0.25, 1.9, 0.25}).
		box(mgl64.Vec3{-2.1, 0.7, -0.8}, mgl64.Vec3{1.1, 0.1, 1.8}).
		box(mgl64.Vec3{-1.7, 0, 0}, mgl64.Vec3{0.25, 0.7, 0.25})
}

// ground adds a square of cells. Its hills leave the middle cells level.
func (s soup) ground(width float64, cells int, hills float64) soup {
	at := func(i, j int) mgl64.Vec3 {
		x, z := float64(i)/float64(cells)-0.5, float64(j)/float64(cells)-0.5
		return mgl64.Vec3{x, hills * math.Sin(9*x+1) * math.Sin(7*z+2) * max(math.Hypot(x, z)-0.2, 0), z}.Mul(width)
	}
	for i := range cells * cells {
		x, z := i%cells, i/cells
		s = s.quad(at(x, z), at(x, z+1), at(x+1, z+1), at(x+1, z))
	}
	return s
}

func (s soup) stray(at mgl64.Vec3) soup {
	return append(s, at, at.Add(mgl64.Vec3{1, 0, 0}), at.Add(mgl64.Vec3{0, 1, 0}))
}

func (s soup) transformed(m mgl64.Mat4) (moved soup) {
	for _, p := range s {
		moved = append(moved, mgl64.TransformCoordinate(p, m))
	}
	return moved
}

// load goes by way of a file, so that the origin is chosen as it is for a user's model.
func (s soup) load(t *testing.T) *scene.Scene {
	t.Helper()
	var text strings.Builder
	for i, p := range s {
		fmt.Fprintln(&text, "v", p[0], p[1], p[2])
		if i%3 == 2 {
			fmt.Fprintln(&text, "f -3 -2 -1")
		}
	}
	return loadText(t, "scene.obj", text.String())
}

func loadText(t *testing.T, name, text string) *scene.Scene {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	loaded, err := model.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// A tally counts the pixels that face the light, and those of them that are right: shadowed ones first, then lit.
type tally struct{ right, all [2]float64 }

func (c tally) holds() bool { return c.right[0] >= 0.95*c.all[0] && c.right[1] >= 0.99*c.all[1] }

// tallyShadows holds a frame to the ray tracer. That traces twin, which is the
// drawn scene less an offset, so that it owes nothing to the drawn one's origin.
func tallyShadows(t *testing.T, r *render.Renderer, size image.Point, twin *scene.Scene, offset mgl64.Vec3) (c tally, result render.Result) {
	t.Helper()
	result = mustRender(t, r, render.Request{Size: size, Shadow: true})
	shot, tracer := result.Shot, newTracer(t, twin, 0)
	shot.Eye, shot.Target, shot.Light.Position = shot.Eye.Sub(offset), shot.Target.Sub(offset), shot.Light.Position.Sub(offset)
	trace := func(name string) scene.Map {
		m, _ := r.Map(name)
		traced, err := m.Truth(&shot, 1).Trace(t.Context(), tracer, shot.View)
		if err != nil {
			t.Fatal(err)
		}
		return traced
	}
	depth, normals := trace(effects.Depth), trace(effects.Normals)
	for i, lit := range trace(effects.Shadow).Values {
		toLight := shot.ToLight
		if shot.Light.Type != passes.Sun {
			toLight = shot.Light.Position.Sub(shot.Point(float64(i%size.X)+0.5, float64(i/size.X)+0.5, float64(depth.Values[i]))).Normalize()
		}
		normal := mgl64.Mat3FromCols(shot.Axes()).Mul3x1(vectors.Widen(mgl32.Vec3(normals.Values[3*i:])))
		outsideCone := shot.Light.Type == passes.SpotLight && toLight.Dot(shot.ToLight) < math.Cos(mgl64.DegToRad(shot.Light.Angle)/2)
		if normal.Dot(toLight) > 0.2 && !outsideCone {
			c.all[int(lit)]++
			if (result.Shadow.Values[i] > 0.5) == (lit == 1) {
				c.right[int(lit)]++
			}
		}
	}
	return c, result
}

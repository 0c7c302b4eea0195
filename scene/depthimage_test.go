package scene

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

func depthImageOf(width, height int, z func(x, y int) float32) *DepthImage {
	camera := Camera{Eye: mgl64.Vec3{1, 2, 3}, Target: mgl64.Vec3{4, 2, 2}, Up: mgl64.Vec3{0, 1, 0}, FOV: 45}
	d := &DepthImage{View: View{Camera: camera, Width: width, Height: height}, Range: mgl64.Vec2{1, 10}}
	for i := range width * height {
		d.Z = append(d.Z, z(i%width, i/width))
	}
	return d
}

func TestASurfaceIsTornOnlyWhereDepthJumps(t *testing.T) {
	const width, height = 40, 30
	const whole = 2 * (width - 1) * (height - 1)
	for name, c := range map[string]struct {
		z                 func(x, y int) float32
		triangles, points int
	}{
		"a noisy wall":    {func(x, y int) float32 { return 5 + 0.05*float32((x*7+y*3)%3) }, whole, 0},
		"a grazing floor": {func(_, y int) float32 { return 100 / (float32(y) + 0.5) }, whole, 0},
		"two walls":       {func(x, _ int) float32 { return float32(2 + x/20) }, whole - 2*(height-1), 0},
		"a hole":          {func(x, y int) float32 { return pickDepth(x == 9 && y == 9, 0, 2) }, whole - 4, 0},
		"a wire":          {func(x, _ int) float32 { return pickDepth(x == 9, 1, 2) }, whole - 4*(height-1), height},
	} {
		if triangles, points := depthImageOf(width, height, c.z).Surface().Counts(); triangles != c.triangles || points != c.points {
			t.Errorf("%s: %d triangles and %d points, want %d and %d", name, triangles, points, c.triangles, c.points)
		}
	}
}

func pickDepth(condition bool, yes, no float32) float32 {
	if condition {
		return yes
	}
	return no
}

func TestASurfacePassesThroughEachPixel(t *testing.T) {
	d := depthImageOf(8, 6, func(x, y int) float32 { return 3 + 0.1*float32(x-y) })
	instance, bounds := d.Surface().Instances[0], d.Scene("").Bounds()
	for i, z := range d.Z {
		want := d.View.Point(float64(i%8)+0.5, float64(i/8)+0.5, float64(z))
		got := vectors.Widen(instance.Transform.Mul4x1(instance.Mesh.Positions[i].Vec4(1)).Vec3())
		if got.Sub(want).Len() > 1e-5 || math.Abs(bounds.Union(Box{want, want}).Radius()-bounds.Radius()) > 1e-9 {
			t.Fatalf("pixel %d is at %v, want %v inside %v", i, got, want, bounds)
		}
	}
}

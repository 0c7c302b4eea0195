package reference

import (
	"fmt"
	"os"
	"runtime"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
)

// benchmarkScene is the courtyard, unless the environment names a model:
//
//	DEPTHLOOKUP_MODEL=/path/to/sponza.glb DEPTHLOOKUP_EYE=-9,2,-0.5 DEPTHLOOKUP_TARGET=4,3,0.6 \
//		go test ./reference -run '^$' -bench .
func benchmarkScene(b *testing.B) *scene.Scene {
	b.Helper()
	path := os.Getenv("DEPTHLOOKUP_MODEL")
	if path == "" {
		return must(scene.Builtin("courtyard"))
	}
	s, err := model.Load(path)
	if err != nil {
		b.Fatal(err)
	}
	return s
}

func pointFromEnvironment(b *testing.B, name string) scene.Optional[mgl64.Vec3] {
	b.Helper()
	text := os.Getenv(name)
	if text == "" {
		return scene.Optional[mgl64.Vec3]{}
	}
	var p mgl64.Vec3
	if _, err := fmt.Sscanf(text, "%g,%g,%g", &p[0], &p[1], &p[2]); err != nil {
		b.Fatalf("%s must be X,Y,Z: %v", name, err)
	}
	return scene.Given(p)
}

func BenchmarkNew(b *testing.B) {
	s := benchmarkScene(b)
	for b.Loop() {
		must(New(b.Context(), s, 0))
	}
}

func BenchmarkAO(b *testing.B) {
	const width, height, rays, radiusShare = 200, 150, 64, 0.08
	ctx, s := b.Context(), benchmarkScene(b)
	bounds := s.Bounds()
	framing := scene.Framing{Eye: pointFromEnvironment(b, "DEPTHLOOKUP_EYE"), Target: pointFromEnvironment(b, "DEPTHLOOKUP_TARGET")}
	view := scene.View{Camera: must(framing.Or(s.Framing).Fit(bounds, float64(width)/height)), Width: width, Height: height}
	tracer := must(New(ctx, s, 0))
	depth := must(tracer.Depth(ctx, view))
	covered := must(Compare(depth, depth, depth)).Covered // the background casts no rays

	for b.Loop() {
		must(tracer.AO(ctx, view, radiusShare*bounds.Radius(), rays))
	}
	b.ReportMetric(float64(b.N*covered*rays)/1e6/b.Elapsed().Seconds()/float64(runtime.GOMAXPROCS(0)), "Mrays/s/core")
}

package check

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A spoiler changes a map as a faulty device might.
type spoiler func(m scene.Map)

func eachValue(change func(v float32) float32) spoiler {
	return func(m scene.Map) {
		for i, v := range m.Values {
			m.Values[i] = change(v)
		}
	}
}

func scaled(factor float32) spoiler { return eachValue(func(v float32) float32 { return v * factor }) }

// spoilersOf returns some gross faults, and a slight one that suits the check.
func spoilersOf(c *check) map[string]spoiler {
	spoilers := map[string]spoiler{
		"0":      scaled(0),
		"1":      eachValue(func(float32) float32 { return 1 }),
		"NaN":    scaled(float32(math.NaN())),
		"turned": func(m scene.Map) { slices.Reverse(m.Values) },
		"moved":  func(m scene.Map) { copy(m.Values, m.Values[4*m.Width*m.Channels:]) },
	}
	switch {
	case c.subject == effects.Normals:
		spoilers["tilted by 3°"] = func(m scene.Map) {
			for normal := range slices.Chunk(m.Values, 3) {
				tilted := mgl32.Rotate3DX(mgl32.DegToRad(3)).Mul3x1(mgl32.Vec3(normal))
				copy(normal, tilted[:])
			}
		}
	case c.subject == effects.Shadow || c.subject == effects.AO:
		spoilers["half as dark"] = eachValue(func(v float32) float32 { return (1 + v) / 2 })
	case c.subject == effects.Depth && !strings.Contains(c.flags, "peel"):
		spoilers["0.1% too far"] = scaled(1.001)
	case strings.HasPrefix(c.subject, effects.Depth):
		spoilers["1% too far"] = scaled(1.01)
	}
	if strings.Contains(c.flags, "pcss") || c.subject == "resolved color" {
		spoilers["hard-edged"] = eachValue(func(v float32) float32 { return float32(math.Round(float64(v))) })
	}
	return spoilers
}

func newRenderer(t *testing.T, device *gpu.Device, on stage, flags string) *render.Renderer {
	t.Helper()
	r, err := on.renderer(device, flags)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Release)
	return r
}

func TestEachCheckPassesUntilItsResultIsSpoiled(t *testing.T) {
	device := gputest.Open(t)
	for _, c := range table() {
		t.Run(c.name(), func(t *testing.T) {
			r := newRenderer(t, device, c.stage, c.flags)
			if lack := r.CheckDevice(device.Adapter()); lack != nil {
				t.Skip(lack)
			}
			results, judge, err := c.observe(t.Context(), r)
			if err != nil {
				t.Fatal(err)
			}
			if outcome := judge(results); !outcome.Passed {
				t.Fatal(outcome.Detail)
			}
			last := &results[len(results)-1].Values
			right := *last
			for how, spoil := range spoilersOf(&c) {
				*last = slices.Clone(right)
				spoil(results[len(results)-1])
				if outcome := judge(results); outcome.Passed {
					t.Errorf("a result that is %s passes: %s", how, outcome.Detail)
				}
			}
		})
	}
}

// Neither of the test drivers has 2 or 8 samples, so the ray tracer plays a device that
// has. It samples at Vulkan's standard locations, and snaps as badly as it may.
func TestMultisamplingPassesOnlyWithSamplesInDifferentPlaces(t *testing.T) {
	r := newRenderer(t, gputest.Open(t), yard, "")
	if _, err := shownDepth(t.Context(), r); err != nil {
		t.Fatal(err)
	}
	for _, sixteenths := range [][]mgl64.Vec2{
		{{12, 12}, {4, 4}},
		{{6, 2}, {14, 6}, {2, 10}, {10, 14}},
		{{9, 5}, {7, 11}, {13, 9}, {5, 3}, {3, 13}, {1, 7}, {11, 15}, {15, 1}},
	} {
		r.Settings.Depth.Samples = len(sixteenths)
		depths := must(eachPixel(effects.Depth, sampleDepth)(t.Context(), r))
		edges := must(smootherEdges(t.Context(), r))
		for _, spread := range []float64{1, 0} {
			var offsets []mgl64.Vec2
			for _, at := range sixteenths {
				offsets = append(offsets, at.Sub(mgl64.Vec2{8, 8}).Mul(spread/16).Add(mgl64.Vec2{snap, snap}))
			}
			truths := must(trace(t.Context(), r, effects.Depth, offsets...))
			var samples []scene.Map
			for _, truth := range truths {
				samples = append(samples, truth.Depth)
			}
			for _, outcome := range []Outcome{depths(samples), edges([]scene.Map{coverage(truths...)})} {
				if outcome.Passed != (spread == 1) {
					t.Errorf("%d samples with a spread of %g: %s", len(sixteenths), spread, outcome)
				}
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

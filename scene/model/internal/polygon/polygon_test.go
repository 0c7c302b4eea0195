package polygon

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
)

type outline []mgl64.Vec2

// checkCover triangulates the outline in a plane at right angles to axis, and checks
// that the triangles all wind as it does and add up to its area: so they cover it exactly.
func checkCover(t rapid.TB, o outline, axis int) {
	t.Helper()
	var want float64
	positions, corners := make([]mgl32.Vec3, len(o)), make([]uint32, len(o))
	for i, p := range o {
		positions[i][(axis+1)%3], positions[i][(axis+2)%3], corners[i] = float32(p[0]), float32(p[1]), uint32(i)
		want += turn(mgl64.Vec2{}, p, o[(i+1)%len(o)])
	}
	var fans Fans
	var pile geometry.Pile[uint32]
	if err := fans.Note(0, len(o)); err != nil {
		t.Fatal(err)
	}
	AddFan(&pile, corners)
	indices := pile.Take()
	if err := fans.Mend(context.Background(), positions, indices); err != nil {
		t.Fatal(err)
	}
	var got float64
	for c := range slices.Chunk(indices, 3) {
		got += math.Abs(turn(o[c[0]], o[c[1]], o[c[2]]))
	}
	if got != math.Abs(want) {
		t.Fatalf("the triangles %v of %v have an area of %g, want %g", indices, o, got/2, math.Abs(want)/2)
	}
}

func TestOutlines(t *testing.T) {
	for name, o := range map[string]outline{
		"arrowhead":         {{0, 0}, {2, 1}, {4, 0}, {2, 3}},
		"corners in a line": {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}},
		"repeated corners":  {{0, 0}, {2, 1}, {2, 1}, {4, 0}, {2, 3}, {0, 0}},
		"spike":             {{0, 0}, {2, 1}, {2, 2}, {2, 1}, {4, 0}, {2, 3}},
		"spiral":            {{0, 0}, {5, 0}, {5, 5}, {1, 5}, {1, 2}, {3, 2}, {3, 3}, {2, 3}, {2, 4}, {4, 4}, {4, 1}, {0, 1}},
		"hole":              {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
		"two holes": {
			{0, 0}, {5, 0}, {5, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2},
			{3, 2}, {4, 2}, {4, 1}, {3, 1}, {3, 2}, {2, 2}, {2, 1}, {1, 1},
		},
		"touching itself": {{0, 0}, {1, 0}, {1, 1}, {2, 1}, {2, 2}, {1, 2}, {1, 1}, {0, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			for range 2 {
				for start := range o {
					checkCover(t, slices.Concat(o[start:], o[:start]), start%3)
				}
				slices.Reverse(o)
			}
		})
	}
}

// A band between two jagged lines has many corners that line up. It may have holes,
// each joined to the lower line as CAD programs do.
func TestJaggedBands(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var lower, upper outline
		for column := range rapid.IntRange(2, 12).Draw(t, "columns") {
			x := float64(4 * column)
			foot := mgl64.Vec2{x, -float64(rapid.IntRange(2, 5).Draw(t, "depth"))}
			lower = append(lower, foot)
			if column > 0 && rapid.Bool().Draw(t, "hole") {
				lower = append(lower, mgl64.Vec2{x - 1, -1}, mgl64.Vec2{x - 2, -1}, mgl64.Vec2{x - 2, 0}, mgl64.Vec2{x - 1, 0}, mgl64.Vec2{x - 1, -1}, foot)
			}
			upper = append(upper, mgl64.Vec2{x, float64(rapid.IntRange(1, 5).Draw(t, "height"))})
		}
		slices.Reverse(upper)
		o := slices.Concat(lower, upper)
		if rapid.Bool().Draw(t, "clockwise") {
			slices.Reverse(o)
		}
		start := rapid.IntRange(0, len(o)-1).Draw(t, "start")
		checkCover(t, slices.Concat(o[start:], o[:start]), rapid.IntRange(0, 2).Draw(t, "axis"))
	})
}

func BenchmarkGear(b *testing.B) {
	gear := make(outline, 10_000)
	for i := range gear {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(gear)))
		radius := float64(1e6 + i%2*1e4)
		gear[i] = mgl64.Vec2{math.Round(radius * cos), math.Round(radius * sin)}
	}
	for b.Loop() {
		checkCover(b, gear, 2)
	}
}

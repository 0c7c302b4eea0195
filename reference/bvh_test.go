package reference

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

func gaussian(random *rand.Rand) mgl64.Vec3 {
	return mgl64.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
}

// bruteForce solves origin + t·direction = a + u·(b−a) + v·(c−a) for every
// triangle, by Cramer's rule, and returns the least t. It shares no code with
// the tracer.
func bruteForce(triangles []triangle, origin, direction mgl64.Vec3) float64 {
	nearest := math.Inf(1)
	for _, tri := range triangles {
		a := vectors.Widen(tri.corners[0])
		ab, ac, offset := vectors.Widen(tri.corners[1]).Sub(a), vectors.Widen(tri.corners[2]).Sub(a), origin.Sub(a)
		determinant := ab.Cross(ac).Dot(direction)
		u, v := offset.Cross(ac).Dot(direction)/determinant, ab.Cross(offset).Dot(direction)/determinant
		if t := -ab.Cross(ac).Dot(offset) / determinant; u >= 0 && v >= 0 && u+v <= 1 && t >= 0 {
			nearest = min(nearest, t)
		}
	}
	return nearest
}

func TestTheTreeAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	scatter := func(center mgl64.Vec3, size float64) (tri triangle) {
		for i := range tri.corners {
			tri.corners[i] = vectors.Narrow(center.Add(gaussian(random).Mul(size)))
		}
		return tri
	}
	var soup, nested []triangle
	for range 1000 {
		soup = append(soup, scatter(gaussian(random), 0.3*random.Float64()))
	}
	for size := 1e-30; size < 10; size *= 1.1 {
		nested = append(nested, scatter(mgl64.Vec3{size, 0, 0}, size))
	}
	for name, triangles := range map[string][]triangle{
		"soup":   soup,
		"nested": nested, // the heuristic alone would make the tree too deep
		"copies": slices.Repeat([]triangle{scatter(mgl64.Vec3{}, 2)}, 100),
	} {
		tree, hits := must(buildBVH(t.Context(), triangles)), 0
		if levels := tree.levelsBelow(root); levels > maxDepth {
			t.Errorf("%s: the tree has %d levels", name, levels)
		}
		for range 500 {
			origin, direction := gaussian(random), gaussian(random)
			want := bruteForce(triangles, origin, direction)
			endless, short := newRay(origin, direction, 0, math.Inf(1)), newRay(origin, direction, 0, 0.5)
			if tree.nearest(&endless) != nil {
				hits++
			}
			if math.Abs(endless.far-want) > 1e-9 || tree.blocked(&short) != (want <= 0.5) {
				t.Fatalf("%s: the ray from %v along %v ends at %v, want %v", name, origin, direction, endless.far, want)
			}
			d := dome{origin, direction.Add(gaussian(random).Normalize().Mul(direction.Len())), 0.5 * direction.Len()}
			short = newRay(origin, direction, 0, 0.5)
			if tree.blockedAmong(tree.surroundings(nil, root, &d), &short) != (want <= 0.5) {
				t.Fatalf("%s: the surroundings of %v lack what the ray along %v hits", name, d, direction)
			}
		}
		if hits == 0 {
			t.Errorf("%s: no ray hit anything", name)
		}
	}
}

func (b *bvh) levelsBelow(index uint32) int {
	if n := b.nodes[index]; n.count == 0 {
		return 1 + max(b.levelsBelow(n.first), b.levelsBelow(n.first+1))
	}
	return 1
}

func TestNoRaySlipsThroughAnEdgeOrACorner(t *testing.T) {
	const side = 16
	random := rand.New(rand.NewPCG(3, 4))
	sheet := &scene.Mesh{}
	for i := range uint32(side * side) {
		x, y := i%side, i/side
		sheet.Positions = append(sheet.Positions, mgl32.Vec3{float32(x), float32(y), 0.1 * random.Float32()})
		if x > 0 && y > 0 {
			sheet.Indices = append(sheet.Indices, i, i-1, i-side-1, i, i-side-1, i-side)
		}
	}
	tree := must(New(t.Context(), sceneOf(sheet), 0)).bvh
	for range 20_000 {
		i := (2+random.IntN(side-4))*side + 2 + random.IntN(side-4)
		neighbor := i + []int{0, 1, side, side + 1}[random.IntN(4)]
		target := vectors.Widen(sheet.Positions[i])
		target = target.Add(vectors.Widen(sheet.Positions[neighbor]).Sub(target).Mul(random.Float64()))
		slanted := gaussian(random).Add(mgl64.Vec3{0, 0, 9})
		for _, direction := range []mgl64.Vec3{slanted, slanted.Mul(1e5), {0, 0, -1}} {
			if r := newRay(target.Sub(direction), direction, 0, 2); !tree.blocked(&r) {
				t.Fatalf("the ray along %v slips through at %v", direction, target)
			}
		}
	}
}

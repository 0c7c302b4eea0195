package scene

import (
	"image/color"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// sheet is a unit square of cells about the origin, whose heights a function gives.
func sheet(cells int, height func(x, z float64) float64) *Mesh {
	m := &Mesh{}
	for i := range cells * cells {
		for _, corner := range [][2]int{{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}} {
			x, z := float64(i%cells+corner[0])/float64(cells)-0.5, float64(i/cells+corner[1])/float64(cells)-0.5
			m.Positions = append(m.Positions, mgl32.Vec3{float32(x), float32(height(x, z)), float32(z)})
		}
	}
	return m
}

func noHeight(_, _ float64) float64 { return 0 }

func TestSubjectIsWhatStandsOnTheGround(t *testing.T) {
	box, floor := cube().Instances[0].Mesh, sheet(1, noHeight)
	rolling := sheet(40, func(x, z float64) float64 { return 0.02 * math.Sin(9*x) * math.Sin(7*z) })
	bumps := func(x, z float64) float64 { return 0.001 * math.Sin(190*x) * math.Sin(170*z) }
	for name, c := range map[string]struct {
		add   func(at site)
		whole bool // the subject stays the scene's bulk
		tops  int  // of flat grounds
	}{
		"nothing more":        {func(site) {}, true, 0},
		"a small floor":       {func(at site) { at.scaled(8).put(floor) }, true, 0},
		"a plain house":       {func(at site) { at.at(0, 10, 0).scaled(20).put(box) }, true, 0},
		"a floor and a stray": {func(at site) { at.scaled(8).put(floor); at.at(5000, 9, 0).put(floor) }, true, 1},
		"a wide ground":       {func(at site) { at.scaled(6000).put(floor) }, false, 1},
		"a fine ground":       {func(at site) { at.scaled(100).put(sheet(200, noHeight)) }, false, 1},
		"a tilted ground":     {func(at site) { at.turned(20).tipped(10).scaled(6000).put(sheet(9, noHeight)) }, false, 1},
		"a slab":              {func(at site) { at.at(0, -5, 0).stretched(6000, 10, 6000).put(box) }, false, 1},
		"hills":               {func(at site) { at.scaled(6000).put(rolling) }, false, 0},
		"fine terrain":        {func(at site) { at.scaled(100).put(sheet(100, bumps)) }, false, 0},
		"a sky box":           {func(at site) { at.scaled(6000).put(floor); at.scaled(7000).put(box) }, false, 0},
		"a deep block":        {func(at site) { at.at(0, -3000, 0).scaled(6000).put(box) }, false, 1},
		"a fine pebble":       {func(at site) { at.scaled(16).put(floor); at.at(4, 0.02, 4).scaled(0.04).put(rolling) }, true, 0},
		"a far part":          {func(at site) { at.at(1e5, 0, 0).scaled(6).put(box) }, false, 0},
		"a far mountain":      {func(at site) { at.scaled(200).put(floor); at.at(0, 0, 9000).scaled(2000).put(box) }, false, 1},
		"a backdrop":          {func(at site) { at.scaled(600).put(floor); at.at(0, 200, -9).tipped(90).scaled(400).put(floor) }, false, 2},
	} {
		t.Run(name, func(t *testing.T) {
			s := &Scene{Origin: mgl64.Vec3{4e6, 300, -7e6}}
			for _, x := range []float32{-1.5, 0, 1.5} {
				newSite(s).at(x, 0.5, x/2).put(box)
			}
			props := s.Bounds()
			c.add(newSite(s))
			e := s.Extent()
			subject := e.Subject()
			if c.whole && subject != e.Bulk || !c.whole && (!subject.holds(props) || subject.Radius() > 6*props.Radius()) {
				t.Errorf("the subject is %v, the props %v and the bulk %v", subject, props, e.Bulk)
			}
			tops := 0
			for _, part := range e.Parts() {
				if above := height(&part.Top, props.Center()); above > 0.4 && above < 10 {
					tops++
				}
			}
			if tops != c.tops {
				t.Errorf("the props stand before %d flat grounds, want %d: %v", tops, c.tops, e.Parts())
			}
		})
	}
}

func TestOrdinaryScenesAreOnePartAndAreNotCut(t *testing.T) {
	landscape := &Scene{}
	newSite(landscape).put(sheet(60, func(x, z float64) float64 { return 0.03 * math.Sin(20*x*z) }))
	for name, s := range map[string]*Scene{"courtyard": courtyard(), "cube": cube(), "landscape": landscape, "cloud": cloud(500, Points), "empty": {}} {
		if e := s.Extent(); len(e.Parts()) != 1 || e.Subject() != e.Bounds || e.Subdivided() != s {
			t.Errorf("%s has the parts %v", name, e.Parts())
		}
	}
}

func TestManyScatteredThingsAllLieInAFewParts(t *testing.T) {
	s, box := &Scene{}, cube().Instances[0].Mesh
	for i := range 200 {
		newSite(s).at(float32(i*i%977)*30, 0.5, float32(i*i*i%991)*30).put(box)
	}
	parts := s.Extent().Parts()
	for i := range s.Instances {
		thing, held := (&Scene{Instances: s.Instances[i : i+1]}).Bounds(), false
		for _, part := range parts {
			held = held || part.Box.holds(thing)
		}
		if !held || len(parts) > mostGroups+mostGrounds {
			t.Fatalf("%v is in none of %d parts", thing, len(parts))
		}
	}
}

func TestAFieldOfThingsHasTheirScaleAndADecalDoesNot(t *testing.T) {
	field, decal := &Scene{}, &Scene{}
	for _, s := range []*Scene{field, decal} {
		newSite(s).scaled(600).put(sheet(1, noHeight))
	}
	for i := range 400 {
		newSite(field).at(float32(i%20-10)*25, 0.5, float32(i/20-10)*25).put(cube().Instances[0].Mesh)
	}
	newSite(decal).at(0, 0.001, 0).scaled(300).put(sheet(30, noHeight))
	if radius := field.Extent().Subject().Radius(); radius < 2 || radius > 20 {
		t.Errorf("the subject among cubes of side 1 has the radius %g", radius)
	}
	if e := decal.Extent(); e.Subject() != e.Bulk {
		t.Errorf("the subject of a decal is %v", e.Subject())
	}
}

func TestSubdividingKeepsTheSurfaceAndItsAttributes(t *testing.T) {
	ground := sheet(1, noHeight)
	for _, p := range ground.Positions {
		ground.UVs, ground.Normals = append(ground.UVs, mgl32.Vec2{p[0], p[2]}), append(ground.Normals, mgl32.Vec3{0, 1, 0})
		ground.Colors = append(ground.Colors, color.NRGBA{90, 90, 90, 255})
	}
	s := &Scene{}
	newSite(s).scaled(1e6).put(ground)
	newSite(s).at(3, 0.5, 2).put(cube().Instances[0].Mesh)
	e := s.Extent()
	cut := e.Subdivided()
	if cut.Instances[1] != s.Instances[1] || len(ground.Positions) != 6 {
		t.Fatal("the cube or the original ground was changed")
	}
	mesh, area, edges := cut.Instances[0].Mesh, 0.0, map[[2]mgl64.Vec3]int{}
	for piece := range (&Scene{Instances: cut.Instances[:1]}).triangles {
		area += piece.normal()[1] / 2
		box := piece.bounds()
		if box.Radius() > 2*box.Distance(e.Subject())+longestEdge*e.Subject().Radius() {
			t.Errorf("the piece %v is too large for so near the subject", *piece)
		}
		for i, from := range piece {
			edges[[2]mgl64.Vec3{from, piece[(i+1)%3]}]++
		}
	}
	for edge := range edges {
		middle := edge[0].Add(edge[1]).Mul(0.5)
		if onRim := max(math.Abs(middle[0]), math.Abs(middle[2])) == 5e5; !onRim && edges[[2]mgl64.Vec3{edge[1], edge[0]}] != 1 {
			t.Errorf("a crack could open along %v", edge)
		}
	}
	for i, p := range mesh.Positions {
		if mesh.UVs[i] != (mgl32.Vec2{p[0], p[2]}) || mesh.Normals[i] != ground.Normals[0] || mesh.Colors[i] != ground.Colors[0] {
			t.Fatalf("the vertex at %v has %v, %v and %v", p, mesh.UVs[i], mesh.Normals[i], mesh.Colors[i])
		}
	}
	if math.Abs(area/1e12-1) > 1e-9 || mesh.primitives() > 400 {
		t.Errorf("%d pieces have the area %g", mesh.primitives(), area)
	}
}

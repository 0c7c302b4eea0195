package scene

import (
	"testing"

	"github.com/go-gl/mathgl/mgl32"
)

func TestBulk(t *testing.T) {
	square, box := &Mesh{}, cube().Instances[0].Mesh
	square.addSquare(0)
	for name, c := range map[string]struct {
		shape  Shape
		add    func(at site)
		strays int
	}{
		"nothing more":       {Triangles, func(site) {}, 0},
		"a far speck":        {Triangles, func(at site) { at.at(2000, 0, 0).scaled(0.01).put(square) }, 2},
		"a far, tiny object": {Triangles, func(at site) { at.at(0, -90, 0).scaled(0.001).put(box) }, 12},
		"a near speck":       {Triangles, func(at site) { at.at(6, 0, 0).scaled(0.01).put(square) }, 0},
		"a vertex that flew off": {Triangles, func(at site) {
			at.put(&Mesh{Positions: []mgl32.Vec3{{0, 0, 0}, {0, 0.1, 0}, {5e6, 0, 0}}})
		}, 1},
		"floaters":            {Points, func(at site) { at.scaled(500).put(cloud(100, Points).Instances[0].Mesh) }, 100},
		"an equal part":       {Points, func(at site) { at.at(1e4, 0, 0).put(at.scene.Instances[0].Mesh) }, 0},
		"a large plain part":  {Triangles, func(at site) { at.at(1e4, 0, 0).scaled(2).put(box) }, 0},
		"a wide ground":       {Triangles, func(at site) { at.tipped(90).scaled(2000).put(square) }, 0},
		"a ground, and speck": {Triangles, func(at site) { at.scaled(2000).put(square); at.at(1e7, 0, 0).put(square) }, 2},
	} {
		t.Run(name, func(t *testing.T) {
			s := cloud(2000, c.shape)
			c.add(newSite(s))
			bulk, strays := s.Bulk(s.Bounds())
			want := s.Bounds()
			if c.strays > 0 { // they are the last instance
				want = (&Scene{Instances: s.Instances[:len(s.Instances)-1]}).Bounds()
			}
			if strays != c.strays || bulk != want {
				t.Errorf("%d strays lie outside %v, want %d outside %v", strays, bulk, c.strays, want)
			}
		})
	}
}

func TestWithAlphaCutoffChangesOnlyBlendedCopies(t *testing.T) {
	s := &Scene{}
	newSite(s).put(&Mesh{Material: &Material{AlphaCutoff: 0.5}})
	if s.WithAlphaCutoff(0.9) != s {
		t.Error("a scene with nothing to change was copied")
	}
	newSite(s).put(&Mesh{Material: &Material{AlphaCutoff: 0.05, Blend: true}})
	cutoffs := func(s *Scene) [2]float32 {
		return [2]float32{s.Instances[0].Mesh.Material.AlphaCutoff, s.Instances[1].Mesh.Material.AlphaCutoff}
	}
	if got := cutoffs(s.WithAlphaCutoff(0.9)); got != [2]float32{0.5, 0.9} || cutoffs(s) != [2]float32{0.5, 0.05} {
		t.Errorf("the copy has %v, and the original %v", got, cutoffs(s))
	}
}

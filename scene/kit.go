package scene

import (
	"image"
	"image/color"
	"math/rand/v2"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
)

// A kit holds the meshes that the courtyard is built from, each placed many times.
type kit struct {
	stone, plaster, clay, tile, teal, wood, iron *Mesh // blocks
	column, archway, archivolt, dome             *Mesh
	basin, water, ring, pot, bush, cypress       *Mesh
	tealBall, goldBall, coralBall                *Mesh
}

func newKit() kit {
	const (
		limestone, sand, clay, tile = 0xf0e6d2, 0xeac592, 0xd9825b, 0xb5573a
		teal, water, gold, coral    = 0x2f8f9d, 0x6cc0c8, 0xf0b53e, 0xe0604c
		wood, iron, leaf, darkLeaf  = 0x9a6a45, 0x39424a, 0x74a052, 0x4c7a4c
	)
	type profile = []mgl32.Vec2
	column := profile{{0.32, 0.22}, {0.32, 0.32}, {0.23, 0.39}, {0.23, 1.1}, {0.19, 2.56}, {0.23, 2.6}, {0.2, 2.66}, {0.33, 2.86}}
	archivolt := profile{{1.2, -0.3}, {1.42, -0.3}, {1.42, 0.3}, {1.2, 0.3}, {1.2, -0.3}}
	dome := slices.Concat(arc(mgl32.Vec2{}, 1.6, 0, 84, 8), profile{{0.06, 1.8}, {0, 2.6}})
	basin := profile{
		{2.1, 0}, {2.1, 0.12}, {1.75, 0.12}, {1.75, 0.46}, {1.85, 0.46}, {1.85, 0.58}, {1.55, 0.58}, {1.55, 0.3}, // rim
		{0.42, 0.3}, {0.42, 0.55}, {0.24, 0.7}, {0.16, 1}, {0.2, 1.25}, {0.4, 1.42}, {0.4, 1.52}, {0, 1.52}, // pedestal
	}
	pot := profile{{0.22, 0}, {0.33, 0.25}, {0.36, 0.5}, {0.41, 0.5}, {0.41, 0.6}, {0, 0.6}}
	cypress := profile{{0.15, 0}, {0.15, 0.08}, {0.7, 0.12}, {0.95, 0.25}, {1, 0.4}, {0.88, 0.58}, {0.62, 0.76}, {0.3, 0.92}, {0, 1}}

	box, ball := block(), sphere(48)
	return kit{
		stone:     box.painted(limestone),
		plaster:   box.painted(sand),
		clay:      box.painted(clay),
		tile:      box.painted(tile),
		teal:      box.painted(teal),
		wood:      box.painted(wood),
		iron:      box.painted(iron),
		column:    lathe(column, 360, 24).painted(limestone),
		archway:   archway(bayWidth, arcadeHeight-columnHeight, 0.5, 1.3).painted(sand),
		archivolt: lathe(archivolt, 180, 20).painted(limestone),
		dome:      lathe(dome, 360, 32).painted(teal),
		basin:     lathe(basin, 360, 56).painted(limestone),
		water:     lathe(profile{{1.6, 0.44}, {0, 0.44}}, 360, 56).painted(water),
		ring:      lathe(arc(mgl32.Vec2{0.77, 0}, 0.024, 0, 360, 10), 360, 48).painted(iron),
		pot:       lathe(pot, 360, 24).painted(tile),
		bush:      sphere(24).painted(leaf),
		cypress:   lathe(cypress, 360, 16).painted(darkLeaf),
		tealBall:  ball.painted(teal),
		goldBall:  ball.painted(gold),
		coralBall: ball.painted(coral),
	}
}

// pavement returns flagstones at y = 0 over the given ranges of x and z.
func pavement(x0, x1, z0, z1 float32) *Mesh {
	const repeat = 6 // metres
	mesh := &Mesh{Material: &Material{Color: mgl32.Vec4{1, 1, 1, 1}, Texture: flagstones()}}
	mesh.addQuad(mgl32.Vec3{x0, 0, z1}, mgl32.Vec3{x1, 0, z1}, mgl32.Vec3{x1, 0, z0}, mgl32.Vec3{x0, 0, z0})
	for _, p := range mesh.Positions {
		mesh.UVs = append(mesh.UVs, mgl32.Vec2{p[0] / repeat, p[2] / repeat})
	}
	return mesh
}

// flagstones draws staggered courses of slabs, each in a shade of its own.
func flagstones() *Texture {
	const size, length, breadth, joint = 512, 128, 64, 2 // texels
	random := rand.New(rand.NewPCG(1, 1))
	img := image.NewNRGBA(image.Rect(0, 0, size, size))
	for course := range size / breadth {
		for slab := range size / length {
			shade, warmth := uint8(random.IntN(18)), uint8(random.IntN(7))
			face := color.NRGBA{R: 204 + shade + warmth, G: 195 + shade, B: 181 + shade - warmth, A: 255}
			for y := range breadth {
				for x := range length {
					texel := face
					if x < joint || y < joint {
						texel = color.NRGBA{R: 172, G: 161, B: 145, A: 255}
					}
					img.SetNRGBA((slab*length+course%2*length/2+x)%size, course*breadth+y, texel)
				}
			}
		}
	}
	return &Texture{Name: "flagstones", Image: img}
}

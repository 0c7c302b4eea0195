package scene

import "github.com/go-gl/mathgl/mgl64"

// The courtyard's plan, in metres. North is −z.
const (
	bayWidth      = 3
	columnHeight  = 3
	arcadeHeight  = 4.8
	terraceHeight = 0.9
	terraceEdge   = -5.5 // z
	yardWest      = -11.1
	yardEast      = 11.5
	yardNorth     = -12
	yardSouth     = 12
)

// courtyard is a paved yard with an arcade on two sides. It has what makes
// effects on depth hard: contacts, creases, curves and thin bars, near and far.
func courtyard() *Scene {
	s := &Scene{Framing: Framing{
		// The default sun falls across this view, so shadows lie in plain sight.
		Eye:    Given(mgl64.Vec3{2.6, 2.4, 11.6}),
		Target: Given(mgl64.Vec3{-2.9, 2.4, -2}),
	}}
	yard, k := newSite(s), newKit()
	yard.put(pavement(yardWest-4, yardEast, yardNorth-5, yardSouth))
	k.terrace(yard)
	k.gallery(yard.at(0, terraceHeight, -8.5))
	k.pergola(yard.at(-7.5, 0, 3.5).turned(90))
	k.tower(yard.at(-8.5, 0, -14.5))
	k.fountain(yard.at(-0.6, 0, 0.4))
	k.ornaments(yard)
	return s
}

// arcade runs along x, centred on its site, and faces +z.
func (k kit) arcade(s site, bays int) {
	half := float32(bays) * bayWidth / 2
	for i := range bays + 1 {
		column := s.at(float32(i)*bayWidth-half, 0, 0)
		column.fill(k.stone, -0.36, 0.36, 0, 0.22, -0.36, 0.36)
		column.put(k.column)
		column.fill(k.stone, -0.36, 0.36, columnHeight-0.14, columnHeight, -0.36, 0.36)
		if i < bays {
			k.arch(column.at(bayWidth/2.0, columnHeight, 0))
		}
	}
	s.fill(k.plaster, -half-0.3, -half, columnHeight, arcadeHeight, -0.25, 0.25)
	s.fill(k.plaster, half, half+0.3, columnHeight, arcadeHeight, -0.25, 0.25)
	s.fill(k.stone, -half-0.4, half+0.4, arcadeHeight, arcadeHeight+0.14, -0.35, 0.35)
}

func (k kit) arch(s site) {
	s.put(k.archway)
	s.tipped(90).put(k.archivolt)
}

// terrace raises the north side, with steps between two railings.
func (k kit) terrace(s site) {
	const steps, tread, halfWidth = 5, 0.42, 4.2
	s.fill(k.stone, yardWest, yardEast, 0, terraceHeight, yardNorth, terraceEdge)
	for i := range steps {
		z := terraceEdge + tread*float32(i)
		s.fill(k.stone, -halfWidth, halfWidth, 0, terraceHeight*float32(steps-i)/(steps+1), z, z+tread)
	}
	for _, side := range []float32{-1, 1} {
		pier := s.at(side*(halfWidth+0.45), 0, terraceEdge)
		pier.fill(k.stone, -0.45, 0.45, 0, 1.1, -0.3, 2.3)
		k.topiary(pier.at(0, 1.1, 1.8))
		k.railing(s.at(side*8.2, terraceHeight, terraceEdge-0.15), 6)
	}
}

// railing runs along x, centred on its site.
func (k kit) railing(s site, length float32) {
	const bars, height = 30, 1
	for i := range bars + 1 {
		s.at(length*(float32(i)/bars-0.5), 0, 0).fill(k.iron, -0.016, 0.016, 0, height, -0.016, 0.016)
	}
	for _, y := range []float32{0.12, height} {
		s.fill(k.iron, -length/2, length/2, y, y+0.045, -0.03, 0.03)
	}
}

// gallery is a roofed arcade before a wall of doors.
func (k kit) gallery(s site) {
	const bays, wall = 7, -3.1
	k.arcade(s, bays)
	s.fill(k.clay, yardWest, yardEast, 0, arcadeHeight, wall-0.4, wall)
	s.fill(k.tile, yardWest, yardEast, arcadeHeight+0.14, arcadeHeight+0.3, wall-0.4, 0.6)
	s.fill(k.clay, yardWest, yardEast, arcadeHeight, arcadeHeight+0.14, wall-0.4, -0.35)
	for i := 0; i < bays; i += 2 {
		door := s.at(float32(i-bays/2)*bayWidth, 0, wall)
		door.fill(k.teal, -0.65, 0.65, 0, 2.6, 0, 0.06)
		door.fill(k.stone, -0.85, -0.65, 0, 2.6, 0, 0.16)
		door.fill(k.stone, 0.65, 0.85, 0, 2.6, 0, 0.16)
		door.fill(k.stone, -0.95, 0.95, 2.6, 2.85, 0, 0.24)
	}
}

// pergola is an arcade under open rafters, which stripe the ground with shadow.
func (k kit) pergola(s site) {
	const bays, rafters, wall = 5, 26, -3.6
	const length, top = bays * bayWidth, arcadeHeight + 0.14
	k.arcade(s, bays)
	s.fill(k.clay, -8.5, 15.5, 0, 2.9, wall-0.4, wall)
	s.fill(k.stone, -8.5, 15.5, 2.9, 3.05, wall-0.48, wall+0.08)
	for i := range bays + 1 {
		s.at(float32(i)*bayWidth-length/2.0, 0, wall-0.2).fill(k.wood, -0.08, 0.08, 3.05, arcadeHeight, -0.08, 0.08)
	}
	s.fill(k.wood, -length/2.0-0.4, length/2.0+0.4, arcadeHeight, top, wall-0.3, wall-0.1)
	for i := range rafters {
		s.at(length*(float32(i)/(rafters-1)-0.5), top, 0).fill(k.wood, -0.06, 0.06, 0, 0.16, wall-0.7, 1.8)
	}
}

// tower carries an open belfry and a dome.
func (k kit) tower(s site) {
	const shaft, pier, half = 7.8, 1.2, bayWidth / 2.0
	const top = shaft + pier + arcadeHeight - columnHeight
	s.fill(k.plaster, -1.8, 1.8, 0, shaft-0.2, -1.8, 1.8)
	s.fill(k.stone, -2, 2, shaft-0.2, shaft, -2, 2)
	for side := range 4 {
		face := s.turned(90*float32(side)).at(0, 0, half)
		face.fill(k.stone, half-0.32, half+0.32, shaft, top, -0.32, 0.32)
		k.arch(face.at(0, shaft+pier, 0))
	}
	s.fill(k.stone, -2.05, 2.05, top, top+0.2, -2.05, 2.05)
	s.at(0, top+0.2, 0).put(k.dome)
}

// fountain is a basin around a ball in three thin rings.
func (k kit) fountain(s site) {
	const height, radius = 2.3, 0.36
	s.put(k.basin)
	s.put(k.water)
	center := s.at(0, height, 0)
	center.at(0, -radius, 0).scaled(radius).put(k.goldBall)
	center.tipped(90).put(k.ring)
	center.turned(90).tipped(90).put(k.ring)
	center.turned(60).tipped(24).scaled(1.05).put(k.ring)
}

func (k kit) topiary(s site) {
	s.put(k.pot)
	s.at(0, 0.5, 0).scaled(0.46).put(k.bush)
}

func (k kit) ornaments(s site) {
	s.at(2.5, 0, 3.7).scaled(0.55).put(k.tealBall)
	s.at(1.5, 0, 4.7).scaled(0.32).put(k.goldBall)
	s.at(2.35, 0, 4.95).scaled(0.2).put(k.coralBall)
	for _, z := range []float32{-1, 2, 8} {
		k.topiary(s.at(-6.5, 0, z))
	}
	bench := s.at(-3.4, 0, 4.6).turned(90)
	bench.fill(k.stone, -0.9, -0.65, 0, 0.4, -0.25, 0.25)
	bench.fill(k.stone, 0.65, 0.9, 0, 0.4, -0.25, 0.25)
	for slat := range 4 {
		bench.at(0, 0.4, 0.15*float32(slat)-0.285).fill(k.wood, -1.1, 1.1, 0, 0.06, 0, 0.12)
	}
	for _, tree := range []struct{ x, z, height float32 }{
		{-13.2, 3, 7.5}, {-13.2, -2, 9}, {-13.2, -6.5, 8.2}, {1, -14.5, 10}, {3.6, -14.5, 8.8},
	} {
		s.at(tree.x, 0, tree.z).stretched(1, tree.height, 1).put(k.cypress)
	}
}

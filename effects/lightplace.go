package effects

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A lightPlacer chooses a spot or point light's position when the user gives none. It reads
// every triangle, so it keeps what it finds. The camera plays no part: the light stays put.
type lightPlacer struct {
	scene *scene.Scene
	up    mgl64.Vec3
	room  scene.Optional[mgl64.Vec3]

	toLight   mgl64.Vec3
	clearance float64 // from room along toLight
}

// place puts the light on a line along ToLight, so that a spot shines at the middle of the
// scene. It goes inside a scene that is a room or a yard, and outside any other.
func (p *lightPlacer) place(shot *passes.Shot) mgl64.Vec3 {
	box, up := shot.Subject(), nearestAxis(shot.Up)
	if p.scene != shot.Scene || p.up != up {
		*p = lightPlacer{scene: shot.Scene, up: up, room: findRoom(shot.Scene, box, up)}
	}
	if !p.room.Given {
		distance := 1.5
		if shot.Light.Type == passes.SpotLight { // far enough for the cone to hold the scene, within reason
			distance = mgl64.Clamp(1/math.Sin(mgl64.DegToRad(shot.Light.Angle)/2), distance, 4)
		}
		return box.Center().Add(shot.ToLight.Mul(distance * box.Radius()))
	}
	if p.toLight != shot.ToLight {
		ray := []placementRay{{origin: p.room.Value, direction: shot.ToLight}}
		castRays(shot.Scene, ray)
		p.toLight, p.clearance = shot.ToLight, ray[0].distance
	}
	// A point light among the walls throws shadows every way. A spot needs distance, to light much.
	reach := 0.15 * box.Radius()
	if shot.Light.Type == passes.SpotLight {
		reach = box.Radius()
	}
	return p.room.Value.Add(shot.ToLight.Mul(min(reach, 0.75*p.clearance)))
}

// nearestAxis keeps a camera's tilt from moving the light.
func nearestAxis(v mgl64.Vec3) (axis mgl64.Vec3) {
	longest := 0
	for i := range v {
		if math.Abs(v[i]) > math.Abs(v[longest]) {
			longest = i
		}
	}
	axis[longest] = math.Copysign(1, v[longest])
	return axis
}

// findRoom looks, above the middle of the box, for a point in open air with surfaces on most sides.
func findRoom(s *scene.Scene, box scene.Box, up mgl64.Vec3) scene.Optional[mgl64.Vec3] {
	if s.Spin.Len() > 0 || box.Empty() {
		return scene.Optional[mgl64.Vec3]{} // turning walls would sweep through the light
	}
	size := box.Max.Sub(box.Min)
	height := math.Abs(size[0]*up[0]) + math.Abs(size[1]*up[1]) + math.Abs(size[2]*up[2])
	// The rays are a little askew, so that none runs along the edges of a symmetrical model.
	sides := [...]mgl64.Vec3{{1, 0.01, 0.02}, {-1, 0.02, 0.01}, {0.01, 1, 0.02}, {0.02, -1, 0.01}, {0.01, 0.02, 1}, {0.02, 0.01, -1}}
	var rays []placementRay
	for _, rise := range []float64{0, 0.2, -0.2, -0.33} {
		for _, side := range sides {
			rays = append(rays, placementRay{origin: box.Center().Add(up.Mul(rise * height)), direction: side.Normalize()})
		}
	}
	castRays(s, rays)
	for ; len(rays) > 0; rays = rays[len(sides):] {
		if isRoom(rays[:len(sides)], up, box) {
			return scene.Given(rays[0].origin)
		}
	}
	return scene.Optional[mgl64.Vec3]{}
}

// isRoom judges a point by rays cast from it both ways along each axis in turn.
func isRoom(rays []placementRay, up mgl64.Vec3, box scene.Box) bool {
	walls, outerWalls, span, open := 0, 0, 0.0, false
	for i, r := range rays {
		if r.distance < 0.04*box.Radius() {
			return false
		}
		if math.IsInf(r.distance, 1) {
			open = open || r.direction.Dot(up) > -0.5 // scans of solids often have no bottom
			continue
		}
		walls, span = walls+1, span+r.distance
		axis := i / 2
		fromCenter := r.origin[axis] + r.distance*r.direction[axis] - box.Center()[axis]
		if r.front && math.Abs(fromCenter) > 0.4*(box.Max[axis]-box.Min[axis]) {
			outerWalls++
		}
	}
	// With no way out, the point may be inside a solid. A closed room differs
	// in that its walls face inwards and stand near the sides of the box.
	return walls >= 4 && span > 0.75*box.Radius() && (open || outerWalls >= 5)
}

// A placementRay is in model space, and has a unit direction.
type placementRay struct {
	origin, direction mgl64.Vec3
	distance          float64 // to the nearest triangle, or infinite
	front             bool    // the ray met that triangle's anticlockwise side
}

// castRays tests the rays against every triangle. For so few, that is much quicker than building a tree.
func castRays(s *scene.Scene, rays []placementRay) {
	for i := range rays {
		rays[i].distance = math.Inf(1)
	}
	const runCorners = 3 * 256 // a run of triangles whose box a ray misses is skipped
	runBoxes := map[*scene.Mesh][]scene.Box{}
	for _, instance := range s.Instances {
		mesh := instance.Mesh
		if mesh.Shape == scene.Points {
			continue
		}
		for first := len(runBoxes[mesh]) * runCorners; first < mesh.Corners(); first += runCorners {
			runBoxes[mesh] = append(runBoxes[mesh], mesh.Bounds(first, min(first+runCorners, mesh.Corners())))
		}
		toModel := mgl64.Translate3D(s.Origin.Elem()).Mul4(vectors.WidenMatrix(instance.Transform))
		corner := func(i int) mgl64.Vec3 {
			return toModel.Mul4x1(vectors.Widen(mesh.Positions[mesh.Index(i)]).Vec4(1)).Vec3()
		}
		mirrored := toModel.Det() < 0
		for run, box := range runBoxes[mesh] {
			box = box.Transform(toModel)
			for i := range rays {
				r := &rays[i]
				if box.Center().Sub(r.origin).Cross(r.direction).Len() > box.Radius() {
					continue
				}
				for first := run * runCorners; first+2 < min((run+1)*runCorners, mesh.Corners()); first += 3 {
					r.intersect(corner(first), corner(first+1), corner(first+2), mirrored)
				}
			}
		}
	}
}

// intersect is Möller and Trumbore's test. A triangle that is edge-on gives NaN, and so misses.
func (r *placementRay) intersect(a, b, c mgl64.Vec3, mirrored bool) {
	ab, ac, fromA := b.Sub(a), c.Sub(a), r.origin.Sub(a)
	p, q := r.direction.Cross(ac), fromA.Cross(ab)
	determinant := ab.Dot(p)
	u, v, distance := fromA.Dot(p)/determinant, r.direction.Dot(q)/determinant, ac.Dot(q)/determinant
	if u >= 0 && v >= 0 && u+v <= 1 && distance >= 0 && distance < r.distance {
		r.distance, r.front = distance, (determinant > 0) != mirrored
	}
}

package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// searchSlack is the share of z by which a search may overshoot. Without it, every
// triangle of a wall that faces the camera would have to be compared.
const searchSlack = 0.005

// A frustum is a view's four sides, and the plane from which z is measured. Each
// is an equation that is positive in view.
type frustum struct {
	sides [4]mgl64.Vec4
	z     mgl64.Vec4
}

// frustum returns v's in view space.
func (v View) frustum() frustum {
	x, y, _, w := v.Projection().Rows()
	return frustum{[4]mgl64.Vec4{w.Add(x), w.Sub(x), w.Add(y), w.Sub(y)}, mgl64.Vec4{0, 0, -1, 0}}
}

// before returns f in the space that m maps to f's own.
func (f frustum) before(m mgl64.Mat4) frustum {
	m = m.Transpose()
	for i, side := range f.sides {
		f.sides[i] = m.Mul4x1(side)
	}
	f.z = m.Mul4x1(f.z)
	return f
}

// A zSearch finds the nearest or the farthest geometry in a view, hidden or not,
// by branch and bound: it enters only the boxes that could hold something better.
type zSearch struct {
	scene       *Scene
	index       *sceneIndex
	frustum     frustum // in scene space
	eye         mgl64.Vec3
	perspective bool

	// These are of the instance that is being searched.
	mesh        *Mesh
	meshToScene mgl64.Mat4
	meshFrustum frustum

	// open is the range of z that is still of interest. Each find shrinks it, from
	// its far end in a search for the nearest, and from its near end otherwise.
	open           Span
	nearest, found bool
}

// InView returns the span of the geometry between a view's planes, hidden or not, with the scene
// posed at the given time. It returns false if there is none. Only the first call allocates.
func (e *Extent) InView(view View, seconds float64) (seen Span, anything bool) {
	return e.search(view, seconds).spanIn(Span{view.Near, view.Far})
}

func (e *Extent) search(view View, seconds float64) zSearch {
	s := e.scene
	if s.Image != nil {
		s = s.Image.Surface()
	}
	if e.index == nil {
		e.index = newSceneIndex(s)
	}
	toView := view.ViewMatrix(s.Origin).Mul4(s.Pose(seconds))
	return zSearch{
		scene: s, index: e.index, frustum: view.frustum().before(toView), perspective: view.Ortho == 0,
		eye: toView.Mat3().Transpose().Mul3x1(toView.Col(3).Vec3()).Mul(-1),
	}
}

// spanIn returns the part of a span that holds geometry, or false if none does.
func (s zSearch) spanIn(within Span) (span Span, found bool) {
	if span.Near, found = s.nearestIn(within); found {
		span.Far, _ = s.farthestIn(within)
	}
	return span, found
}

// nearestIn returns a z that is at most that of the nearest geometry within a
// span, and very close to it. It returns false if the span is empty of geometry.
func (s zSearch) nearestIn(within Span) (z float64, found bool) {
	s.open, s.nearest = within, true
	s.descend(s.index.instances, s.index.instances.root(), false)
	return max(s.open.Far, within.Near), s.found
}

// farthestIn is nearestIn from the other end.
func (s zSearch) farthestIn(within Span) (z float64, found bool) {
	s.open = within
	s.descend(s.index.instances, s.index.instances.root(), false)
	return min(s.open.Near, within.Far), s.found
}

// descend searches a node of the instances' tree, or of the current mesh's.
func (s *zSearch) descend(t *boxTree, n node, inMesh bool) {
	f := &s.frustum
	if inMesh {
		f = &s.meshFrustum
	}
	if !s.mayImprove(&t.boxes[n.id], f) {
		return
	}
	if !n.isLeaf() {
		first, second := t.children(n)
		// The more promising child goes first, so that the other can often be skipped.
		firstNear, firstFar := t.boxes[first.id].heights(&f.z)
		secondNear, secondFar := t.boxes[second.id].heights(&f.z)
		if s.nearest && secondNear < firstNear || !s.nearest && secondFar > firstFar {
			first, second = second, first
		}
		s.descend(t, first, inMesh)
		s.descend(t, second, inMesh)
		return
	}
	for _, item := range t.order[n.first:n.end] {
		switch {
		case !inMesh:
			instance, tree := &s.scene.Instances[item], s.index.meshes[item]
			s.mesh, s.meshToScene = instance.Mesh, vectors.WidenMatrix(instance.Transform)
			s.meshFrustum = s.frustum.before(s.meshToScene)
			s.descend(tree, tree.root(), true)
		case s.mesh.Shape == Points:
			s.point(s.corner(int(item)))
		default:
			first := 3 * int(item)
			s.triangle(&triangle{s.corner(first), s.corner(first + 1), s.corner(first + 2)})
		}
	}
}

func (s *zSearch) corner(i int) mgl64.Vec3 { return s.mesh.placed(i, &s.meshToScene) }

func (s *zSearch) mayImprove(box *Box, f *frustum) bool {
	if near, far := box.heights(&f.z); box.Empty() || !s.overlaps(near, far) {
		return false
	}
	for i := range f.sides {
		if _, most := box.heights(&f.sides[i]); most < 0 {
			return false
		}
	}
	return true
}

func (s *zSearch) overlaps(near, far float64) bool {
	return near < s.open.Far && far > s.open.Near && s.open.Near < s.open.Far
}

// note takes in geometry that is in view from one z to another.
func (s *zSearch) note(near, far float64) {
	if !s.overlaps(near, far) {
		return
	}
	s.found = true
	if s.nearest {
		s.open.Far = near * (1 - searchSlack)
	} else {
		s.open.Near = far * (1 + searchSlack)
	}
}

// float32Rounding is a few times the relative error of a stored coordinate.
const float32Rounding = 0x1p-22

func (s *zSearch) point(p mgl64.Vec3) {
	for i := range s.frustum.sides {
		if height(&s.frustum.sides[i], p) < 0 {
			return
		}
	}
	// A point at the eye itself, as a scanner writes for a miss, is in no direction.
	if z := height(&s.frustum.z, p); z > float32Rounding*p.Len() {
		s.note(z, z)
	}
}

func (s *zSearch) triangle(corners *triangle) {
	if !s.overlaps(heights(&s.frustum.z, corners[:])) {
		return
	}
	p := polygon{count: 3, corners: [maxCorners]mgl64.Vec3{corners[0], corners[1], corners[2]}}
	for i := range s.frustum.sides {
		p.clip(&s.frustum.sides[i])
	}
	if p.count > 0 && !s.edgeOn(corners) {
		s.note(heights(&s.frustum.z, p.corners[:p.count]))
	}
}

// edgeOn reports whether a triangle covers no pixel, because it has no area or the
// eye lies in its plane. A camera that rests on a floor would otherwise need a
// near plane of zero.
func (s *zSearch) edgeOn(corners *triangle) bool {
	normal := corners.normal()
	if !s.perspective {
		return math.Abs(normal.Dot(s.frustum.z.Vec3())) <= 1e-12*normal.Len()
	}
	var rounding float64 // of the corners, along the normal
	for axis, n := range normal {
		rounding += math.Abs(n) * max(math.Abs(corners[0][axis]), math.Abs(corners[1][axis]), math.Abs(corners[2][axis]))
	}
	toEye := s.eye.Sub(corners[0])
	return math.Abs(normal.Dot(toEye)) <= float32Rounding*rounding+1e-12*normal.Len()*toEye.Len()
}

func height(plane *mgl64.Vec4, p mgl64.Vec3) float64 {
	return plane[0]*p[0] + plane[1]*p[1] + plane[2]*p[2] + plane[3]
}

// maxCorners allows for a triangle and four cuts. Each adds one corner at most,
// but rounding can make a polygon slightly concave, and then half as many again.
const maxCorners = 13

// A polygon is convex, and takes no memory from the heap.
type polygon struct {
	corners [maxCorners]mgl64.Vec3
	count   int
}

// clip keeps the part on the positive side of a plane, after Sutherland and Hodgman.
func (p *polygon) clip(plane *mgl64.Vec4) {
	if least, _ := heights(plane, p.corners[:p.count]); least >= 0 {
		return
	}
	old := *p
	p.count = 0
	for i, from := range old.corners[:old.count] {
		to := old.corners[(i+1)%old.count]
		a, b := height(plane, from), height(plane, to)
		if a >= 0 {
			p.add(from)
		}
		if (a >= 0) != (b >= 0) {
			p.add(from.Add(to.Sub(from).Mul(a / (a - b))))
		}
	}
}

func (p *polygon) add(corner mgl64.Vec3) {
	p.corners[p.count] = corner
	p.count++
}

// heights returns the least and greatest value of a plane's equation at some corners.
func heights(plane *mgl64.Vec4, corners []mgl64.Vec3) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, corner := range corners {
		h := height(plane, corner)
		least, most = min(least, h), max(most, h)
	}
	return least, most
}

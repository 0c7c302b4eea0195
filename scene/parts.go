package scene

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

const (
	// mostGroups bounds the work that each frame does on a scene's parts.
	mostGroups = 32
	// mostGrounds allows for a floor and a backdrop.
	mostGrounds = 2
	// nearRadii is the gap, in radii of the larger, across which two things belong together.
	nearRadii = 4
	// subjectReach is how far the subject extends around the main part, in that part's radii.
	subjectReach = 3
	// lowField is how many times their height a scene's radius must be for things on its ground to go by that height.
	lowField = 50
)

// A Part is a ground, or a group of things that stands well apart from the others. It is in model space.
type Part struct {
	Box    Box
	Ground bool
	// Top is the plane of a flat ground, as an equation that gives the height above it.
	// It is zero for an uneven ground, and for a group.
	Top mgl64.Vec4
}

// Parts divides the scene as it is at time zero. The first part is the main one: the group with the most
// triangles and points, or a larger one beside that. A scene that is not much larger than that group is all one part.
// The first call visits every triangle. Do not change the slice.
func (e *Extent) Parts() []Part { return (*e.layout)().parts }

// Subject returns the box around what the scene is about, by which lengths such as the AO radius are
// scaled. That is Bulk, unless a wide ground or a far part makes it much larger than the things in it.
func (e *Extent) Subject() Box { return (*e.layout)().subject }

// A layout is the results of [Extent.Parts] and [Extent.Subject].
type layout struct {
	parts   []Part
	subject Box
}

func (s *Scene) findLayout(bounds, bulk Box) layout {
	l := layout{[]Part{{Box: bounds}}, bulk}
	if s.Image != nil {
		if near := s.Image.Bounds(s.Image.Range[0], 2*s.Image.medianZ()); !near.Empty() && bulk.dwarfs(near.Radius()) {
			l.subject = near // the rest is a ground that runs to the horizon
		}
		if !l.subject.Empty() && bounds.dwarfs(l.subject.Radius()) {
			l.parts = []Part{{Box: l.subject}, {Box: bounds, Ground: true}}
		}
		return l
	}
	groups, grounds := s.groupsOnGrounds(bulk.moved(s.Origin.Mul(-1)))
	if len(groups) == 0 {
		return l
	}
	var parts []Part
	for _, g := range groups {
		parts = append(parts, Part{Box: g.box.moved(s.Origin)})
	}
	main, size := parts[0].Box, groups[0].box.Radius()
	for _, g := range grounds {
		top := s.topOf(g, groups[0].box.Center())
		// A field of things has their scale, and not its own. A decal is no such field.
		if _, height := groups[0].box.heights(&top); bulk.Radius() > lowField*height && 2*height > groups[0].grain() {
			size = min(size, 2*height)
		}
		top[3] -= top.Vec3().Dot(s.Origin)
		parts = append(parts, Part{Box: g.box.moved(s.Origin), Ground: true, Top: top})
	}
	if bounds.dwarfs(main.Radius()) {
		l.parts = parts
	}
	if around := (Box{main.Center(), main.Center()}).Grown(subjectReach * size).Intersect(bulk); bulk.dwarfs(size) && !around.Empty() {
		l.subject = around
	}
	return l
}

// dwarfs reports whether b is so much larger than a radius that what suits one does not suit the other.
func (b Box) dwarfs(radius float64) bool { return b.Radius() > 2*subjectReach*radius }

// groupsOnGrounds sets the grounds aside, and gathers the rest into groups with the main one first.
func (s *Scene) groupsOnGrounds(bulk Box) (groups []group, grounds []*ground) {
	isGround := func(t *triangle) bool { return slices.ContainsFunc(grounds, func(g *ground) bool { return g.take(t) }) }
	// A ground is looked for in the main group, since a far mountain may have more area than it.
	groups = s.gather(bulk, isGround)
	for len(groups) > 0 && len(grounds) < mostGrounds {
		found := s.findGround(groups[0].box, isGround)
		if found == nil {
			break
		}
		grounds = append(grounds, found)
		rest := s.gather(bulk, isGround)
		if len(rest) == 0 || !found.carries(rest) {
			return groups, grounds[:len(grounds)-1]
		}
		groups = rest
	}
	return groups, grounds
}

// A group is primitives that lie near each other, in scene space.
type group struct {
	box        Box
	primitives int
	radii      float64 // the sum of the triangles'
}

// isDetailed reports whether the group is more than a stray or a plain box.
func (g group) isDetailed() bool { return g.primitives > 2*handful }

// grain returns the radius of the group's usual primitive.
func (g group) grain() float64 { return g.radii / float64(g.primitives) }

// gather returns the groups of all but the ground, with the main one first.
func (s *Scene) gather(bulk Box, isGround func(*triangle) bool) (groups []group) {
	for t := range s.triangles {
		if box := t.bounds(); box.Min != box.Max && !isGround(t) {
			groups = withGroup(groups, group{box, 1, box.Radius()})
		}
	}
	for _, instance := range s.Instances {
		// A point has no size to judge a gap by, so a cloud stays whole, less its strays.
		if mesh := instance.Mesh; mesh.Shape == Points {
			if box := mesh.Bounds(0, mesh.Corners()).Transform(vectors.WidenMatrix(instance.Transform)).Intersect(bulk); !box.Empty() {
				groups = withGroup(groups, group{box, mesh.Corners(), 0})
			}
		}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.primitives, a.primitives) })
	for i, g := range groups { // a finely modelled pebble is not what the furniture beside it is there for
		main, radius := groups[0].box, g.box.Radius()
		if g.isDetailed() && radius > main.Radius() && radius < leastHall*main.Radius() && main.Distance(g.box) <= nearRadii*radius {
			groups[0], groups[i] = g, groups[0]
		}
	}
	return groups
}

// withGroup adds a group, and joins it with each that it is near. It comes last, where the next triangle looks first.
func withGroup(groups []group, added group) []group {
	if last := len(groups) - 1; last >= 0 && groups[last].box.holds(added.box) {
		groups[last].primitives += added.primitives
		groups[last].radii += added.radii
		return groups
	}
	for i := len(groups) - 1; i >= 0; i-- {
		if areNear(groups[i].box, added.box) {
			added = added.joined(groups[i])
			groups = slices.Delete(groups, i, i+1)
			i = len(groups) // it has grown, so look at all the others again
		}
	}
	if groups = append(groups, added); len(groups) <= mostGroups {
		return groups
	}
	a, b, least := 0, 1, math.Inf(1)
	for j := range groups {
		for i := range j {
			if radius := groups[i].box.Union(groups[j].box).Radius(); radius < least {
				a, b, least = i, j, radius
			}
		}
	}
	added = groups[a].joined(groups[b])
	return withGroup(slices.Delete(slices.Delete(groups, b, b+1), a, a+1), added)
}

func (g group) joined(other group) group {
	return group{g.box.Union(other.box), g.primitives + other.primitives, g.radii + other.radii}
}

// areNear judges the gap between two boxes by both of their sizes. By the larger
// alone, a mountain on the horizon would be near everything.
func areNear(a, b Box) bool {
	larger, smaller := max(a.Radius(), b.Radius()), min(a.Radius(), b.Radius())
	return a.Distance(b) <= nearRadii*min(larger, 4*smaller)
}

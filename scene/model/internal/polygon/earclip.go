package polygon

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"
)

// A clipper triangulates by cutting off ears: corners whose triangle holds no
// other corner (Meisters, 1975). It keeps its memory from one face to the next.
type clipper struct {
	ring          []corner
	remaining     int
	reflexCorners []int // the corners that were not convex at the start; only they can lie in an ear
	axis          int   // along which reflexCorners is sorted
	queue         []int // the corners that may have become ears
	triangles     []int
}

type corner struct {
	at         mgl64.Vec2
	prev, next int
	cut        bool
}

// triangulate returns three corners for each of len(face)-2 triangles, which
// wind as the face does.
func (c *clipper) triangulate(ctx context.Context, face []vector, normal [3]float64) ([]int, error) {
	c.flatten(face, normal)
	// Cutting an ear changes only its neighbours, unless the outline touches
	// itself. So one round almost always suffices.
	for before := 0; c.remaining > 3 && c.remaining != before; {
		before, c.queue = c.remaining, c.queue[:0]
		for i := range c.ring {
			c.queue = append(c.queue, i)
		}
		for head := 0; head < len(c.queue) && c.remaining > 3; head++ {
			if head%1024 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if i := c.queue[head]; !c.ring[i].cut && c.isEar(i) {
				c.cut(i)
				c.queue = append(c.queue, c.ring[i].prev, c.ring[i].next)
			}
		}
	}
	// What is left is one triangle, or crosses itself and has no right answer.
	for i := 0; c.remaining > 2; i++ {
		if !c.ring[i].cut {
			c.cut(i)
		}
	}
	return c.triangles, nil
}

// flatten drops the axis nearest to the normal, so that the ring runs
// counter-clockwise. Unlike a rotation, that keeps corners in a line exactly so.
func (c *clipper) flatten(face []vector, normal [3]float64) {
	axis := 0
	for a := range normal {
		if math.Abs(normal[a]) > math.Abs(normal[axis]) {
			axis = a
		}
	}
	u, v := (axis+1)%3, (axis+2)%3
	if normal[axis] < 0 {
		u, v = v, u
	}
	n := len(face)
	c.ring, c.reflexCorners, c.triangles, c.remaining = c.ring[:0], c.reflexCorners[:0], c.triangles[:0], n
	for i := range face {
		p := face[i].array()
		c.ring = append(c.ring, corner{at: mgl64.Vec2{p[u], p[v]}, prev: (i + n - 1) % n, next: (i + 1) % n})
	}
	// A repeated corner or a spike hides which way the outline turns there.
	for i := range c.ring {
		for at := i; c.remaining > 3 && !c.ring[at].cut && c.doublesBack(at); at = c.ring[at].prev {
			c.cut(at)
		}
	}
	for i := range c.ring {
		if !c.ring[i].cut && turn(c.triangle(i)) <= 0 {
			c.reflexCorners = append(c.reflexCorners, i)
		}
	}
	c.axis = 0
	if c.crossings(1) < c.crossings(0) {
		c.axis = 1
	}
	slices.SortFunc(c.reflexCorners, func(i, j int) int { return c.compare(i, c.ring[j].at[c.axis]) })
}

// crossings returns how often the outline passes an average place along an axis.
// Where that is low, few reflex corners lie within an ear's span.
func (c *clipper) crossings(axis int) float64 {
	low, high, travel := math.Inf(1), math.Inf(-1), 0.0
	for i := range c.ring {
		_, at, after := c.triangle(i)
		low, high, travel = min(low, at[axis]), max(high, at[axis]), travel+math.Abs(after[axis]-at[axis])
	}
	return travel / (high - low)
}

func (c *clipper) compare(i int, place float64) int { return cmp.Compare(c.ring[i].at[c.axis], place) }

func (c *clipper) doublesBack(i int) bool {
	a, b, d := c.triangle(i)
	return turn(a, b, d) == 0 && b.Sub(a).Dot(d.Sub(b)) <= 0
}

func (c *clipper) isEar(i int) bool {
	a, b, d := c.triangle(i)
	if area := turn(a, b, d); area <= 0 {
		return area == 0 // cutting off nothing is always safe
	}
	low, high := min(a[c.axis], b[c.axis], d[c.axis]), max(a[c.axis], b[c.axis], d[c.axis])
	first, _ := slices.BinarySearchFunc(c.reflexCorners, low, c.compare)
	for _, j := range c.reflexCorners[first:] {
		other := &c.ring[j]
		p := other.at
		if p[c.axis] > high {
			break
		}
		// A hole is joined to the outline by an edge walked both ways, whose
		// ends therefore come twice. The twin of a corner is not in its way.
		if !other.cut && turn(d, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, d, p) >= 0 && p != a && p != b && p != d {
			return false
		}
	}
	return true
}

func (c *clipper) triangle(i int) (before, at, after mgl64.Vec2) {
	return c.ring[c.ring[i].prev].at, c.ring[i].at, c.ring[c.ring[i].next].at
}

func (c *clipper) cut(i int) {
	ear := &c.ring[i]
	c.triangles = append(c.triangles, ear.prev, i, ear.next)
	c.ring[ear.prev].next, c.ring[ear.next].prev, ear.cut = ear.next, ear.prev, true
	c.remaining--
}

// turn returns twice the area of a triangle, negative if it runs clockwise.
// The conversions forbid fusing, which would make a flat triangle's area not quite 0.
func turn(a, b, c mgl64.Vec2) float64 {
	return float64((b[0]-a[0])*(c[1]-a[1])) - float64((b[1]-a[1])*(c[0]-a[0]))
}

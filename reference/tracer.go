// Package reference ray-traces a scene on the CPU, to give the right answer for
// the maps that the GPU estimates from a depth buffer.
//
//	tracer, err := reference.New(ctx, s, 0)
//	depth, err := tracer.Depth(ctx, view)
//	want, err := tracer.AO(ctx, view, radius, 256)
//	score, err := reference.Compare(got, want, depth)
//
// Triangles are two-sided, alpha masks cut holes in them, and points are not
// seen. Tracing uses every core, and gives the same bits on any number of them.
package reference

import (
	"context"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

const (
	// liftShare is how far above a surface its shadow and AO rays start, as a
	// share of the radius of the scene's subject. It clears twin faces that rounding has parted.
	liftShare = 1e-4
	// checkEvery is how many triangles or rays pass between looks at the context:
	// about a millisecond's work.
	checkEvery = 4096
)

// A Tracer holds a scene at one moment. It is safe for concurrent use.
type Tracer struct {
	bvh    bvh // in scene space
	origin mgl64.Vec3
	lift   float64
	peel   int // how many surfaces a camera ray passes through
}

// New prepares s for tracing, as it is posed at the given time. Instances are
// flattened, so memory grows with the number of triangles drawn.
func New(ctx context.Context, s *scene.Scene, seconds float64) (*Tracer, error) {
	triangles, err := flatten(ctx, s, seconds)
	if err != nil {
		return nil, err
	}
	tree, err := buildBVH(ctx, triangles)
	if err != nil {
		return nil, err
	}
	return &Tracer{bvh: tree, origin: s.Origin, lift: liftShare * s.Extent().Subject().Radius()}, nil
}

// flatten returns every triangle that can be hit, in scene space.
func flatten(ctx context.Context, s *scene.Scene, seconds float64) ([]triangle, error) {
	count, _ := s.Counts()
	if count > math.MaxInt32 {
		return nil, fmt.Errorf("the scene has %d triangles, and the ray tracer holds at most %d", count, math.MaxInt32)
	}
	triangles := make([]triangle, 0, count)
	pose := s.Pose(seconds)
	for _, instance := range s.Instances {
		mesh := instance.Mesh
		if mesh.Shape == scene.Points {
			continue
		}
		transform := pose.Mul4(vectors.WidenMatrix(instance.Transform))
		for i := range mesh.Corners() / 3 {
			if i%checkEvery == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			vertices := [3]uint32{mesh.Index(3 * i), mesh.Index(3*i + 1), mesh.Index(3*i + 2)}
			t := triangle{mask: newMask(mesh, vertices)}
			for corner, vertex := range vertices {
				t.corners[corner] = vectors.Narrow(transform.Mul4x1(vectors.Widen(mesh.Positions[vertex]).Vec4(1)).Vec3())
			}
			if area := t.normal().LenSqr(); area > 0 && area < math.Inf(1) {
				triangles = append(triangles, t)
			}
		}
	}
	return triangles, nil
}

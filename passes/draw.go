package passes

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

var (
	meshVertex      = shaders.Builtin("mesh.vert")
	meshDepthVertex = shaders.Builtin("mesh.vert.depth_only")
	cubeVertex      = shaders.Builtin("cube.vert")
	cubeDepthVertex = shaders.Builtin("cube.vert.depth_only")
	cubeFlatVertex  = shaders.Builtin("cube.vert.flat")
	opaqueFragment  = shaders.Builtin("opaque.frag")
	flatFragment    = shaders.Builtin("flat.frag")
	maskFragment    = shaders.Builtin("mask.frag")
)

// A style says how a pass draws the scene.
type style struct {
	// fragment includes <surface.glsl>, or is nil to draw depth alone.
	fragment *gpu.Shader
	// unmasked, if set, replaces fragment for meshes with no alpha mask. It reads nothing
	// of the surface, so those meshes are drawn from their positions alone.
	unmasked *gpu.Shader
	encode   bool
	depth    gpu.DepthState
	// backFaces says that surfaces behind the nearest can show, so none may be culled.
	backFaces bool
	blendMax  bool
	// cropped applies a cascade's crop from the <cascades.glsl> struct at binding 0.
	cropped bool
	cascade int32
}

// frustum returns the planes outside which nothing is drawn. Clamped depth has no near plane.
func (s *style) frustum(toClip mgl64.Mat4) frustum {
	f := frustumOf(toClip)
	if s.depth.Clamp {
		f[nearPlane] = mgl64.Vec4{}
	}
	return f
}

// drawBlock is the push constants of <draw.glsl>.
type drawBlock struct {
	ToClip      mgl32.Mat4
	Eye         mgl32.Vec3
	PointSize   float32
	ToLight     mgl32.Vec3
	AlphaCutoff float32
	Color       mgl32.Vec4
	Light       mgl32.Vec4
}

// A painter records one drawing of the scene, and skips binding what is already bound.
type painter struct {
	*graph.Context
	meshes *Meshes
	style
	// mayReorder lets meshes be drawn from their sorted copies.
	mayReorder bool
	push       drawBlock
	pipeline   gpu.PipelineDesc
	group      *gpu.BindGroup
}

// draw records the instances that the shot can see. They keep the scene's order,
// since which of two equal depths wins is one of the things on show.
func (m *Meshes) draw(c *graph.Context, shot *Shot, look style) {
	if m.image != nil {
		m.image.drawSurface(c, shot, look)
		return
	}
	pose := shot.Scene.Pose(shot.Time)
	unposed := pose.Mat3().Transpose()
	toClip := m.toClip.of(shot, (*Shot).ToClip).Mul4(pose)
	eye := vectors.Narrow(unposed.Mul3x1(shot.Eye.Sub(shot.Scene.Origin)))
	p := painter{Context: c, meshes: m, style: look, mayReorder: look.anyOrder(), push: drawBlock{
		ToClip:    vectors.NarrowMatrix(toClip.Mul4(mgl64.Translate3D(vectors.Widen(eye).Elem()))),
		Eye:       eye,
		PointSize: float32(max(shot.PointSize, 1)),
		ToLight:   vectors.Narrow(unposed.Mul3x1(shot.ToLight)),
	}}
	if p.mayReorder && c.Fail(m.countDepthDraw()) {
		return
	}
	if shot.Light.Type != Sun {
		p.push.Light = vectors.Narrow(unposed.Mul3x1(shot.lightWithin(farthestShadedLight, shot.Bounds).Sub(shot.Eye))).Vec4(shot.Light.cone())
	}
	view := look.frustum(toClip)
	nearestWins := !look.backFaces && look.depth == gpu.DepthState{Compare: nearerWins(shot.ReverseZ), Write: true}
	whole := func(in *meshInstance, o overlap) bool {
		return o == inside || o == partly && len(in.mesh.filed.chunks) == 1
	}

	for i := 0; i < len(m.instances); {
		in, run := &m.instances[i], gpu.Range{First: i, Count: 1}
		switch o := view.overlap(&in.bounds); {
		case whole(in, o):
			for ; !in.procedural && i+run.Count < len(m.instances); run.Count++ {
				if next := &m.instances[i+run.Count]; next.mesh != in.mesh || !whole(next, view.overlap(&next.bounds)) {
					break
				}
			}
			p.bind(in, o == inside && nearestWins)
			p.corners(in, gpu.Range{Count: in.mesh.Corners()}, run)
		case o == partly:
			p.visibleChunks(in, look.frustum(toClip.Mul4(vectors.WidenMatrix(*in.transform))), run)
		}
		i += run.Count
	}
}

// visibleChunks draws each unbroken run of chunks that the frustum, in the mesh's space, touches.
func (p *painter) visibleChunks(in *meshInstance, view frustum, instance gpu.Range) {
	chunks, bound := p.geometryOf(in.mesh).chunks, false
	for first := 0; first < len(chunks); first++ {
		end := first
		for end < len(chunks) && view.overlap(&chunks[end]) != outside {
			end++
		}
		if end == first {
			continue
		}
		if !bound {
			p.bind(in, false)
			bound = true
		}
		from := first * chunkCorners
		p.corners(in, gpu.Range{First: from, Count: min(end*chunkCorners, in.mesh.Corners()) - from}, instance)
		first = end
	}
}

// geometryOf returns the copy of a mesh to draw. An alpha mask needs the file's vertices, for their texture coordinates.
func (p *painter) geometryOf(mesh *deviceMesh) *geometry {
	if p.mayReorder && mesh.sorted != nil && mesh.material.AlphaCutoff <= 0 {
		return mesh.sorted
	}
	return mesh.filed
}

func (p *painter) corners(in *meshInstance, corners, instances gpu.Range) {
	if p.geometryOf(in.mesh).indexBits == 0 || in.procedural {
		p.DrawInstances(corners, instances)
	} else {
		p.DrawIndexed(corners, instances, 0)
	}
}

// bind sets up an instance's draws. If uncut, no plane clips it and the nearest surface wins.
func (p *painter) bind(in *meshInstance, uncut bool) {
	m, mesh := p.meshes, in.mesh
	desc := p.pipelineFor(in, uncut)
	var group *gpu.BindGroup
	shaded := desc.Fragment != nil && desc.Fragment != flatFragment && desc.Fragment != p.unmasked
	if shaded {
		var err error
		if group, err = m.textureGroup(mesh.material.Texture); p.Fail(err) {
			return
		}
		desc.Groups[1] = group.Layout()
	}
	if desc != p.pipeline {
		p.Bind(desc)
		p.pipeline, p.group = desc, nil
	}
	if group != p.group {
		p.SetGroup(1, group)
		p.group = group
	}
	p.push.Color, p.push.AlphaCutoff = mesh.material.Color, mesh.material.AlphaCutoff
	p.Push(gpu.Bytes(&p.push))
	if in.procedural {
		return
	}

	drawn := p.geometryOf(mesh)
	p.SetVertices(positionStream, drawn.positions.buffer, drawn.positionsAt)
	p.SetVertices(transformStream, m.transforms.buffer, 0)
	if shaded && !p.Fail(uploadStreams(m.device, &m.attributes)) {
		p.SetVertices(attributeStream, m.attributes.buffer, mesh.attributesAt)
	}
	if drawn.indexBits > 0 {
		p.SetIndices(drawn.indices.buffer, drawn.indicesAt, drawn.indexBits)
	}
}

func (p *painter) pipelineFor(in *meshInstance, uncut bool) gpu.PipelineDesc {
	mesh := in.mesh
	masked := mesh.material.AlphaCutoff > 0
	desc := gpu.PipelineDesc{Fragment: p.fragment, Depth: p.depth, BlendMax: p.blendMax, Points: mesh.Shape == scene.Points}
	if desc.Fragment == nil && masked {
		desc.Fragment = maskFragment
	}
	shaded, localLight := desc.Fragment != nil, p.push.Light[3] > 0
	if p.unmasked != nil && !masked {
		desc.Fragment, shaded = p.unmasked, false
	}
	if shaded {
		desc.Constants = gpu.Constants{constant(mesh.material.Texture != nil), constant(masked), constant(p.encode), constant(localLight)}
	}
	// Triangles are two-sided, but the inside of a closed, uncut cube can never show.
	desc.CullBack = in.procedural && uncut && !masked
	switch {
	case desc.CullBack && desc.Fragment == opaqueFragment && mesh.material.Texture == nil && !localLight:
		desc.Vertex, desc.Fragment = cubeFlatVertex, flatFragment
	case in.procedural && shaded:
		desc.Vertex = cubeVertex
	case in.procedural:
		desc.Vertex = cubeDepthVertex
	case !shaded:
		desc.Vertex, desc.Inputs = meshDepthVertex, &depthInputs
	case mesh.bare:
		desc.Vertex, desc.Inputs = meshVertex, &bareInputs
	default:
		desc.Vertex, desc.Inputs = meshVertex, &shadedInputs
	}
	if p.cropped {
		desc.Vertex, desc.Constants[4] = croppedVertex[desc.Vertex], p.cascade
	}
	return desc
}

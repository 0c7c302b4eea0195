package passes

import (
	"fmt"
	"image"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

// SlabOptions are what [SlabAO] needs beside [AOSettings].
type SlabOptions struct {
	// Directions is the number of axes, at least 1.
	Directions int
	// Gradual spreads the axes over several frames if they are too much work for one.
	// Otherwise that frame goes to the device in several submissions.
	Gradual bool
	// Depth, if not nil, is how the depth buffer is drawn. A change to it starts the map afresh.
	Depth *DepthSettings
}

// Slabs is ambient occlusion from depth maps taken along many axes.
type Slabs struct {
	// Map is as [AO] gives it.
	Map graph.Texture

	meshes   *Meshes
	camera   *Shot
	settings *AOSettings
	options  SlabOptions
	axes     []mgl64.Vec3

	inputs   slabInputs
	visible  []mgl64.Vec3 // corners around what the camera sees
	cutShort bool         // they leave out some of it
	// batch is how many axes go to the device at once. This frame adds those from first up to done.
	batch, first, done int
	fit                slabFit // of the axis that is being drawn
	tile               Shot
}

// slabInputs is all that decides the map. While it stays the same, the map is kept.
type slabInputs struct {
	view            scene.View
	time, pointSize float64
	radius          float64
	depth           DepthSettings
}

// SlabAO estimates what [AO] does, but from the whole scene, so that hidden and
// off-screen surfaces occlude too. The normals must be [MeshNormals].
//
// Each axis is a pair of passes: the first draws the scene into maps, which
// slab_map.frag describes, and the second tests one ray for each pixel against
// them. The axes take turns in the same maps. Their running mean lasts from frame
// to frame, so nothing is drawn while the camera and the scene are still.
func SlabAO(g *graph.Graph, meshes *Meshes, depth Depth, normals graph.Texture, settings *AOSettings, options SlabOptions) *Slabs {
	if options.Directions < 1 {
		g.Fail(fmt.Errorf("AO from slabs needs at least 1 direction, not %d", options.Directions))
		options.Directions = 1
	}
	s := &Slabs{meshes: meshes, camera: depth.Shot, settings: settings, options: options, axes: slabAxes(options.Directions), batch: options.Directions}
	if meshes != nil {
		s.batch = slabBatch(meshes.device.Adapter(), depth.Shot)
	}
	s.Map = estimateAO(g, depth, normals, settings, gentleDenoiser(normals, options.Directions), func(cells cellGrid, name string) graph.Texture {
		return cells.draw(g, name, "slab_resolve.frag", gpu.R16F, gpu.Constants{}, graph.Sample(s.declareAxes(g, cells, normals)))
	})
	return s
}

// Refining reports whether the last frame left axes for later ones. See [SlabOptions.Gradual].
func (s *Slabs) Refining() bool { return s.done > 0 && s.done < len(s.axes) }

// Warning says that the last frame's maps miss occlusion that is in view. It is empty if all is well.
func (s *Slabs) Warning() string {
	switch {
	case s.fit.camera.Ortho/float64(s.fit.side) > s.inputs.radius/2:
		return "the maps of --ao-method slabs are too coarse for this view, so occlusion is missed: raise --ao-radius, or bring --far in"
	case s.cutShort:
		return "the maps of --ao-method slabs cover only the near part of this view, so distant things have no occlusion: use --ao-method gtao for those"
	}
	return ""
}

// slabBatch returns as many axes as leave a submission quick enough to steer by, or to cancel.
func slabBatch(adapter *gpu.Adapter, shot *Shot) int {
	// Work is counted in triangles. Clearing the maps and testing the pixels are the rest.
	triangles, points := shot.Scene.Counts()
	work, budget := triangles+points+20_000+shot.Width*shot.Height/10, 30_000_000
	if adapter.Kind == "cpu" {
		budget = 500_000
	}
	// One axis alone says nothing of the surfaces that it grazes. And even a small scene may fill the whole atlas for each.
	return min(max(budget/work, 2), 32)
}

// declareAxes returns the mean that slab_gather.frag builds up.
func (s *Slabs) declareAxes(g *graph.Graph, cells cellGrid, normals graph.Texture) graph.Texture {
	var drawMaps, sampleMaps []graph.Use
	for i := range boundariesPerTile / 2 {
		texture := g.NewTexture(fmt.Sprintf("ao-slabs-%d", i), graph.TextureDesc{Format: gpu.RGBA8, Size: image.Pt(slabAtlasSide, slabAtlasSide), Persistent: true})
		drawMaps, sampleMaps = append(drawMaps, graph.ClearColor(texture, [4]float32{})), append(sampleMaps, graph.Sample(texture))
	}
	// Half floats would drift with the driver's rounding, and not every device can blend whole
	// ones. So each axis reads one of two textures and writes the other. The last writes the first.
	meanDesc := graph.TextureDesc{Format: gpu.RG32F, Size: cells.size(), Persistent: true}
	means := [2]graph.Texture{g.NewTexture("ao-slabs-mean", meanDesc), g.NewTexture("ao-slabs-mean-before", meanDesc)}
	look := style{fragment: shaders.Builtin("slab_map.frag.masked"), unmasked: shaders.Builtin("slab_map.frag"), blendMax: true, backFaces: true}
	gather := gpu.PipelineDesc{Vertex: shaders.Builtin("cover.vert"), Fragment: shaders.Builtin("slab_gather.frag"), Constants: cells.constants(gpu.Constants{})}

	before := normals // any finite values will do, since the first axis has the whole share
	for axis := range s.axes {
		schedule := graph.When(func() bool { return s.prepare(axis) })
		if !s.options.Gradual && axis > 0 && axis%s.batch == 0 {
			schedule = graph.Uses(schedule, graph.FlushBefore())
		}
		g.Draw("ao-slabs", func(c *graph.Context) { s.drawMaps(c, look) }, graph.Uses(drawMaps...), schedule, graph.Area(s.fit.usedArea))
		mean := means[(len(s.axes)-1-axis)%2]
		g.Draw("ao-slabs-mean", func(c *graph.Context) {
			c.Bind(gather)
			c.Draw(3)
		}, cells.depth.Sample(), graph.Sample(normals), graph.UniformFrom(func() slabAxisBlock { return s.block(axis) }),
			graph.Uses(sampleMaps...), graph.Sample(before), graph.Color(mean), graph.When(func() bool { return s.isDue(axis) }))
		before = mean
	}
	return means[0]
}

func (s *Slabs) isDue(axis int) bool { return s.first <= axis && axis < s.done }

// prepare reports whether this frame draws an axis, and if so fits its maps.
func (s *Slabs) prepare(axis int) bool {
	if axis == 0 {
		s.beginFrame()
	}
	if s.isDue(axis) {
		s.fit = fitSlabs(s.visible, s.axes[axis], s.inputs.radius, len(s.axes))
	}
	return s.isDue(axis)
}

func (s *Slabs) beginFrame() {
	shot := s.camera
	// No ray within the scene is longer than its diagonal, and thinner slabs are finer.
	now := slabInputs{view: shot.View, pointSize: shot.PointSize, radius: min(s.settings.RadiusIn(shot.Subject()), 2*shot.Bounds.Radius())}
	if shot.Scene.Spin != (mgl64.Vec3{}) {
		now.time = shot.Time
	}
	if s.options.Depth != nil {
		now.depth = *s.options.Depth
	}
	if now != s.inputs {
		s.inputs, s.done = now, 0
		region, far, cutShort := slabRegion(shot, now.radius)
		s.visible, s.cutShort = appendVisibleCorners(s.visible[:0], shot, region, far), cutShort
		if len(s.visible) == 0 {
			s.visible = append(s.visible, shot.Eye) // nothing is in view, so any maps will do
		}
	}
	later := 0
	if s.options.Gradual {
		later = max(len(s.axes)-s.done-s.batch, 0)
		later -= later % 2 // so that the frame ends in the texture that is shown
	}
	s.first, s.done = s.done, len(s.axes)-later
}

func (s *Slabs) drawMaps(c *graph.Context, look style) {
	for tile := range s.fit.tiles() {
		s.tile = Shot{View: s.fit.tileView(tile), Scene: s.camera.Scene, Time: s.camera.Time, PointSize: s.camera.PointSize}
		c.SetViewport(s.fit.tileArea(tile))
		c.SetScissor(s.fit.tileArea(tile))
		s.meshes.draw(c, &s.tile, look)
	}
}

type slabAxisBlock struct {
	ViewToMap                 mgl32.Mat4
	TexelsPerUnit             float32
	SlabsPerTexel, RayLength  float32
	Share                     float32
	Side, Columns, Boundaries int32
	Index                     int32
}

func (s *Slabs) block(axis int) slabAxisBlock {
	fit := &s.fit
	scale, middle := float64(fit.side)/fit.camera.Ortho, float64(fit.side)/2
	// Going straight from view space keeps large model coordinates out of float32.
	viewToAxis := fit.camera.ViewMatrix(s.camera.Eye).Mul4(viewToWorld(s.camera, s.camera.Eye))
	return slabAxisBlock{
		ViewToMap:     vectors.NarrowMatrix(mgl64.Translate3D(middle, middle, 0).Mul4(mgl64.Scale3D(scale, -scale, -scale)).Mul4(viewToAxis)),
		TexelsPerUnit: float32(scale), SlabsPerTexel: float32(1 / (scale * fit.thickness)), RayLength: float32(s.inputs.radius / fit.thickness),
		Share: 1 / float32(axis+1), Index: int32(axis),
		Side: int32(fit.side), Columns: int32(fit.columns()), Boundaries: int32(fit.boundaries),
	}
}

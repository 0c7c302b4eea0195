package passes

import (
	"fmt"
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// chunkCorners is how much of a large mesh is culled as one. Exporters write
// triangles in roughly spatial order, so a run of them has a small box.
const chunkCorners = 3 * 256

// Meshes is a scene on the device. Normals, colours and textures go there only
// when a pass first needs them, so that drawing depth alone stays light.
type Meshes struct {
	device    *gpu.Device
	instances []meshInstance
	image     *deviceImage // in place of instances, if the scene is a depth image
	bounds    scene.Box    // of all the instances, in scene space

	positions, indices, transforms, attributes stream
	sorted                                     sortedMeshes

	images map[*image.NRGBA]*gpu.Texture
	groups map[*scene.Texture]*gpu.BindGroup

	toClip stillValue[mgl64.Mat4] // of the last shot drawn
}

// A deviceMesh says where a mesh lies in the streams.
type deviceMesh struct {
	*scene.Mesh
	material scene.Material
	bounds   scene.Box
	// filed has the triangles in the file's order. sorted is nil until [sortedMeshes] has them too.
	filed, sorted *geometry
	attributesAt  int
	bare          bool // it has positions only
}

// A geometry is one copy of a mesh's positions and indices.
type geometry struct {
	positions, indices     *stream
	positionsAt, indicesAt int
	indexBits              int // zero if it has no indices
	chunks                 []scene.Box
}

type meshInstance struct {
	mesh       *deviceMesh
	transform  *mgl32.Mat4
	bounds     scene.Box // in scene space
	procedural bool      // the vertex shader makes its corners
}

// NewMeshes uploads a scene.
func NewMeshes(device *gpu.Device, s *scene.Scene) (*Meshes, error) {
	m := &Meshes{device: device, bounds: scene.EmptyBox(), images: map[*image.NRGBA]*gpu.Texture{}, groups: map[*scene.Texture]*gpu.BindGroup{}}
	if s.Image != nil {
		return m, m.setImage(s.Image)
	}
	m.attributes.add(1, attributeSize, packAttributes(&scene.Mesh{})) // what a bare mesh reads for every vertex
	placed := map[*scene.Mesh]*deviceMesh{}
	buffered := false
	for i := range s.Instances {
		source := &s.Instances[i]
		if source.Mesh.Corners() == 0 {
			continue
		}
		if placed[source.Mesh] == nil {
			placed[source.Mesh] = m.place(source.Mesh)
		}
		mesh := placed[source.Mesh]
		procedural := mesh.Shape == scene.UnitCube && source.Transform == mgl32.Ident4()
		buffered = buffered || !procedural
		m.instances = append(m.instances, meshInstance{mesh, &source.Transform, mesh.bounds.Transform(vectors.WidenMatrix(source.Transform)), procedural})
		m.bounds = m.bounds.Union(m.instances[len(m.instances)-1].bounds)
	}
	if !buffered {
		return m, nil
	}
	m.transforms.add(len(m.instances), transformSize, func(out []byte, i int) {
		rows := m.instances[i].transform.Transpose()
		copy(out[:transformSize], gpu.Bytes(&rows))
	})
	if err := uploadStreams(device, &m.positions, &m.indices, &m.transforms); err != nil {
		m.Release()
		return nil, fmt.Errorf("uploading the scene: %w", err)
	}
	return m, nil
}

func (m *Meshes) place(source *scene.Mesh) *deviceMesh {
	mesh := &deviceMesh{Mesh: source, bounds: scene.EmptyBox(), filed: placeGeometry(source, &m.positions, &m.indices)}
	switch {
	case source.Material != nil:
		mesh.material = *source.Material
	case source.Colors != nil:
		mesh.material.Color = mgl32.Vec4{1, 1, 1, 1}
	default:
		mesh.material.Color = mgl32.Vec4{0.72, 0.72, 0.72, 1}
	}
	for _, box := range mesh.filed.chunks {
		mesh.bounds = mesh.bounds.Union(box)
	}
	mesh.bare = source.Normals == nil && source.UVs == nil && source.Colors == nil
	if !mesh.bare {
		mesh.attributesAt = m.attributes.add(len(source.Positions), attributeSize, packAttributes(source))
	}
	return mesh
}

func placeGeometry(source *scene.Mesh, positions, indices *stream) *geometry {
	g := &geometry{positions: positions, indices: indices, positionsAt: positions.addBytes(gpu.SliceBytes(source.Positions))}
	switch {
	case source.Indices == nil:
	case len(source.Positions) <= math.MaxUint16:
		g.indexBits, g.indicesAt = 16, indices.add(len(source.Indices), 2, packShortIndices(source.Indices))
	default:
		g.indexBits, g.indicesAt = 32, indices.addBytes(gpu.SliceBytes(source.Indices))
	}
	for first := 0; first < source.Corners(); first += chunkCorners {
		g.chunks = append(g.chunks, source.Bounds(first, min(first+chunkCorners, source.Corners())))
	}
	return g
}

// SetAlphaCutoff does for the uploaded scene what [scene.Scene.WithAlphaCutoff]
// does. If no cutoff is given, each material has its own again.
func (m *Meshes) SetAlphaCutoff(cutoff scene.Optional[float64]) {
	for _, instance := range m.instances {
		if mesh := instance.mesh; mesh.material.Blend {
			mesh.material.AlphaCutoff = float32(cutoff.Or(float64(mesh.Material.AlphaCutoff)))
		}
	}
}

// Release frees the scene's buffers and textures.
func (m *Meshes) Release() {
	if m == nil {
		return
	}
	m.image.release()
	for _, s := range []*stream{&m.positions, &m.indices, &m.transforms, &m.attributes, &m.sorted.positions, &m.sorted.indices} {
		s.buffer.Release()
	}
	for _, group := range m.groups {
		group.Release()
	}
	for _, texture := range m.images {
		texture.Release()
	}
}

// white stands in for a missing texture, since a shader's sampler must be bound even if unread.
var white = &image.NRGBA{Pix: []byte{255, 255, 255, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}

// textureGroup returns the bind group of a material's texture, which may be nil.
func (m *Meshes) textureGroup(t *scene.Texture) (*gpu.BindGroup, error) {
	if group := m.groups[t]; group != nil {
		return group, nil
	}
	source := scene.Texture{Image: white}
	if t != nil {
		source = *t
	}
	if m.images[source.Image] == nil {
		pixels := fitToDevice(m.device, source)
		size := pixels.Rect.Size()
		texture, err := m.device.NewTexture(gpu.TextureDesc{
			Size: size, Format: gpu.RGBA8SRGB, Usage: gpu.Sampled, Mips: gpu.AllMips(size), Pixels: tightRows(pixels),
		})
		if err != nil {
			return nil, fmt.Errorf("texture %q: %w", source.Name, err)
		}
		m.images[source.Image] = texture
	}
	wraps := [...]gpu.Wrap{scene.Repeat: gpu.Repeat, scene.Mirror: gpu.Mirror, scene.Clamp: gpu.Clamp}
	sampler := gpu.Sampler{Magnify: !source.Nearest, Minify: true, WrapU: wraps[source.WrapU], WrapV: wraps[source.WrapV]}
	group, err := m.device.NewBindGroup(gpu.SampledTexture(m.images[source.Image].View(), sampler))
	m.groups[t] = group
	return group, err
}

func tightRows(img *image.NRGBA) []byte {
	row, rows := 4*img.Rect.Dx(), img.Rect.Dy()
	if img.Stride == row {
		return img.Pix[:row*rows]
	}
	pixels := make([]byte, 0, row*rows)
	for y := range rows {
		pixels = append(pixels, img.Pix[y*img.Stride:][:row]...)
	}
	return pixels
}

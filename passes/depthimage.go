package passes

import (
	"fmt"
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

// A deviceImage is a scene's depth image on the device. Each part goes there when a pass first needs it.
type deviceImage struct {
	*scene.DepthImage
	device *gpu.Device
	tilted bool

	z, color *gpu.Texture
	group    *gpu.BindGroup
	surface  *Meshes
}

// imageBlock is the push constants of depth_image.frag.
type imageBlock struct {
	PixelToImage, ImageToView, Light mgl32.Vec4
	ToLight                          mgl32.Vec3
	LeastStep                        float32
	Kept, Planes                     mgl32.Vec2
}

func (m *Meshes) setImage(source *scene.DepthImage) error {
	width, height, adapter := source.View.Width, source.View.Height, m.device.Adapter()
	switch {
	case len(source.Z) != width*height || len(source.Z) == 0:
		return fmt.Errorf("%d depths do not make a %d×%d image", len(source.Z), width, height)
	case max(width, height) > adapter.MaxSize:
		return fmt.Errorf("the depth image is %d×%d, and %s allows %d pixels a side", width, height, adapter.Name, adapter.MaxSize)
	}
	m.image = &deviceImage{DepthImage: source, device: m.device}
	return nil
}

// TiltImagePixels says how a depth image fills a picture whose pixels are not its
// own. Each of its pixels is a square of one depth or, if tilted, a facet that follows
// its neighbours. Normals need the second, since a flight of steps has no slope.
func (m *Meshes) TiltImagePixels(tilt bool) {
	if m.image != nil {
		m.image.tilted = tilt
	}
}

func (d *deviceImage) release() {
	if d != nil {
		d.group.Release()
		d.z.Release()
		d.color.Release()
		d.surface.Release()
	}
}

// drawSurface draws the image as meshes, which any camera or light can look at.
func (d *deviceImage) drawSurface(c *graph.Context, shot *Shot, look style) {
	if d.surface == nil {
		var err error
		if d.surface, err = NewMeshes(d.device, d.Surface()); c.Fail(err) {
			return
		}
	}
	d.surface.draw(c, shot, look)
}

// seenPixelForPixel reports whether the scene is a depth image, and the shot is from its own camera.
func (m *Meshes) seenPixelForPixel(shot *Shot) bool {
	return m.image != nil && m.image.SeenFrom(shot.Camera)
}

// drawPixels writes the image's own depths to a depth buffer of that many bits.
func (d *deviceImage) drawPixels(c *graph.Context, shot *Shot, look style, bits int) {
	if d.group == nil && c.Fail(d.upload()) {
		return
	}
	scale, offset := d.PixelMapping(shot.View)
	const rounding = 1e-4 // of a pixel
	resampled := scale.Sub(mgl64.Vec2{1, 1}).Len()*float64(max(shot.Width, shot.Height)) > rounding || offset.Len() > rounding
	desc := gpu.PipelineDesc{
		Vertex: shaders.Builtin("cover.vert"), Fragment: shaders.Builtin("depth_image.frag.depth_only"), Depth: look.depth,
		Constants: gpu.Constants{
			constant(d.Color != nil), constant(d.tilted && resampled), constant(look.encode), constant(shot.Ortho == 0), constant(shot.ReverseZ),
		},
	}
	if c.HasColor() {
		desc.Fragment = shaders.Builtin("depth_image.frag")
	}
	desc.Groups[1] = d.group.Layout()
	block := d.block(shot, bits)
	block.PixelToImage = vec4(scale[0], scale[1], offset[0], offset[1])
	c.Bind(desc)
	c.SetGroup(1, d.group)
	c.Push(gpu.Bytes(&block))
	c.Draw(3)
}

func (d *deviceImage) block(shot *Shot, bits int) imageBlock {
	const rounding = 1e-6 // a pixel that lies on a plane is kept
	fx, fy := d.View.Focal()
	cx, cy := d.View.Principal()
	block := imageBlock{
		ImageToView: vec4(1/fx, -1/fy, -cx/fx, cy/fy),
		Light:       shot.cameraBlock().Light,
		ToLight:     vectors.Narrow(mgl64.Mat3FromRows(shot.Axes()).Mul3x1(shot.ToLight)),
		LeastStep:   float32(1 / (math.Exp2(float64(min(bits, 24))) - 1)),
		Kept:        vec2(shot.Near*(1-rounding), min(shot.Far, farthest)*(1+rounding)),
		Planes:      vec2(1/shot.Near, 1/shot.Far),
	}
	if shot.Ortho > 0 {
		block.Planes = vec2(shot.Near, shot.Far)
	}
	if bits == 32 && shot.ReverseZ {
		block.LeastStep = 0x1p-126
	}
	return block
}

func (d *deviceImage) upload() (err error) {
	size := image.Pt(d.View.Width, d.View.Height)
	if d.z == nil {
		if d.z, err = d.device.NewTexture(gpu.TextureDesc{Size: size, Format: gpu.R32F, Usage: gpu.Sampled, Pixels: gpu.SliceBytes(d.Z)}); err != nil {
			return fmt.Errorf("uploading the depth image: %w", err)
		}
	}
	if d.color == nil {
		picture := white
		if d.Color != nil {
			picture = fitToDevice(d.device, scene.Texture{Name: "--color", Image: d.Color})
		}
		size = picture.Rect.Size()
		desc := gpu.TextureDesc{Size: size, Format: gpu.RGBA8SRGB, Usage: gpu.Sampled, Mips: gpu.AllMips(size), Pixels: tightRows(picture)}
		if d.color, err = d.device.NewTexture(desc); err != nil {
			return fmt.Errorf("uploading the --color picture: %w", err)
		}
	}
	d.group, err = d.device.NewBindGroup(gpu.SampledTexture(d.z.View(), gpu.Sampler{}), gpu.SampledTexture(d.color.View(), gpu.Sampler{Minify: true}))
	return err
}

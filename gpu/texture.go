package gpu

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math/bits"
	"slices"

	vk "github.com/vulkan-go/vulkan"
)

// A TextureDesc describes a two-dimensional texture.
type TextureDesc struct {
	Size   image.Point
	Format Format
	Usage  Usage
	// Samples and Mips are 1 if zero. See [AllMips].
	Samples, Mips int
	// Pixels, if set, are the rows of a colour texture's first level, with no
	// padding. The other levels are filtered from it, and the texture is left
	// ready for any shader to sample.
	Pixels []byte
}

// AllMips returns the number of levels from size down to a single texel.
func AllMips(size image.Point) int { return bits.Len(uint(max(size.X, size.Y))) }

// MipSize returns the size of a level of a texture.
func MipSize(size image.Point, mip int) image.Point {
	return image.Pt(max(size.X>>mip, 1), max(size.Y>>mip, 1))
}

// A Texture is an image on the device.
type Texture struct {
	device *Device
	desc   TextureDesc
	handle vk.Image
	memory allocation // empty for a swapchain's image
	views  map[viewKey]vk.ImageView
}

// A View is the part of a texture that a shader or a pass sees.
type View struct {
	Texture *Texture
	// Mip is the first level. Mips counts the levels, and zero means all the rest.
	Mip, Mips int
	// Stencil samples the stencil aspect, as integers, instead of depth.
	Stencil bool
}

type viewKey struct {
	mip, mips int
	aspects   vk.ImageAspectFlags
}

// NewTexture makes a texture. Unless it has Pixels, its layout is undefined.
func (d *Device) NewTexture(desc TextureDesc) (*Texture, error) {
	desc.Samples, desc.Mips = max(desc.Samples, 1), max(desc.Mips, 1)
	if err := d.adapter.checkTexture(desc); err != nil {
		return nil, err
	}
	pixels := desc.Pixels
	desc.Pixels = nil
	if pixels != nil {
		desc.Usage |= CopySource | CopyDestination
	}
	if err := d.adapter.checkSamples(desc); err != nil {
		return nil, err
	}
	t := &Texture{device: d, desc: desc, views: map[viewKey]vk.ImageView{}}
	err := t.allocate()
	if err == nil && pixels != nil {
		err = d.uploadTexture(t, pixels)
	}
	if err != nil {
		t.Release()
		return nil, err
	}
	return t, nil
}

func (a *Adapter) checkTexture(desc TextureDesc) error {
	size := desc.Size
	switch {
	case desc.Format == 0 || desc.Usage.imageFlags(desc.Format) == 0:
		return errors.New("a texture needs a format and a usage")
	case size.X < 1 || size.Y < 1 || size.X > a.MaxSize || size.Y > a.MaxSize:
		return fmt.Errorf("%s allows textures of 1 to %d pixels a side, not %dx%d", a.Name, a.MaxSize, size.X, size.Y)
	case desc.Mips > AllMips(size):
		return fmt.Errorf("a %dx%d texture has at most %d mip levels, not %d", size.X, size.Y, AllMips(size), desc.Mips)
	case !slices.Contains(a.Samples, desc.Samples):
		return fmt.Errorf("%s takes %v samples a pixel, not %d", a.Name, a.Samples, desc.Samples)
	case desc.Samples > 1 && (desc.Mips > 1 || desc.Usage&Storage != 0):
		return errors.New("a multisampled texture can have no mip levels, and shaders cannot store to it: resolve it first")
	case desc.Pixels != nil && (desc.Samples > 1 || desc.Format.DepthBits() > 0 || desc.Usage&Sampled == 0):
		return errors.New("only a sampled colour texture of one sample can be made from pixels: draw to any other")
	case desc.Pixels != nil && desc.Mips > 1 && !a.Supports(desc.Format, halved):
		return fmt.Errorf("%s cannot filter mip levels of the format %s: choose another, or one level", a.Name, desc.Format)
	case desc.Pixels != nil && len(desc.Pixels) != size.X*size.Y*desc.Format.Bytes():
		return fmt.Errorf("a %dx%d %s texture is not %d bytes long", size.X, size.Y, desc.Format, len(desc.Pixels))
	}
	for _, use := range []struct {
		usage Usage
		verb  string
	}{{Attachment, "draw to"}, {Sampled, "sample"}, {Storage, "store to"}, {CopySource | CopyDestination, "copy"}} {
		if !a.Supports(desc.Format, desc.Usage&use.usage) {
			return fmt.Errorf("%s cannot %s the format %s: choose another", a.Name, use.verb, desc.Format)
		}
	}
	return nil
}

// checkSamples asks about the format itself, which may take fewer samples than
// [Adapter.Samples] promises for most.
func (a *Adapter) checkSamples(desc TextureDesc) error {
	if desc.Samples == 1 {
		return nil
	}
	var allowed vk.ImageFormatProperties
	defer allowed.Free()
	result := vk.GetPhysicalDeviceImageFormatProperties(a.physical, desc.Format.vulkan(),
		vk.ImageType2d, vk.ImageTilingOptimal, desc.Usage.imageFlags(desc.Format), 0, &allowed)
	allowed.Deref()
	if result == vk.ErrorFormatNotSupported || result == vk.Success && int(allowed.SampleCounts)&desc.Samples == 0 {
		return fmt.Errorf("%s cannot take %d samples a pixel in the format %s: take fewer", a.Name, desc.Samples, desc.Format)
	}
	return check("vkGetPhysicalDeviceImageFormatProperties", result)
}

func (t *Texture) allocate() (err error) {
	d := t.device
	t.handle, err = create("vkCreateImage", vk.CreateImage, d.handle, &vk.ImageCreateInfo{
		SType:       vk.StructureTypeImageCreateInfo,
		ImageType:   vk.ImageType2d,
		Format:      t.desc.Format.vulkan(),
		Extent:      vk.Extent3D{Width: uint32(t.desc.Size.X), Height: uint32(t.desc.Size.Y), Depth: 1},
		MipLevels:   uint32(t.desc.Mips),
		ArrayLayers: 1,
		Samples:     vk.SampleCountFlagBits(t.desc.Samples),
		Usage:       t.desc.Usage.imageFlags(t.desc.Format),
	})
	if err != nil {
		return err
	}
	var needs vk.MemoryRequirements
	vk.GetImageMemoryRequirements(d.handle, t.handle, &needs)
	if t.memory, err = d.memory.allocate(&needs, DeviceLocal, imageClass); err != nil {
		return err
	}
	return call("vkBindImageMemory", func() vk.Result {
		return vk.BindImageMemory(d.handle, t.handle, t.memory.block.memory, vk.DeviceSize(t.memory.start))
	})
}

// Desc describes the texture.
func (t *Texture) Desc() TextureDesc { return t.desc }

// View returns a view of the whole texture.
func (t *Texture) View() View { return View{Texture: t} }

// Release destroys the texture once the frames in flight have finished.
func (t *Texture) Release() {
	if t == nil {
		return
	}
	t.device.frames.destroyLater(func() {
		t.destroyViews()
		vk.DestroyImage(t.device.handle, t.handle, nil)
		t.device.memory.release(t.memory)
		t.handle, t.memory = vk.NullImage, allocation{}
	})
}

func (t *Texture) destroyViews() {
	t.device.destroyFramebuffersOf(t)
	destroyAll(t.device.handle, t.views, vk.DestroyImageView)
}

// forShader returns a view of exactly one aspect, as sampling requires.
func (v View) forShader() (vk.ImageView, error) {
	aspect := v.Texture.desc.Format.mainAspect()
	if v.Stencil {
		aspect = vk.ImageAspectFlags(vk.ImageAspectStencilBit)
	}
	return v.Texture.view(viewKey{v.Mip, cmp.Or(v.Mips, v.Texture.desc.Mips-v.Mip), aspect})
}

func (v View) forAttachment() (vk.ImageView, error) {
	return v.Texture.view(viewKey{v.Mip, 1, v.Texture.desc.Format.aspects()})
}

func (t *Texture) view(key viewKey) (vk.ImageView, error) {
	return cached(t.views, key, func() (vk.ImageView, error) {
		return create("vkCreateImageView", vk.CreateImageView, t.device.handle, &vk.ImageViewCreateInfo{
			SType:    vk.StructureTypeImageViewCreateInfo,
			Image:    t.handle,
			ViewType: vk.ImageViewType2d,
			Format:   t.desc.Format.vulkan(),
			SubresourceRange: vk.ImageSubresourceRange{
				AspectMask: key.aspects, BaseMipLevel: uint32(key.mip), LevelCount: uint32(key.mips), LayerCount: 1,
			},
		})
	})
}

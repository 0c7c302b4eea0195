package passes

import (
	"fmt"
	"image"
	"math"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/scene"
)

// fitToDevice returns a texture's image, scaled down with a warning if the device
// cannot hold it. Vulkan promises only 4,096 pixels a side.
func fitToDevice(device *gpu.Device, texture scene.Texture) *image.NRGBA {
	size, adapter := texture.Image.Rect.Size(), device.Adapter()
	if max(size.X, size.Y) <= adapter.MaxSize {
		return texture.Image
	}
	fitted := image.Pt(min(size.X, adapter.MaxSize), min(size.Y, adapter.MaxSize))
	device.Warn(fmt.Sprintf("texture %q is %dx%d, and %s allows %d pixels a side: it was scaled down to %dx%d",
		texture.Name, size.X, size.Y, adapter.Name, adapter.MaxSize, fitted.X, fitted.Y))
	return shrink(texture.Image, fitted)
}

// shrink gives each new pixel the mean of the pixels that it replaces. Colour is
// averaged in linear light, as the device does when it makes mip levels.
func shrink(source *image.NRGBA, size image.Point) *image.NRGBA {
	var linear [256]float64
	for i := range linear {
		linear[i] = decodeSRGB(float64(i) / 255)
	}
	from, shrunk := source.Rect.Size(), image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			block := image.Rect(x*from.X/size.X, y*from.Y/size.Y, (x+1)*from.X/size.X, (y+1)*from.Y/size.Y)
			var red, green, blue, alpha float64
			for row := block.Min.Y; row < block.Max.Y; row++ {
				for column := block.Min.X; column < block.Max.X; column++ {
					p := source.Pix[row*source.Stride+4*column:]
					red, green, blue, alpha = red+linear[p[0]], green+linear[p[1]], blue+linear[p[2]], alpha+float64(p[3])/255
				}
			}
			n := float64(block.Dx() * block.Dy())
			for channel, mean := range [...]float64{encodeSRGB(red / n), encodeSRGB(green / n), encodeSRGB(blue / n), alpha / n} {
				shrunk.Pix[shrunk.PixOffset(x, y)+channel] = uint8(255*mean + 0.5)
			}
		}
	}
	return shrunk
}

func decodeSRGB(encoded float64) float64 {
	if encoded <= 0.04045 {
		return encoded / 12.92
	}
	return math.Pow((encoded+0.055)/1.055, 2.4)
}

func encodeSRGB(linear float64) float64 {
	if linear <= 0.0031308 {
		return linear * 12.92
	}
	return 1.055*math.Pow(linear, 1/2.4) - 0.055
}

package gpu

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	vk "github.com/vulkan-go/vulkan"
)

// A Format is the layout of a texel or a vertex attribute. The zero Format is
// none, or "auto" where a format is being chosen.
type Format uint8

// The formats. Those without a suffix hold fixed-point values from 0 to 1.
const (
	D16 Format = iota + 1
	D24S8
	D32
	D32S8
	R8
	RGBA8
	RGBA8SRGB
	RGBA8Signed
	BGRA8
	BGRA8SRGB
	RGB10A2
	BGR10A2
	R16F
	RG16F
	RGBA16F
	R32F
	RG32F
	RGB32F
	RGBA32F
)

var formats = [...]struct {
	name            string
	vulkan          vk.Format
	bytes, channels int
}{
	0:           {"auto", vk.FormatUndefined, 0, 0},
	D16:         {"d16", vk.FormatD16Unorm, 2, 1},
	D24S8:       {"d24s8", vk.FormatD24UnormS8Uint, 4, 1},
	D32:         {"d32", vk.FormatD32Sfloat, 4, 1},
	D32S8:       {"d32s8", vk.FormatD32SfloatS8Uint, 8, 1}, // 5 bytes of data, which drivers may pad to 8
	R8:          {"r8", vk.FormatR8Unorm, 1, 1},
	RGBA8:       {"rgba8", vk.FormatR8g8b8a8Unorm, 4, 4},
	RGBA8SRGB:   {"rgba8-srgb", vk.FormatR8g8b8a8Srgb, 4, 4},
	RGBA8Signed: {"rgba8-signed", vk.FormatR8g8b8a8Snorm, 4, 4},
	BGRA8:       {"bgra8", vk.FormatB8g8r8a8Unorm, 4, 4},
	BGRA8SRGB:   {"bgra8-srgb", vk.FormatB8g8r8a8Srgb, 4, 4},
	RGB10A2:     {"rgb10a2", vk.FormatA2b10g10r10UnormPack32, 4, 4},
	BGR10A2:     {"bgr10a2", vk.FormatA2r10g10b10UnormPack32, 4, 4},
	R16F:        {"r16f", vk.FormatR16Sfloat, 2, 1},
	RG16F:       {"rg16f", vk.FormatR16g16Sfloat, 4, 2},
	RGBA16F:     {"rgba16f", vk.FormatR16g16b16a16Sfloat, 8, 4},
	R32F:        {"r32f", vk.FormatR32Sfloat, 4, 1},
	RG32F:       {"rg32f", vk.FormatR32g32Sfloat, 8, 2},
	RGB32F:      {"rgb32f", vk.FormatR32g32b32Sfloat, 12, 3},
	RGBA32F:     {"rgba32f", vk.FormatR32g32b32a32Sfloat, 16, 4},
}

// DepthFormats lists the depth formats, smallest first.
func DepthFormats() []Format { return []Format{D16, D24S8, D32, D32S8} }

func (f Format) String() string { return formats[f].name }

// MarshalText returns the format's name.
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText sets the format from its name.
func (f *Format) UnmarshalText(name []byte) error {
	for i := range formats {
		if strings.EqualFold(formats[i].name, string(name)) {
			*f = Format(i)
			return nil
		}
	}
	return fmt.Errorf("no format is called %q", name)
}

// Bytes returns the memory that one texel takes.
func (f Format) Bytes() int { return formats[f].bytes }

// Channels returns the number of values in a texel, not counting stencil.
func (f Format) Channels() int { return formats[f].channels }

// DepthBits returns 16, 24 or 32 for a depth format, and 0 for any other.
func (f Format) DepthBits() int {
	switch f {
	case D16:
		return 16
	case D24S8:
		return 24
	case D32, D32S8:
		return 32
	}
	return 0
}

// HasStencil reports whether the format has a stencil aspect.
func (f Format) HasStencil() bool { return f == D24S8 || f == D32S8 }

// IsSRGB reports whether the device encodes what is written to the format.
func (f Format) IsSRGB() bool { return f == RGBA8SRGB || f == BGRA8SRGB }

// CopyBytes returns the size of a texel in [Commands.CopyToBuffer]'s output,
// which leaves stencil out.
func (f Format) CopyBytes() int {
	if f == D32S8 {
		return 4
	}
	return f.Bytes()
}

// Value decodes one channel, in RGBA order, of texel i of what
// [Commands.CopyToBuffer] wrote. It does not undo sRGB encoding.
func (f Format) Value(texels []byte, i, channel int) float64 {
	texel := texels[i*f.CopyBytes():]
	if (f == BGRA8 || f == BGRA8SRGB || f == BGR10A2) && channel < 3 {
		channel = 2 - channel
	}
	switch f {
	case D16:
		return float64(binary.NativeEndian.Uint16(texel)) / (1<<16 - 1)
	case D24S8: // the top byte is undefined
		return float64(binary.NativeEndian.Uint32(texel)&(1<<24-1)) / (1<<24 - 1)
	case D32, D32S8, R32F, RG32F, RGB32F, RGBA32F:
		return float64(math.Float32frombits(binary.NativeEndian.Uint32(texel[4*channel:])))
	case R16F, RG16F, RGBA16F:
		return halfValue(binary.NativeEndian.Uint16(texel[2*channel:]))
	case RGB10A2, BGR10A2:
		largest := [...]uint32{1023, 1023, 1023, 3}[channel]
		return float64(binary.NativeEndian.Uint32(texel)>>(10*channel)&largest) / float64(largest)
	case RGBA8Signed:
		return max(float64(int8(texel[channel]))/127, -1)
	}
	return float64(texel[channel]) / 255
}

// halfValue decodes an IEEE 754 binary16 number.
func halfValue(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return sign * math.Inf(1)
	}
	return math.NaN()
}

func (f Format) vulkan() vk.Format { return formats[f].vulkan }

// aspects returns every aspect that the format has, as barriers and attachments name them.
func (f Format) aspects() vk.ImageAspectFlags {
	if f.HasStencil() {
		return f.mainAspect() | vk.ImageAspectFlags(vk.ImageAspectStencilBit)
	}
	return f.mainAspect()
}

func (f Format) mainAspect() vk.ImageAspectFlags {
	if f.DepthBits() > 0 {
		return vk.ImageAspectFlags(vk.ImageAspectDepthBit)
	}
	return vk.ImageAspectFlags(vk.ImageAspectColorBit)
}

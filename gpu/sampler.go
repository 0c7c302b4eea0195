package gpu

import (
	"fmt"
	"slices"
	"strings"

	vk "github.com/vulkan-go/vulkan"
)

// A Sampler says how a texture is filtered. The zero Sampler takes the nearest
// texel and clamps to the edge.
type Sampler struct {
	// Magnify and Minify blend neighbouring texels; Minify also blends mip levels.
	Magnify, Minify bool
	WrapU, WrapV    Wrap
	// Compare, if set, makes a comparison sampler for GLSL's sampler2DShadow.
	Compare Compare
}

// A Wrap says what lies beyond a texture's edge.
type Wrap uint8

// The ways to wrap.
const (
	Clamp Wrap = iota
	Repeat
	Mirror
)

// A Compare is a test of an incoming value against a stored one. The zero
// Compare is no test, or "auto" where one is being chosen.
type Compare uint8

// The comparisons, in Vulkan's order.
const (
	Never Compare = iota + 1
	Less
	Equal
	LessOrEqual
	Greater
	NotEqual
	GreaterOrEqual
	Always
)

var compareNames = []string{"auto", "never", "less", "equal", "less-or-equal", "greater", "not-equal", "greater-or-equal", "always"}

func (c Compare) String() string { return compareNames[c] }

// MarshalText returns the comparison's name.
func (c Compare) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText sets the comparison from its name.
func (c *Compare) UnmarshalText(name []byte) error {
	i := slices.Index(compareNames, strings.ToLower(string(name)))
	if i < 0 {
		return fmt.Errorf("no comparison is called %q: choose from %s", name, strings.Join(compareNames, ", "))
	}
	*c = Compare(i)
	return nil
}

func (c Compare) vulkan() vk.CompareOp {
	if c == 0 {
		return vk.CompareOpAlways
	}
	return vk.CompareOp(c - Never)
}

func (d *Device) sampler(s Sampler) (vk.Sampler, error) {
	return cached(d.samplers, s, func() (vk.Sampler, error) {
		modes := [...]vk.SamplerAddressMode{
			Clamp: vk.SamplerAddressModeClampToEdge, Repeat: vk.SamplerAddressModeRepeat, Mirror: vk.SamplerAddressModeMirroredRepeat,
		}
		info := vk.SamplerCreateInfo{
			SType:         vk.StructureTypeSamplerCreateInfo,
			AddressModeU:  modes[s.WrapU],
			AddressModeV:  modes[s.WrapV],
			AddressModeW:  modes[Clamp],
			CompareEnable: bool32(s.Compare != 0),
			CompareOp:     s.Compare.vulkan(),
			MaxLod:        vk.LodClampNone,
		}
		if s.Magnify {
			info.MagFilter = vk.FilterLinear
		}
		if s.Minify {
			info.MinFilter, info.MipmapMode = vk.FilterLinear, vk.SamplerMipmapModeLinear
		}
		return create("vkCreateSampler", vk.CreateSampler, d.handle, &info)
	})
}

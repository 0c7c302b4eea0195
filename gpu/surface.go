package gpu

import (
	"errors"
	"image"
	"slices"

	vk "github.com/vulkan-go/vulkan"
)

// surfaceLimits are what a window's surface allows just now.
type surfaceLimits struct {
	// current is (-1, -1) where the swapchain decides the size, as on Wayland.
	current, smallest, largest image.Point
	minImages, maxImages       uint32 // maxImages is 0 for no limit
	transforms                 vk.SurfaceTransformFlagBits
	transform                  vk.SurfaceTransformFlagBits
	alphaModes                 vk.CompositeAlphaFlagBits
}

func (d *Device) surfaceLimits() (surfaceLimits, error) {
	var caps vk.SurfaceCapabilities
	defer caps.Free()
	err := call("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", func() vk.Result {
		return vk.GetPhysicalDeviceSurfaceCapabilities(d.adapter.physical, d.surface, &caps)
	})
	caps.Deref()
	point := func(e vk.Extent2D) image.Point {
		e.Deref()
		return image.Pt(int(int32(e.Width)), int(int32(e.Height)))
	}
	return surfaceLimits{
		point(caps.CurrentExtent), point(caps.MinImageExtent), point(caps.MaxImageExtent),
		caps.MinImageCount, caps.MaxImageCount,
		vk.SurfaceTransformFlagBits(caps.SupportedTransforms), caps.CurrentTransform,
		vk.CompositeAlphaFlagBits(caps.SupportedCompositeAlpha),
	}, err
}

func (l surfaceLimits) size(window image.Point) image.Point {
	if l.current.X >= 0 {
		return l.current
	}
	if window.X <= 0 || window.Y <= 0 {
		return image.Point{} // minimised, which such a surface does not say
	}
	return image.Pt(min(max(window.X, l.smallest.X), l.largest.X), min(max(window.Y, l.smallest.Y), l.largest.Y))
}

// images is the fewest that keep both frames in flight. Each one more would be a
// frame more between input and the screen.
func (l surfaceLimits) images() uint32 {
	n := max(l.minImages, FramesInFlight+1)
	if l.maxImages > 0 {
		return min(n, l.maxImages)
	}
	return n
}

// preTransform leaves any rotation of the screen to the compositor, if it is willing.
func (l surfaceLimits) preTransform() vk.SurfaceTransformFlagBits {
	if l.transforms&vk.SurfaceTransformIdentityBit != 0 {
		return vk.SurfaceTransformIdentityBit
	}
	return l.transform
}

// alphaMode is the lowest one supported, which is the opaque one where there is one.
func (l surfaceLimits) alphaMode() vk.CompositeAlphaFlagBits { return l.alphaModes & -l.alphaModes }

// chooseSurfaceFormat prefers formats that store a shader's values unaltered.
func chooseSurfaceFormat(offered []surfaceFormat) (Format, error) {
	anything := len(offered) == 1 && offered[0].format == vk.FormatUndefined
	for _, format := range [...]Format{BGRA8, RGBA8, BGR10A2, RGB10A2, BGRA8SRGB, RGBA8SRGB} {
		if anything || slices.Contains(offered, surfaceFormat{format.vulkan(), vk.ColorSpaceSrgbNonlinear}) {
			return format, nil
		}
	}
	return 0, errors.New("the display offers no 8-bit or 10-bit sRGB format: set it to 24-bit colour")
}

func choosePresentMode(offered []vk.PresentMode, vsync bool) vk.PresentMode {
	for _, mode := range [...]vk.PresentMode{vk.PresentModeImmediate, vk.PresentModeMailbox} {
		if !vsync && slices.Contains(offered, mode) {
			return mode
		}
	}
	return vk.PresentModeFifo // the one mode that is always there
}

func (d *Device) presentModes() ([]vk.PresentMode, error) {
	modes := make([]vk.PresentMode, 16) // Vulkan defines fewer than this
	count := uint32(len(modes))
	err := call("vkGetPhysicalDeviceSurfacePresentModesKHR", func() vk.Result {
		return vk.GetPhysicalDeviceSurfacePresentModes(d.adapter.physical, d.surface, &count, modes)
	})
	return modes[:count], err
}

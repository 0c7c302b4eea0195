package gpu

import (
	"image"
	"testing"
	"time"

	vk "github.com/vulkan-go/vulkan"
)

func TestSurfaceFormatChoice(t *testing.T) {
	const hdr10 = 1000104008
	srgb := func(f Format) surfaceFormat { return surfaceFormat{f.vulkan(), vk.ColorSpaceSrgbNonlinear} }
	for want, offered := range map[string][]surfaceFormat{
		"rgba8":      {srgb(BGRA8SRGB), srgb(RGB10A2), srgb(RGBA8)},
		"bgr10a2":    {srgb(BGRA8SRGB), srgb(BGR10A2)},
		"rgba8-srgb": {{RGB10A2.vulkan(), hdr10}, srgb(RGBA8SRGB)},
		"bgra8":      {srgb(0)}, // an old way to say "any"
		"the display offers no 8-bit or 10-bit sRGB format: set it to 24-bit colour": {{format: vk.FormatR5g6b5UnormPack16}},
	} {
		if got := outcome(chooseSurfaceFormat(offered)); got != want {
			t.Errorf("from %v: got %s, want %s", offered, got, want)
		}
	}
}

func TestSwapchainSize(t *testing.T) {
	free := image.Pt(-1, -1)
	for _, c := range []struct{ current, window, want image.Point }{
		{image.Pt(640, 480), image.Pt(800, 600), image.Pt(640, 480)},
		{image.Point{}, image.Pt(800, 600), image.Point{}},
		{free, image.Pt(800, 600), image.Pt(800, 600)},
		{free, image.Pt(9000, 2), image.Pt(4096, 16)},
		{free, image.Point{}, image.Point{}},
	} {
		limits := surfaceLimits{current: c.current, smallest: image.Pt(16, 16), largest: image.Pt(4096, 4096)}
		if got := limits.size(c.window); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestSwapchainImageCount(t *testing.T) {
	for _, c := range []struct{ least, most, want uint32 }{{2, 0, 3}, {2, 8, 3}, {1, 2, 2}, {4, 0, 4}} {
		if got := (surfaceLimits{minImages: c.least, maxImages: c.most}).images(); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestSwapchainTransformAndAlpha(t *testing.T) {
	const identity, turned = vk.SurfaceTransformIdentityBit, vk.SurfaceTransformRotate90Bit
	willing := surfaceLimits{transforms: identity | turned, transform: turned, alphaModes: vk.CompositeAlphaOpaqueBit | vk.CompositeAlphaInheritBit}
	if willing.preTransform() != identity || willing.alphaMode() != vk.CompositeAlphaOpaqueBit {
		t.Errorf("with a choice: transform %d, alpha %d", willing.preTransform(), willing.alphaMode())
	}
	strict := surfaceLimits{transforms: turned, transform: turned, alphaModes: vk.CompositeAlphaInheritBit}
	if strict.preTransform() != turned || strict.alphaMode() != vk.CompositeAlphaInheritBit {
		t.Errorf("with no choice: transform %d, alpha %d", strict.preTransform(), strict.alphaMode())
	}
}

func TestPresentModeChoice(t *testing.T) {
	const fifo, mailbox, immediate = vk.PresentModeFifo, vk.PresentModeMailbox, vk.PresentModeImmediate
	for _, c := range []struct {
		offered []vk.PresentMode
		vsync   bool
		want    vk.PresentMode
	}{
		{[]vk.PresentMode{mailbox, immediate, fifo}, true, fifo},
		{[]vk.PresentMode{mailbox, immediate, fifo}, false, immediate},
		{[]vk.PresentMode{fifo, mailbox}, false, mailbox},
		{[]vk.PresentMode{fifo}, false, fifo},
	} {
		if got := choosePresentMode(c.offered, c.vsync); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestTimestampsAllowForPeriodAndValidBits(t *testing.T) {
	for _, c := range []struct {
		from, to uint64
		bits     uint32
		period   float64
		want     time.Duration
	}{
		{100, 350, 64, 1, 250},
		{100, 200, 36, 83.5, 8350},
		{1<<36 - 10, 30, 36, 1, 40},
		{1<<64 - 10, 30, 64, 1, 40},
		{200, 199, 48, 1, 0},
	} {
		if got := elapsed(c.from, c.to, c.bits, c.period); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

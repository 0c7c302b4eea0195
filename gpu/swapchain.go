package gpu

import (
	"errors"
	"image"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/fault"
)

// A Swapchain is the images that a window shows in turn.
type Swapchain struct {
	device *Device
	handle vk.Swapchain
	format Format
	size   image.Point
	images []swapchainImage
	index  uint32

	window image.Point
	vsync  bool
	stale  bool
	// builtFor is the surface as it was when the images were made.
	builtFor surfaceLimits
	// wasSuboptimal is set once a suboptimal result has caused a rebuild.
	wasSuboptimal bool
}

// extentRules are the names, in older validation layers and in current ones, of the
// rule that a swapchain's size must suit its surface.
var extentRules = []string{"VUID-VkSwapchainCreateInfoKHR-imageExtent-01274", "VUID-VkSwapchainCreateInfoKHR-pNext-07781"}

type swapchainImage struct {
	texture *Texture
	// drawn belongs to the image and not to a frame slot: only acquiring the
	// image again proves that its present has stopped waiting on it.
	drawn vk.Semaphore
}

// NewSwapchain makes the swapchain of a device that was opened with
// [Options.NewSurface]. Call [Swapchain.Update] before drawing to it.
func (d *Device) NewSwapchain() (*Swapchain, error) {
	if d.surface == vk.NullSurface {
		return nil, errors.New("a swapchain needs a device that was opened with a surface")
	}
	if s := d.firstSwapchain; s != nil {
		d.firstSwapchain = nil
		return s, nil
	}
	offered, err := surfaceFormatsOf(d.adapter.physical, d.surface)
	if err != nil {
		return nil, err
	}
	format, err := chooseSurfaceFormat(offered)
	if err != nil {
		return nil, err
	}
	return &Swapchain{device: d, format: format, stale: true}, nil
}

// Format returns the images' format.
func (s *Swapchain) Format() Format { return s.format }

// Size returns the images' size, which the surface may have chosen.
func (s *Swapchain) Size() image.Point { return s.size }

// Stale reports whether the last frame may not have reached the window as it now is.
func (s *Swapchain) Stale() bool { return s.stale }

// Update rebuilds the swapchain if it is stale or its arguments have changed.
// Call it before each frame, with the window's size in pixels. It returns
// [ErrOutOfDate] while the window has no area.
func (s *Swapchain) Update(window image.Point, vsync bool) error {
	if !s.stale && window == s.window && vsync == s.vsync {
		return nil
	}
	s.window, s.vsync, s.stale = window, vsync, true
	limits, err := s.device.surfaceLimits()
	if err != nil {
		return err
	}
	s.size = limits.size(window)
	if s.size.X <= 0 || s.size.Y <= 0 {
		return ErrOutOfDate
	}
	if err := s.replace(limits); err != nil {
		return err
	}
	if err := s.adoptImages(); err != nil {
		return err
	}
	s.stale, s.builtFor = false, limits
	return nil
}

func (s *Swapchain) replace(limits surfaceLimits) error {
	d := s.device
	modes, err := d.presentModes()
	if err != nil {
		return err
	}
	info := vk.SwapchainCreateInfo{
		SType:            vk.StructureTypeSwapchainCreateInfo,
		Surface:          d.surface,
		MinImageCount:    limits.images(),
		ImageFormat:      s.format.vulkan(),
		ImageColorSpace:  vk.ColorSpaceSrgbNonlinear,
		ImageExtent:      vk.Extent2D{Width: uint32(s.size.X), Height: uint32(s.size.Y)},
		ImageArrayLayers: 1,
		ImageUsage:       Attachment.imageFlags(s.format),
		PreTransform:     limits.preTransform(),
		CompositeAlpha:   limits.alphaMode(),
		PresentMode:      choosePresentMode(modes, s.vsync),
		Clipped:          vk.True,
		OldSwapchain:     s.handle,
	}
	if families := d.queues.families(); len(families) > 1 {
		info.ImageSharingMode, info.QueueFamilyIndexCount, info.PQueueFamilyIndices = vk.SharingModeConcurrent, 2, families
	}
	var made vk.Swapchain
	// An X11 window can change size between the query and the creation. That is no fault.
	d.instance.validator.excuse(extentRules, func() bool {
		made, err = create("vkCreateSwapchainKHR", vk.CreateSwapchain, d.handle, &info)
		now, queryErr := d.surfaceLimits()
		return queryErr == nil && now.current != limits.current
	})
	s.Release() // the old one is retired even if creation failed
	s.handle = made
	return err
}

func (s *Swapchain) adoptImages() error {
	d := s.device
	var count uint32
	if err := check("vkGetSwapchainImagesKHR", vk.GetSwapchainImages(d.handle, s.handle, &count, nil)); err != nil {
		return err
	}
	handles := make([]vk.Image, count)
	if err := check("vkGetSwapchainImagesKHR", vk.GetSwapchainImages(d.handle, s.handle, &count, handles)); err != nil {
		return err
	}
	for _, handle := range handles {
		drawn, err := d.newSemaphore()
		if err != nil {
			return err
		}
		desc := TextureDesc{Size: s.size, Format: s.format, Usage: Attachment, Samples: 1, Mips: 1}
		s.images = append(s.images, swapchainImage{&Texture{device: d, desc: desc, handle: handle, views: map[viewKey]vk.ImageView{}}, drawn})
	}
	return nil
}

// Begin is [Device.Begin] for a frame that [Commands.Submit] will present, and
// returns the image to draw. After [ErrOutOfDate], update and begin again.
func (s *Swapchain) Begin() (*Commands, *Texture, error) {
	if s.stale {
		return nil, nil, ErrOutOfDate
	}
	c, err := s.device.Begin()
	if err != nil {
		return nil, nil, err
	}
	const name = "vkAcquireNextImageKHR"
	result := vk.Result(fault.At(name))
	if result >= vk.Success {
		if actual := acquireNextImage(s.device.handle, s.handle, c.acquired, &c.scratch.image); actual != vk.Success {
			result = actual
		}
	}
	if err := s.handleResult(name, result); err != nil {
		c.active = false
		return nil, nil, err
	}
	c.swapchain, s.index = s, c.scratch.image
	return c, s.images[s.index].texture, nil
}

func (s *Swapchain) drawn() vk.Semaphore { return s.images[s.index].drawn }

func (s *Swapchain) present() error {
	const name = "vkQueuePresentKHR"
	// A present that fails still waits on its semaphore, so an injected failure follows a real one.
	result := queuePresent(s.device.presentQueue, s.handle, s.index, s.drawn())
	if injected := fault.At(name); injected != fault.None {
		result = vk.Result(injected)
	}
	if err := s.handleResult(name, result); !errors.Is(err, ErrOutOfDate) {
		return err
	}
	return nil // the frame was drawn, and the next Update mends the swapchain
}

// handleResult marks the swapchain stale if an acquire or a present calls for a new one.
func (s *Swapchain) handleResult(name string, result vk.Result) error {
	if result == vk.Suboptimal { // the image can still be used
		s.stale = s.stale || s.rebuildMayHelp()
		s.wasSuboptimal = true
		return nil
	}
	s.stale = s.stale || result != vk.Success
	return check(name, result)
}

// rebuildMayHelp decides what to do about a suboptimal swapchain. Some drivers call
// every swapchain suboptimal, so after one try only a changed surface is worth another.
func (s *Swapchain) rebuildMayHelp() bool {
	if !s.wasSuboptimal {
		return true
	}
	now, err := s.device.surfaceLimits()
	return err != nil || now != s.builtFor // Update will report the error
}

// Release waits for the device and destroys the swapchain's images. No fence
// tells when a present has finished, so it cannot be deferred.
func (s *Swapchain) Release() {
	if s == nil || s.handle == vk.NullSwapchain {
		return
	}
	d := s.device
	d.idle()
	for _, image := range s.images {
		image.texture.destroyViews()
		vk.DestroySemaphore(d.handle, image.drawn, nil)
	}
	vk.DestroySwapchain(d.handle, s.handle, nil)
	s.handle, s.images, s.stale = vk.NullSwapchain, nil, true
}

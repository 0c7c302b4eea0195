package gpu

import (
	"errors"
	"image"
	"slices"

	vk "github.com/vulkan-go/vulkan"
)

// MaxColors is how many colour attachments a pass can have.
const MaxColors = 4

// Targets are the formats that a pipeline draws to.
type Targets struct {
	// Colors ends at the first zero Format.
	Colors [MaxColors]Format
	Depth  Format
	// Samples is 1 if zero.
	Samples uint8
}

func (t *Targets) colors() []Format {
	if n := slices.Index(t.Colors[:], 0); n >= 0 {
		return t.Colors[:n]
	}
	return t.Colors[:]
}

func (t *Targets) samples() vk.SampleCountFlagBits { return vk.SampleCountFlagBits(max(t.Samples, 1)) }

// A LoadOp says what an attachment holds when a pass begins.
type LoadOp uint8

// The load operations, in Vulkan's order.
const (
	Load LoadOp = iota
	Clear
	DontCare
)

func (op LoadOp) String() string { return [...]string{"LOAD", "CLEAR", "DONT_CARE"}[op] }

// A Target is a texture that a pass draws to. It must be in its attachment layout.
type Target struct {
	View View
	Load LoadOp
	// Clear is a colour, or has the depth first. Stencil is cleared to 0.
	Clear [4]float32
	// Discard lets the device forget what was drawn when the pass ends.
	Discard bool
}

// A Pass lists the textures to draw to, which all have one size.
type Pass struct {
	// Colors ends at the first Target with no texture.
	Colors [MaxColors]Target
	Depth  Target
	// Resolve receives the average of the first colour's samples.
	Resolve View
	// Area, unless empty, is the only part that is loaded, drawn and stored.
	Area image.Rectangle

	last passObjects
}

// passObjects are what a pass was last begun with. Keeping them saves hashing their keys in each frame.
type passObjects struct {
	key         renderPassKey
	views       framebufferKey
	renderPass  vk.RenderPass
	framebuffer vk.Framebuffer
}

// Attachments are numbered: the colours, then depth, then the resolve target.
const (
	depthSlot = MaxColors + iota
	resolveSlot
	attachmentSlots
)

type renderPassKey struct {
	Targets
	resolve bool
	load    [attachmentSlots]LoadOp
	discard [attachmentSlots]bool
}

type framebufferKey [attachmentSlots]struct {
	texture *Texture
	mip     int
}

// Targets returns what a pipeline must be built for to be used in the pass.
func (p *Pass) Targets() (targets Targets) {
	for i := range p.Colors {
		if t := p.Colors[i].View.Texture; t != nil {
			targets.Colors[i], targets.Samples = t.desc.Format, uint8(t.desc.Samples)
		}
	}
	if t := p.Depth.View.Texture; t != nil {
		targets.Depth, targets.Samples = t.desc.Format, uint8(t.desc.Samples)
	}
	return targets
}

// BeginPass starts drawing, with the viewport over the whole of the targets and
// the scissor over the pass's area. It is quicker with a Pass that it has seen before.
func (c *Commands) BeginPass(p *Pass) {
	if !c.open() {
		return
	}
	key := renderPassKey{Targets: p.Targets(), resolve: p.Resolve.Texture != nil}
	var views framebufferKey
	var whole image.Rectangle
	clears := c.scratch.clears[:0]
	attach := func(slot int, t *Target) {
		if t.View.Texture != nil {
			key.load[slot], key.discard[slot] = t.Load, t.Discard
			views[slot].texture, views[slot].mip = t.View.Texture, t.View.Mip
			whole.Max = MipSize(t.View.Texture.desc.Size, t.View.Mip)
			clears = append(clears, t.Clear)
		}
	}
	for i := range p.Colors {
		attach(i, &p.Colors[i])
	}
	attach(depthSlot, &p.Depth)
	attach(resolveSlot, &Target{View: p.Resolve, Load: DontCare})
	if whole.Empty() {
		c.Fail(errors.New("a pass needs a texture to draw to"))
		return
	}

	if (key != p.last.key || views != p.last.views) && c.Fail(c.device.findObjects(&p.last, key, views, whole.Max)) {
		return
	}
	area := p.Area.Intersect(whole)
	if area.Empty() {
		area = whole
	}
	c.inPass = true
	cmdBeginRenderPass(c.handle, p.last.renderPass, p.last.framebuffer, whole, area, clears)
}

// EndPass ends what BeginPass started.
func (c *Commands) EndPass() {
	c.inPass = false
	if c.open() {
		cmdEndRenderPass(c.handle)
	}
}

func (d *Device) findObjects(found *passObjects, key renderPassKey, views framebufferKey, size image.Point) error {
	renderPass, err := d.renderPass(key)
	if err != nil {
		return err
	}
	framebuffer, err := d.framebuffer(views, renderPass, size)
	if err == nil {
		*found = passObjects{key, views, renderPass, framebuffer}
	}
	return err
}

// renderPass returns a single-subpass render pass that changes no layout, so
// that every transition is an explicit barrier.
func (d *Device) renderPass(key renderPassKey) (vk.RenderPass, error) {
	return cached(d.renderPasses, key, func() (vk.RenderPass, error) { return d.newRenderPass(key) })
}

func (d *Device) newRenderPass(key renderPassKey) (vk.RenderPass, error) {
	var attachments []vk.AttachmentDescription
	add := func(slot int, format Format, samples vk.SampleCountFlagBits, layout vk.ImageLayout) vk.AttachmentReference {
		load, store := vk.AttachmentLoadOp(key.load[slot]), vk.AttachmentStoreOpStore
		if key.discard[slot] {
			store = vk.AttachmentStoreOpDontCare
		}
		attachments = append(attachments, vk.AttachmentDescription{
			Format: format.vulkan(), Samples: samples,
			LoadOp: load, StoreOp: store, StencilLoadOp: load, StencilStoreOp: store,
			InitialLayout: layout, FinalLayout: layout,
		})
		return vk.AttachmentReference{Attachment: uint32(len(attachments) - 1), Layout: layout}
	}
	var subpass vk.SubpassDescription
	for slot, format := range key.colors() {
		subpass.ColorAttachmentCount++
		subpass.PColorAttachments = append(subpass.PColorAttachments, add(slot, format, key.samples(), vk.ImageLayoutColorAttachmentOptimal))
	}
	if key.Depth != 0 {
		subpass.PDepthStencilAttachment = new(add(depthSlot, key.Depth, key.samples(), vk.ImageLayoutDepthStencilAttachmentOptimal))
	}
	if key.resolve {
		subpass.PResolveAttachments = slices.Repeat([]vk.AttachmentReference{{Attachment: vk.AttachmentUnused}}, len(key.colors()))
		subpass.PResolveAttachments[0] = add(resolveSlot, key.Colors[0], vk.SampleCount1Bit, vk.ImageLayoutColorAttachmentOptimal)
	}
	return create("vkCreateRenderPass", vk.CreateRenderPass, d.handle, &vk.RenderPassCreateInfo{
		SType:           vk.StructureTypeRenderPassCreateInfo,
		AttachmentCount: uint32(len(attachments)), PAttachments: attachments,
		SubpassCount: 1, PSubpasses: []vk.SubpassDescription{subpass},
	})
}

// framebuffer returns one that suits any render pass on the same views, since
// load and store operations do not affect compatibility.
func (d *Device) framebuffer(key framebufferKey, renderPass vk.RenderPass, size image.Point) (vk.Framebuffer, error) {
	return cached(d.framebuffers, key, func() (vk.Framebuffer, error) {
		var views []vk.ImageView
		for _, attachment := range key {
			if attachment.texture == nil {
				continue
			}
			view, err := View{Texture: attachment.texture, Mip: attachment.mip}.forAttachment()
			if err != nil {
				return vk.NullFramebuffer, err
			}
			views = append(views, view)
		}
		return create("vkCreateFramebuffer", vk.CreateFramebuffer, d.handle, &vk.FramebufferCreateInfo{
			SType: vk.StructureTypeFramebufferCreateInfo, RenderPass: renderPass,
			AttachmentCount: uint32(len(views)), PAttachments: views,
			Width: uint32(size.X), Height: uint32(size.Y), Layers: 1,
		})
	})
}

func (d *Device) destroyFramebuffersOf(t *Texture) {
	for key, framebuffer := range d.framebuffers {
		for _, attachment := range key {
			if attachment.texture == t {
				vk.DestroyFramebuffer(d.handle, framebuffer, nil)
				delete(d.framebuffers, key)
				break
			}
		}
	}
}

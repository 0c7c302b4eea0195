package graph

import (
	"errors"
	"fmt"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

// An instance is a plan with the device's resources behind it.
type instance struct {
	*Plan
	device   *gpu.Device
	textures []*gpu.Texture // by store
	buffers  []*gpu.Buffer  // by store
	// history owns the persistent ones. resumed says that a frame has put them in the states that this plan expects.
	history history
	resumed bool
	// passes holds each step's attachments, and its area in the last frame.
	passes   []gpu.Pass
	segments []segment
	// window is the store of the swapchain's image, if any, and onWindow the attachments in it.
	window   *store
	onWindow []*gpu.View

	slots    [gpu.FramesInFlight]slot
	times    []time.Duration
	barriers []gpu.Barrier // scratch
	owned    []interface{ Release() }
}

// A slot is what each frame in flight needs its own copy of.
type slot struct {
	steps     []stepSlot
	timer     *gpu.Timer // the runner's, if the frame was timed
	submitted bool
}

type stepSlot struct {
	group    *gpu.BindGroup
	blocks   []block
	download *gpu.Buffer
	texels   Texels // Data is nil unless a download is on its way
}

type block struct {
	fill   func([]byte)
	mapped []byte
}

// own keeps a resource for release.
func own[R interface{ Release() }](in *instance, resource R) R {
	in.owned = append(in.owned, resource)
	return resource
}

func instantiate(device *gpu.Device, plan *Plan, last history) (*instance, error) {
	in := &instance{
		Plan: plan, device: device, history: history{},
		textures: make([]*gpu.Texture, len(plan.stores)),
		buffers:  make([]*gpu.Buffer, len(plan.stores)),
		passes:   make([]gpu.Pass, len(plan.steps)),
		times:    make([]time.Duration, len(plan.steps)),
	}
	err := in.allocateStores(last)
	for i := 0; i < len(in.slots) && err == nil; i++ {
		err = in.prepareSlot(&in.slots[i])
	}
	if err != nil {
		in.release(last)
		return nil, err
	}
	for i, s := range in.steps {
		in.attach(s, &in.passes[i])
	}
	in.divide()
	return in, nil
}

func (in *instance) allocateStores(last history) (err error) {
	for _, r := range in.declared {
		if kept := last[r.historyKey()]; kept != nil && r.life == persistent {
			in.history[r.historyKey()] = kept
		}
	}
	for i, st := range in.stores {
		switch r := st.resources[0]; {
		case r.life == window:
			in.window = st
		case r.imported != nil:
			in.textures[i] = r.imported
		case r.life == persistent:
			in.textures[i], in.buffers[i], err = in.history.provide(in.device, r, st.usage)
		default:
			in.textures[i], err = in.device.NewTexture(r.textureDesc(st.usage))
			own(in, in.textures[i])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", st.resources[0].name, err)
		}
	}
	return nil
}

func (r *resource) textureDesc(usage gpu.Usage) gpu.TextureDesc {
	return gpu.TextureDesc{Size: r.Size, Format: r.Format, Usage: usage, Samples: r.Samples, Mips: r.Mips, Pixels: r.pixels}
}

func (in *instance) prepareSlot(sl *slot) error {
	sl.steps = make([]stepSlot, len(in.steps))
	for i, s := range in.steps {
		if err := in.bindStep(s, &sl.steps[i]); err != nil {
			return fmt.Errorf("pass %q: %w", s.name, err)
		}
	}
	return nil
}

func (in *instance) bindStep(s *step, ss *stepSlot) (err error) {
	if len(s.bindings) == 0 {
		return nil
	}
	bindings := make([]gpu.Binding, len(s.bindings))
	for i, b := range s.bindings {
		if b.block == nil {
			bindings[i] = in.resourceBinding(b)
			continue
		}
		// A block's size is a multiple of 16, whatever its last member.
		buffer, err := in.device.NewBuffer(gpu.BufferDesc{Size: int(b.block.Size())/16*16 + 16, Usage: gpu.Uniforms, Memory: gpu.Upload})
		if err != nil {
			return err
		}
		bindings[i] = gpu.UniformBuffer(own(in, buffer))
		if b.once {
			b.fill(buffer.Mapped())
		} else {
			ss.blocks = append(ss.blocks, block{b.fill, buffer.Mapped()})
		}
	}
	ss.group, err = in.device.NewBindGroup(bindings...)
	own(in, ss.group)
	return err
}

func (in *instance) attach(s *step, pass *gpu.Pass) {
	colors := 0
	for i, a := range s.accesses {
		switch a.role {
		case asColor:
			in.setTarget(&pass.Colors[colors], a, s.keep[i])
			colors++
		case asDepth:
			in.setTarget(&pass.Depth, a, s.keep[i])
		case asResolve:
			in.setView(&pass.Resolve, a.Texture)
		}
	}
}

func (in *instance) setTarget(target *gpu.Target, a access, keep bool) {
	in.setView(&target.View, a.Texture)
	target.Load, target.Discard = a.load(), !keep
	if a.clear != nil {
		target.Clear = *a.clear
	}
}

// setView remembers views of the window, whose image changes with each frame.
func (in *instance) setView(view *gpu.View, t Texture) {
	*view = in.view(t)
	if t.resource.life == window {
		in.onWindow = append(in.onWindow, view)
	}
}

func (in *instance) setWindow(image *gpu.Texture) error {
	if in.window == nil || image != nil && image == in.textures[in.window.index] {
		return nil
	}
	if declared := in.window.resources[0]; image == nil || image.Desc().Size != declared.Size || image.Desc().Format != declared.Format {
		return errors.New("the window's image is not the one that the graph declared: compile it again")
	}
	in.textures[in.window.index] = image
	for _, view := range in.onWindow {
		view.Texture = image
	}
	return nil
}

func (in *instance) view(t Texture) gpu.View {
	return gpu.View{Texture: in.textures[in.storeOf[t.resource].index], Mip: t.mip, Mips: t.mips, Stencil: t.stencil}
}

// release frees everything but the persistent resources that are also in keep.
func (in *instance) release(keep history) {
	if in == nil {
		return
	}
	in.history.release(keep)
	for _, resource := range in.owned {
		resource.Release()
	}
	for i := range in.slots {
		for _, ss := range in.slots[i].steps {
			ss.download.Release()
		}
	}
}

func (in *instance) resourceBinding(b binding) gpu.Binding {
	buffer := in.buffers[in.storeOf[b.texture.resource].index]
	switch b.kind {
	case spirv.UniformBuffer:
		return gpu.UniformBuffer(buffer)
	case spirv.StorageBuffer:
		return gpu.StorageBuffer(buffer)
	case spirv.StorageTexture:
		return gpu.StorageTexture(in.view(b.texture))
	default:
		return gpu.SampledTexture(in.view(b.texture), b.sampler)
	}
}

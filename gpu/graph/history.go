package graph

import (
	"github.com/depthlookup/depthlookup/gpu"
)

// A history holds the persistent textures and buffers, which one plan hands on to the next.
type history map[historyKey]*keptResource

// A historyKey is what two declarations must share to mean the same contents.
type historyKey struct {
	name string
	TextureDesc
	bytes int
}

func (r *resource) historyKey() historyKey { return historyKey{r.name, r.TextureDesc, r.bytes} }

// A keptResource is a texture or a buffer that outlives plans.
type keptResource struct {
	texture *gpu.Texture
	buffer  *gpu.Buffer
	usage   gpu.Usage
	// states holds each level's last use. A texture's level with an undefined layout is yet to be zeroed.
	states []gpu.State
}

// provide returns the texture or the buffer behind r, which it makes if there is none.
// A new one allows every use that it can, because a later plan may want any of them.
func (h history) provide(device *gpu.Device, r *resource, usage gpu.Usage) (*gpu.Texture, *gpu.Buffer, error) {
	kept := h[r.historyKey()]
	if kept != nil && usage&^kept.usage == 0 {
		return kept.texture, kept.buffer, nil
	}
	var err error
	kept = &keptResource{states: make([]gpu.State, r.Mips)}
	if r.bytes > 0 {
		kept.usage, kept.states[0] = gpu.Storage|gpu.Uniforms|gpu.CopySource, gpu.AsCopyDestination
		kept.buffer, err = device.NewBuffer(gpu.BufferDesc{Size: r.bytes, Usage: kept.usage, Fill: func(piece []byte, _ int) { clear(piece) }})
	} else {
		kept.usage = usage | possibleUsage(device.Adapter(), r.TextureDesc)
		kept.texture, err = device.NewTexture(r.textureDesc(kept.usage))
	}
	h[r.historyKey()] = kept
	return kept.texture, kept.buffer, err
}

func possibleUsage(adapter *gpu.Adapter, desc TextureDesc) gpu.Usage {
	usage := gpu.Attachment // it is zeroed by drawing to it
	for _, use := range []gpu.Usage{gpu.Sampled, gpu.CopySource, gpu.Storage} {
		canStore := desc.Samples == 1 && desc.Format.DepthBits() == 0
		if adapter.Supports(desc.Format, use) && (use != gpu.Storage || canStore) {
			usage |= use
		}
	}
	return usage
}

// release frees the resources that are not also in keep.
func (h history) release(keep history) {
	for key, kept := range h {
		if keep[key] != kept {
			kept.texture.Release()
			kept.buffer.Release()
		}
	}
}

// eachKeptLevel visits the levels of persistent resources that the plan uses, with the state in which its frames leave them.
func (in *instance) eachKeptLevel(visit func(kept *keptResource, mip int, resting gpu.State)) {
	for _, st := range in.stores {
		for mip, resting := range st.resting {
			if r := st.resources[0]; r.life == persistent && resting != (gpu.State{}) {
				visit(in.history[r.historyKey()], mip, resting)
			}
		}
	}
}

// resumeHistory begins a plan's first frame. The plan's barriers assume that an earlier
// frame of the same plan has run, so this leaves each level as that frame would have.
func (in *instance) resumeHistory(cmd *gpu.Commands) {
	if in.resumed {
		return
	}
	in.eachKeptLevel(func(kept *keptResource, mip int, resting gpu.State) {
		from := kept.states[mip]
		if kept.texture != nil && from.Layout == gpu.LayoutUndefined {
			from = zeroLevel(cmd, kept.texture, mip, from)
		}
		cmd.Barrier(gpu.Barrier{Texture: kept.texture, Buffer: kept.buffer, Mip: mip, Mips: 1, From: from, To: resting})
	})
}

// noteHistoryStates ends a frame that resumed the history, or that broke off. If it failed, any part of
// it may have reached the device, so the layouts are unknown and the textures start from zero.
func (in *instance) noteHistoryStates(submitted bool) {
	if in.resumed {
		return
	}
	in.resumed = submitted
	in.eachKeptLevel(func(kept *keptResource, mip int, resting gpu.State) {
		if !submitted {
			last := kept.states[mip]
			resting = gpu.State{Stages: last.Stages | resting.Stages, Access: last.Access | resting.Access}
		}
		kept.states[mip] = resting
	})
}

// zeroLevel clears one level of a texture, and returns the state that it is then in.
func zeroLevel(cmd *gpu.Commands, t *gpu.Texture, mip int, from gpu.State) gpu.State {
	var pass gpu.Pass
	target, state := &pass.Colors[0], gpu.AsColorAttachment
	if t.Desc().Format.DepthBits() > 0 {
		target, state = &pass.Depth, gpu.AsDepthAttachment
	}
	*target = gpu.Target{View: gpu.View{Texture: t, Mip: mip}, Load: gpu.Clear}
	cmd.Barrier(gpu.Barrier{Texture: t, Mip: mip, Mips: 1, From: from, To: state})
	cmd.BeginPass(&pass)
	cmd.EndPass()
	return state
}

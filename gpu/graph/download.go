package graph

import (
	"image"

	"github.com/depthlookup/depthlookup/gpu"
)

// expectDownload makes room for a region, and notes where it will arrive.
func (in *instance) expectDownload(cmd *gpu.Commands, from Texture, region image.Rectangle, ss *stepSlot) {
	size := max(from.resource.bytes, region.Dx()*region.Dy()*from.Format().CopyBytes())
	if ss.download == nil || len(ss.download.Mapped()) < size {
		larger, err := in.device.NewBuffer(gpu.BufferDesc{Size: size, Usage: gpu.CopyDestination, Memory: gpu.Download})
		if err != nil {
			cmd.Fail(err)
			return
		}
		ss.download.Release()
		ss.download = larger
	}
	ss.texels = Texels{Format: from.Format(), Region: region, Data: ss.download.Mapped()[:size], Slot: cmd.Slot()}
}

func (in *instance) recordDownload(cmd *gpu.Commands, from Texture, ss *stepSlot) {
	if from.resource.bytes > 0 {
		cmd.CopyBuffer(in.buffers[in.storeOf[from.resource].index], ss.download)
	} else {
		cmd.CopyToBuffer(in.view(from), ss.texels.Region, ss.download)
	}
	cmd.Barrier(gpu.Barrier{Buffer: ss.download, From: gpu.AsCopyDestination, To: afterDownload})
}

// afterDownload covers the CPU's read, and the next copy into the same buffer. The
// frame's fence already orders that copy, but validation layer 1.3.239 overlooks the
// fence when swapchain images alternate.
var afterDownload = gpu.State{Stages: gpu.StageHost | gpu.StageCopy, Access: gpu.AccessHostRead | gpu.AccessCopyWrite}

// deliver hands over what a finished frame measured and downloaded.
func (in *instance) deliver(sl *slot) error {
	if !sl.submitted {
		return nil
	}
	sl.submitted = false
	for i := range sl.steps {
		if texels := sl.steps[i].texels; texels.Data != nil {
			in.steps[i].receive(texels)
		}
	}
	if sl.timer != nil {
		return sl.timer.Read(in.times)
	}
	return nil
}

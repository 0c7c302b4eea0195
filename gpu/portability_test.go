package gpu_test

import (
	"go/build"
	"image"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

func TestTheLinkerIsToldWhereHomebrewKeepsMoltenVK(t *testing.T) {
	for architecture, folder := range map[string]string{"arm64": "/opt/homebrew/lib", "amd64": "/usr/local/lib"} {
		mac := build.Default
		mac.GOOS, mac.GOARCH, mac.CgoEnabled = "darwin", architecture, true
		if flags := must(mac.ImportDir(".", 0)).CgoLDFLAGS; !slices.Contains(flags, "-L"+folder) {
			t.Errorf("on %s the linker's flags are %q", architecture, flags)
		}
	}
}

// Lavapipe guards its buffers whether it is asked to or not. SwiftShader does so only with robustBufferAccess.
func TestAnIndexOutOfRangeStaysWithinItsBuffer(t *testing.T) {
	dev := gputest.Open(t)
	newBuffer := func() *gpu.Buffer {
		b := keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 256, Usage: gpu.Storage, Memory: gpu.Download})))
		clear(b.Mapped())
		return b
	}
	own, neighbour := newBuffer(), newBuffer()
	group := keep(t, must(dev.NewBindGroup(gpu.StorageBuffer(own))))
	overrun := shader("overrun.comp", `
		layout(local_size_x = 64) in;
		layout(binding = 0) buffer Own { uint words[]; };
		void main() { words[gl_GlobalInvocationID.x] = 7u; }`)
	pipeline := keep(t, must(dev.NewComputePipeline(gpu.ComputeDesc{Shader: overrun(), Groups: [gpu.MaxGroups]gpu.GroupLayout{group.Layout()}})))
	must(0, dev.SubmitNow(func(c *gpu.Commands) {
		c.SetPipeline(pipeline)
		c.SetGroup(0, group)
		c.Dispatch(image.Pt(16, 1))
		c.Barrier(gpu.Barrier{Buffer: own, From: gpu.State{Stages: gpu.StageComputeShader, Access: gpu.AccessShaderWrite}, To: gpu.AsHostRead})
	}))
	if written, spoiled := slices.Max(own.Mapped()), slices.Max(neighbour.Mapped()); written != 7 || spoiled != 0 {
		t.Errorf("the shader's own buffer holds %d, and the next holds %d", written, spoiled)
	}
}

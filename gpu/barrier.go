package gpu

import (
	"cmp"
	"strings"

	vk "github.com/vulkan-go/vulkan"
)

// A Layout is the arrangement of a texture's memory. It prints as Vulkan names it.
type Layout uint32

// The layouts, with Vulkan's values.
const (
	LayoutUndefined       Layout = 0
	LayoutGeneral         Layout = 1
	LayoutColorAttachment Layout = 2
	LayoutDepthAttachment Layout = 3
	LayoutShaderReadOnly  Layout = 5
	LayoutCopySource      Layout = 6
	LayoutCopyDestination Layout = 7
	LayoutPresent         Layout = 1000001002
)

// Stage is a set of pipeline stages. It prints as Vulkan names them.
type Stage uint32

// The stages, with Vulkan's values.
const (
	StageVertexInput        Stage = 1 << 2
	StageVertexShader       Stage = 1 << 3
	StageFragmentShader     Stage = 1 << 7
	StageEarlyFragmentTests Stage = 1 << 8
	StageLateFragmentTests  Stage = 1 << 9
	StageColorOutput        Stage = 1 << 10
	StageComputeShader      Stage = 1 << 11
	StageCopy               Stage = 1 << 12
	StageHost               Stage = 1 << 14
)

// Access is a set of ways to touch memory. It prints as Vulkan names them.
type Access uint32

// The accesses, with Vulkan's values.
const (
	AccessIndexRead   Access = 1 << 1
	AccessVertexRead  Access = 1 << 2
	AccessUniformRead Access = 1 << 3
	AccessShaderRead  Access = 1 << 5
	AccessShaderWrite Access = 1 << 6
	AccessColorRead   Access = 1 << 7
	AccessColorWrite  Access = 1 << 8
	AccessDepthRead   Access = 1 << 9
	AccessDepthWrite  Access = 1 << 10
	AccessCopyRead    Access = 1 << 11
	AccessCopyWrite   Access = 1 << 12
	AccessHostRead    Access = 1 << 13
)

// Writes returns the accesses in a that change memory.
func (a Access) Writes() Access {
	return a & (AccessShaderWrite | AccessColorWrite | AccessDepthWrite | AccessCopyWrite)
}

// A State is one side of a barrier: a use of a resource. The zero State is no
// use at all, and a barrier from it discards a texture's contents.
type State struct {
	Layout Layout // buffers have none
	Stages Stage
	Access Access
}

// The common states.
var (
	AsColorAttachment = State{LayoutColorAttachment, StageColorOutput, AccessColorRead | AccessColorWrite}
	// Depth is written in the early tests or the late ones, as the shader allows.
	AsDepthAttachment = State{LayoutDepthAttachment, StageEarlyFragmentTests | StageLateFragmentTests, AccessDepthRead | AccessDepthWrite}
	// Sampled by a fragment shader.
	AsSampled         = State{LayoutShaderReadOnly, StageFragmentShader, AccessShaderRead}
	AsCopySource      = State{LayoutCopySource, StageCopy, AccessCopyRead}
	AsCopyDestination = State{LayoutCopyDestination, StageCopy, AccessCopyWrite}
	AsHostRead        = State{Stages: StageHost, Access: AccessHostRead}
	// A swapchain's image arrives as AsAcquired, and must leave as AsPresented.
	AsAcquired  = State{Stages: StageColorOutput}
	AsPresented = State{Layout: LayoutPresent}
)

// A Barrier orders one use of a texture or a buffer before the next.
type Barrier struct {
	Texture *Texture
	// Mip is the first level. Mips counts the levels, and zero means all the rest.
	Mip, Mips int
	Buffer    *Buffer
	From, To  State
}

// Barrier records barriers, outside a pass. Neighbours with the same stages
// share one command; the others keep their masks exact.
func (c *Commands) Barrier(barriers ...Barrier) {
	if len(barriers) == 0 || !c.open() {
		return
	}
	images, buffers := c.imageBarriers[:0], c.bufferBarriers[:0]
	for i := range barriers {
		b := &barriers[i]
		if t := b.Texture; t != nil {
			images = append(images, imageMemoryBarrier{
				kind:      vk.StructureTypeImageMemoryBarrier,
				srcAccess: b.From.Access.Writes(), dstAccess: b.To.Access,
				oldLayout: b.From.Layout, newLayout: b.To.Layout,
				srcFamily: vk.QueueFamilyIgnored, dstFamily: vk.QueueFamilyIgnored,
				image: t.handle, aspects: t.desc.Format.aspects(),
				mip: uint32(b.Mip), mips: uint32(cmp.Or(b.Mips, t.desc.Mips-b.Mip)), layers: 1,
			})
		} else {
			buffers = append(buffers, bufferMemoryBarrier{
				kind:      vk.StructureTypeBufferMemoryBarrier,
				srcAccess: b.From.Access.Writes(), dstAccess: b.To.Access,
				srcFamily: vk.QueueFamilyIgnored, dstFamily: vk.QueueFamilyIgnored,
				buffer: b.Buffer.handle, size: vk.WholeSize,
			})
		}
		if next := i + 1; next == len(barriers) || barriers[next].From.Stages != b.From.Stages || barriers[next].To.Stages != b.To.Stages {
			from := cmp.Or(b.From.Stages, Stage(vk.PipelineStageTopOfPipeBit))
			to := cmp.Or(b.To.Stages, Stage(vk.PipelineStageBottomOfPipeBit))
			cmdPipelineBarrier(c.handle, from, to, buffers, images)
			images, buffers = images[:0], buffers[:0]
		}
	}
	c.imageBarriers, c.bufferBarriers = images, buffers
}

func (l Layout) String() string {
	if l == LayoutPresent {
		return "PRESENT_SRC_KHR"
	}
	return [...]string{
		LayoutUndefined:       "UNDEFINED",
		LayoutGeneral:         "GENERAL",
		LayoutColorAttachment: "COLOR_ATTACHMENT_OPTIMAL",
		LayoutDepthAttachment: "DEPTH_STENCIL_ATTACHMENT_OPTIMAL",
		LayoutShaderReadOnly:  "SHADER_READ_ONLY_OPTIMAL",
		LayoutCopySource:      "TRANSFER_SRC_OPTIMAL",
		LayoutCopyDestination: "TRANSFER_DST_OPTIMAL",
	}[l]
}

func (s Stage) String() string {
	return bitNames(uint32(s), []string{
		2: "VERTEX_INPUT", 3: "VERTEX_SHADER", 7: "FRAGMENT_SHADER", 8: "EARLY_FRAGMENT_TESTS", 9: "LATE_FRAGMENT_TESTS",
		10: "COLOR_ATTACHMENT_OUTPUT", 11: "COMPUTE_SHADER", 12: "TRANSFER", 14: "HOST",
	})
}

func (a Access) String() string {
	return bitNames(uint32(a), []string{
		1: "INDEX_READ", 2: "VERTEX_ATTRIBUTE_READ", 3: "UNIFORM_READ", 5: "SHADER_READ", 6: "SHADER_WRITE",
		7: "COLOR_ATTACHMENT_READ", 8: "COLOR_ATTACHMENT_WRITE", 9: "DEPTH_STENCIL_ATTACHMENT_READ",
		10: "DEPTH_STENCIL_ATTACHMENT_WRITE", 11: "TRANSFER_READ", 12: "TRANSFER_WRITE", 13: "HOST_READ",
	})
}

func bitNames(set uint32, names []string) string {
	var found []string
	for bit, name := range names {
		if set&(1<<bit) != 0 {
			found = append(found, name)
		}
	}
	return cmp.Or(strings.Join(found, "|"), "NONE")
}

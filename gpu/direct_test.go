package gpu

import (
	"reflect"
	"testing"

	vk "github.com/vulkan-go/vulkan"
)

// cFields returns the offset and size of each member of a C struct, and of the structs in it.
func cFields(t reflect.Type, base uintptr, fields map[string][2]uintptr) map[string][2]uintptr {
	for field := range t.Fields() {
		fields[field.Name] = [2]uintptr{base + field.Offset, field.Type.Size()}
		if field.Type.Kind() == reflect.Struct {
			cFields(field.Type, base+field.Offset, fields)
		}
	}
	return fields
}

// vulkan-go's Ref methods give away the types that cgo made from Vulkan's header.
func TestStructsAreLaidOutLikeVulkans(t *testing.T) {
	cNames := map[string]string{
		"kind": "sType", "srcAccess": "srcAccessMask", "dstAccess": "dstAccessMask",
		"srcFamily": "srcQueueFamilyIndex", "dstFamily": "dstQueueFamilyIndex",
		"aspects": "aspectMask", "mip": "baseMipLevel", "mips": "levelCount", "layers": "layerCount",
		"flags": "queueFlags", "timestampBits": "timestampValidBits",
	}
	for _, c := range []struct {
		ours, theirs any
		name         string
	}{
		{extensionProperties{}, new(vk.ExtensionProperties).Ref(), "extensionName"},
		{layerProperties{}, new(vk.LayerProperties).Ref(), "layerName"},
		{queueFamilyProperties{}, new(vk.QueueFamilyProperties).Ref(), ""},
		{surfaceFormat{}, new(vk.SurfaceFormat).Ref(), ""},
		{imageMemoryBarrier{}, new(vk.ImageMemoryBarrier).Ref(), ""},
		{bufferMemoryBarrier{}, new(vk.BufferMemoryBarrier).Ref(), ""},
	} {
		ours, theirs := reflect.TypeOf(c.ours), reflect.TypeOf(c.theirs).Elem()
		if ours.Size() != theirs.Size() {
			t.Errorf("%v takes %d bytes, and %d in C", ours, ours.Size(), theirs.Size())
		}
		cNames["name"] = c.name
		want := cFields(theirs, 0, map[string][2]uintptr{})
		for field := range ours.Fields() {
			name, renamed := cNames[field.Name]
			if !renamed {
				name = field.Name
			}
			if got := [2]uintptr{field.Offset, field.Type.Size()}; name != "_" && got != want[name] {
				t.Errorf("%v.%s has offset and size %v, and %v in C", ours, field.Name, got, want[name])
			}
		}
	}
	if ours, theirs := reflect.TypeFor[clearValue]().Size(), reflect.TypeFor[vk.ClearValue]().Size(); ours != theirs {
		t.Errorf("a clear value takes %d bytes, and %d in C", ours, theirs)
	}
}

func sameValues[Ours, Theirs ~uint8 | ~uint32 | ~int32](t *testing.T, values map[Ours]Theirs) {
	t.Helper()
	for ours, theirs := range values {
		if int64(ours) != int64(theirs) {
			t.Errorf("%v is %d, and %d in Vulkan", ours, int64(ours), theirs)
		}
	}
}

func TestConstantsHaveVulkansValues(t *testing.T) {
	sameValues(t, map[Layout]vk.ImageLayout{
		LayoutUndefined: vk.ImageLayoutUndefined, LayoutGeneral: vk.ImageLayoutGeneral,
		LayoutColorAttachment: vk.ImageLayoutColorAttachmentOptimal, LayoutDepthAttachment: vk.ImageLayoutDepthStencilAttachmentOptimal,
		LayoutShaderReadOnly: vk.ImageLayoutShaderReadOnlyOptimal, LayoutPresent: vk.ImageLayoutPresentSrc,
		LayoutCopySource: vk.ImageLayoutTransferSrcOptimal, LayoutCopyDestination: vk.ImageLayoutTransferDstOptimal,
	})
	sameValues(t, map[Stage]vk.PipelineStageFlagBits{
		StageVertexInput: vk.PipelineStageVertexInputBit, StageVertexShader: vk.PipelineStageVertexShaderBit,
		StageEarlyFragmentTests: vk.PipelineStageEarlyFragmentTestsBit, StageLateFragmentTests: vk.PipelineStageLateFragmentTestsBit,
		StageFragmentShader: vk.PipelineStageFragmentShaderBit, StageColorOutput: vk.PipelineStageColorAttachmentOutputBit,
		StageComputeShader: vk.PipelineStageComputeShaderBit, StageCopy: vk.PipelineStageTransferBit, StageHost: vk.PipelineStageHostBit,
	})
	sameValues(t, map[Access]vk.AccessFlagBits{
		AccessIndexRead: vk.AccessIndexReadBit, AccessVertexRead: vk.AccessVertexAttributeReadBit,
		AccessUniformRead: vk.AccessUniformReadBit, AccessHostRead: vk.AccessHostReadBit,
		AccessShaderRead: vk.AccessShaderReadBit, AccessShaderWrite: vk.AccessShaderWriteBit,
		AccessColorRead: vk.AccessColorAttachmentReadBit, AccessColorWrite: vk.AccessColorAttachmentWriteBit,
		AccessDepthRead: vk.AccessDepthStencilAttachmentReadBit, AccessDepthWrite: vk.AccessDepthStencilAttachmentWriteBit,
		AccessCopyRead: vk.AccessTransferReadBit, AccessCopyWrite: vk.AccessTransferWriteBit,
	})
	sameValues(t, map[LoadOp]vk.AttachmentLoadOp{
		Load: vk.AttachmentLoadOpLoad, Clear: vk.AttachmentLoadOpClear, DontCare: vk.AttachmentLoadOpDontCare,
	})
}

package gpu

import vk "github.com/vulkan-go/vulkan"

// Usage is the set of things that a buffer or a texture is for.
type Usage uint16

// The uses of textures and buffers.
const (
	Attachment      Usage = 1 << iota // a texture that passes draw to
	Sampled                           // a texture that shaders sample
	Storage                           // a texture or buffer that shaders write
	CopySource                        // a texture or buffer that is read back
	CopyDestination                   // a buffer that receives what is read back
	Vertices                          // a vertex buffer
	Indices                           // an index buffer
	Uniforms                          // a uniform buffer

	filtered // a format that samplers can blend
	halved   // a format whose mip levels can be filtered from the first
)

// pick returns flag if u has any of the given uses.
func pick[F ~int32](u, uses Usage, flag F) F {
	if u&uses != 0 {
		return flag
	}
	return 0
}

func (u Usage) imageFlags(format Format) vk.ImageUsageFlags {
	attachment := vk.ImageUsageColorAttachmentBit
	if format.DepthBits() > 0 {
		attachment = vk.ImageUsageDepthStencilAttachmentBit
	}
	return vk.ImageUsageFlags(pick(u, Attachment, attachment) |
		pick(u, Sampled, vk.ImageUsageSampledBit) |
		pick(u, Storage, vk.ImageUsageStorageBit) |
		pick(u, CopySource, vk.ImageUsageTransferSrcBit) |
		pick(u, CopyDestination, vk.ImageUsageTransferDstBit))
}

func (u Usage) bufferFlags() vk.BufferUsageFlags {
	return vk.BufferUsageFlags(pick(u, Storage, vk.BufferUsageStorageBufferBit) |
		pick(u, CopySource, vk.BufferUsageTransferSrcBit) |
		pick(u, CopyDestination, vk.BufferUsageTransferDstBit) |
		pick(u, Vertices, vk.BufferUsageVertexBufferBit) |
		pick(u, Indices, vk.BufferUsageIndexBufferBit) |
		pick(u, Uniforms, vk.BufferUsageUniformBufferBit))
}

package gpu

import (
	"encoding/binary"
	"fmt"

	vk "github.com/vulkan-go/vulkan"
)

const (
	allShaderStages = vk.ShaderStageFlags(vk.ShaderStageVertexBit | vk.ShaderStageFragmentBit | vk.ShaderStageComputeBit)
	// maxPushBytes is all the push constants that Vulkan promises. Every pipeline may use them.
	maxPushBytes = 128
	spirvMagic   = 0x07230203
)

// A Shader is one stage's compiled code, whose entry point is main. It belongs to no device.
type Shader struct {
	Name  string
	SPIRV []byte
}

// Constants are the values of specialization constants 0 to 7. Those that a
// shader declares are all set, so their defaults in the GLSL are not used.
type Constants [8]int32

// stages turns shaders into what a pipeline is made from. Call done once it is made.
func (d *Device) stages(constants *Constants, groups [MaxGroups]GroupLayout, kinds []vk.ShaderStageFlagBits, shaders ...*Shader) (
	infos []vk.PipelineShaderStageCreateInfo, done func(), err error,
) {
	done = func() {
		for i := range infos {
			vk.DestroyShaderModule(d.handle, infos[i].Module, nil)
		}
	}
	for i, shader := range shaders {
		if shader == nil {
			continue
		}
		module, err := d.shaderModule(shader, groups)
		if err != nil {
			return infos, done, err
		}
		entries := make([]vk.SpecializationMapEntry, len(constants))
		for id := range entries {
			entries[id] = vk.SpecializationMapEntry{ConstantID: uint32(id), Offset: uint32(4 * id), Size: 4}
		}
		infos = append(infos, vk.PipelineShaderStageCreateInfo{
			SType: vk.StructureTypePipelineShaderStageCreateInfo, Stage: kinds[i], Module: module, PName: "main\x00",
			PSpecializationInfo: []vk.SpecializationInfo{{
				MapEntryCount: uint32(len(entries)), PMapEntries: entries, DataSize: uint(4 * len(entries)), PData: first(constants[:]),
			}},
		})
	}
	return infos, done, nil
}

func (d *Device) shaderModule(shader *Shader, groups [MaxGroups]GroupLayout) (vk.ShaderModule, error) {
	code := shader.SPIRV
	if len(code) < 4 || len(code)%4 != 0 || binary.NativeEndian.Uint32(code) != spirvMagic {
		return vk.NullShaderModule, fmt.Errorf("shader %q is not SPIR-V: compile it first", shader.Name)
	}
	if err := d.adapter.checkShader(shader, groups); err != nil {
		return vk.NullShaderModule, err
	}
	words := make([]uint32, len(code)/4) // embedded bytes need not be aligned
	copy(SliceBytes(words), code)
	return create("vkCreateShaderModule", vk.CreateShaderModule, d.handle, &vk.ShaderModuleCreateInfo{
		SType: vk.StructureTypeShaderModuleCreateInfo, CodeSize: uint(len(code)), PCode: words,
	})
}

package gpu

import vk "github.com/vulkan-go/vulkan"

// fixedFunctions translates all of a pipeline that is not a shader or a layout.
func (desc *PipelineDesc) fixedFunctions() vk.GraphicsPipelineCreateInfo {
	topology := vk.PrimitiveTopologyTriangleList
	if desc.Points {
		topology = vk.PrimitiveTopologyPointList
	}
	cull := vk.CullModeNone
	if desc.CullBack {
		cull = vk.CullModeBackBit
	}
	dynamic := []vk.DynamicState{vk.DynamicStateViewport, vk.DynamicStateScissor}
	if desc.Depth.Bias {
		dynamic = append(dynamic, vk.DynamicStateDepthBias)
	}
	if desc.Depth.Bounds {
		dynamic = append(dynamic, vk.DynamicStateDepthBounds)
	}
	return vk.GraphicsPipelineCreateInfo{
		SType:             vk.StructureTypeGraphicsPipelineCreateInfo,
		PVertexInputState: desc.Inputs.vulkan(),
		PInputAssemblyState: &vk.PipelineInputAssemblyStateCreateInfo{
			SType: vk.StructureTypePipelineInputAssemblyStateCreateInfo, Topology: topology,
		},
		PViewportState: &vk.PipelineViewportStateCreateInfo{
			SType: vk.StructureTypePipelineViewportStateCreateInfo, ViewportCount: 1, ScissorCount: 1,
		},
		PRasterizationState: &vk.PipelineRasterizationStateCreateInfo{
			SType:            vk.StructureTypePipelineRasterizationStateCreateInfo,
			DepthClampEnable: bool32(desc.Depth.Clamp), DepthBiasEnable: bool32(desc.Depth.Bias), LineWidth: 1,
			CullMode: vk.CullModeFlags(cull),
		},
		PMultisampleState: &vk.PipelineMultisampleStateCreateInfo{
			SType: vk.StructureTypePipelineMultisampleStateCreateInfo, RasterizationSamples: desc.Targets.samples(),
		},
		PDepthStencilState: desc.Depth.vulkan(),
		PColorBlendState:   desc.blending(),
		PDynamicState: &vk.PipelineDynamicStateCreateInfo{
			SType: vk.StructureTypePipelineDynamicStateCreateInfo, DynamicStateCount: uint32(len(dynamic)), PDynamicStates: dynamic,
		},
	}
}

func (layout *VertexLayout) vulkan() *vk.PipelineVertexInputStateCreateInfo {
	info := &vk.PipelineVertexInputStateCreateInfo{SType: vk.StructureTypePipelineVertexInputStateCreateInfo}
	if layout == nil {
		return info
	}
	for slot, stream := range *layout {
		rate := vk.VertexInputRateVertex
		if stream.PerInstance {
			rate = vk.VertexInputRateInstance
		}
		info.VertexBindingDescriptionCount++
		info.PVertexBindingDescriptions = append(info.PVertexBindingDescriptions,
			vk.VertexInputBindingDescription{Binding: uint32(slot), Stride: uint32(stream.Stride), InputRate: rate})
		for _, a := range stream.Attributes {
			info.VertexAttributeDescriptionCount++
			info.PVertexAttributeDescriptions = append(info.PVertexAttributeDescriptions, vk.VertexInputAttributeDescription{
				Location: uint32(a.Location), Binding: uint32(slot), Format: a.Format.vulkan(), Offset: uint32(a.Offset),
			})
		}
	}
	return info
}

func (s DepthState) vulkan() *vk.PipelineDepthStencilStateCreateInfo {
	count := vk.StencilOpState{
		CompareOp: vk.CompareOpAlways, WriteMask: 0xFF,
		PassOp: vk.StencilOpIncrementAndClamp, DepthFailOp: vk.StencilOpIncrementAndClamp,
	}
	return &vk.PipelineDepthStencilStateCreateInfo{
		SType:                 vk.StructureTypePipelineDepthStencilStateCreateInfo,
		DepthTestEnable:       bool32(s.Compare != 0),
		DepthWriteEnable:      bool32(s.Write),
		DepthCompareOp:        s.Compare.vulkan(),
		DepthBoundsTestEnable: bool32(s.Bounds),
		StencilTestEnable:     bool32(s.CountFragments),
		Front:                 count,
		Back:                  count,
		MaxDepthBounds:        1,
	}
}

func (desc *PipelineDesc) blending() *vk.PipelineColorBlendStateCreateInfo {
	const rgba = vk.ColorComponentRBit | vk.ColorComponentGBit | vk.ColorComponentBBit | vk.ColorComponentABit
	info := &vk.PipelineColorBlendStateCreateInfo{SType: vk.StructureTypePipelineColorBlendStateCreateInfo}
	op := vk.BlendOpAdd
	if desc.BlendMax {
		op = vk.BlendOpMax // which ignores the factors
	}
	for range desc.Targets.colors() {
		info.AttachmentCount++
		info.PAttachments = append(info.PAttachments, vk.PipelineColorBlendAttachmentState{
			BlendEnable:         bool32(desc.Blend || desc.BlendMax),
			ColorBlendOp:        op,
			AlphaBlendOp:        op,
			SrcColorBlendFactor: vk.BlendFactorSrcAlpha,
			DstColorBlendFactor: vk.BlendFactorOneMinusSrcAlpha,
			SrcAlphaBlendFactor: vk.BlendFactorOne,
			DstAlphaBlendFactor: vk.BlendFactorOneMinusSrcAlpha,
			ColorWriteMask:      vk.ColorComponentFlags(rgba),
		})
	}
	return info
}

package gpu

import (
	"errors"
	"fmt"

	vk "github.com/vulkan-go/vulkan"
)

// A PipelineDesc describes a graphics pipeline. It can be a map key. The viewport
// and scissor are set while recording.
type PipelineDesc struct {
	// Fragment may be nil, to draw depth alone.
	Vertex, Fragment *Shader
	Constants        Constants
	Groups           [MaxGroups]GroupLayout
	// Inputs is nil when the vertex shader makes its own vertices.
	Inputs *VertexLayout
	// Points draws a point a vertex, instead of triangles.
	Points bool
	// CullBack drops the triangles that are clockwise in the picture.
	CullBack bool
	// Blend lays the colour over what is there, by its alpha.
	Blend bool
	// BlendMax keeps, in each channel, the greater of the colour and what is there. It overrides Blend.
	BlendMax bool
	Depth    DepthState
	Targets  Targets
}

// A VertexLayout has one entry for each vertex buffer.
type VertexLayout []VertexStream

// A VertexStream describes the contents of a vertex buffer.
type VertexStream struct {
	Stride      int
	PerInstance bool
	Attributes  []Attribute
}

// An Attribute is one input of a vertex shader.
type Attribute struct {
	Location, Offset int
	Format           Format
}

// A DepthState says what fragments do with depth and stencil. The zero value does nothing.
type DepthState struct {
	// Compare, if set, turns the depth test on. Vulkan writes depth only when it is on.
	Compare Compare
	Write   bool
	// Bias and Bounds make [Commands.SetDepthBias] and [Commands.SetDepthBounds] apply.
	Bias, Bounds bool
	// Clamp keeps what lies beyond the near and far planes, at their depth.
	Clamp bool
	// CountFragments adds 1 to the stencil for each fragment, hidden or not, up to 255.
	CountFragments bool
}

// A ComputeDesc describes a compute pipeline. It can be a map key.
type ComputeDesc struct {
	Shader    *Shader
	Constants Constants
	Groups    [MaxGroups]GroupLayout
}

// A Pipeline is a graphics or a compute pipeline.
type Pipeline struct {
	device *Device
	handle vk.Pipeline
	layout vk.PipelineLayout
	point  vk.PipelineBindPoint
}

// NewPipeline makes a graphics pipeline.
func (d *Device) NewPipeline(desc PipelineDesc) (*Pipeline, error) {
	switch {
	case desc.Vertex == nil:
		return nil, errors.New("a graphics pipeline needs a vertex shader")
	case desc.Depth.Bounds && !d.adapter.DepthBounds:
		return nil, fmt.Errorf("%s has no depth bounds test", d.adapter.Name)
	case desc.Depth.Clamp && !d.adapter.DepthClamp:
		return nil, fmt.Errorf("%s cannot clamp depth", d.adapter.Name)
	}
	info := desc.fixedFunctions()
	var err error
	if info.Layout, err = d.pipelineLayout(desc.Groups); err != nil {
		return nil, err
	}
	if info.RenderPass, err = d.renderPass(renderPassKey{Targets: desc.Targets}); err != nil {
		return nil, err
	}
	kinds := []vk.ShaderStageFlagBits{vk.ShaderStageVertexBit, vk.ShaderStageFragmentBit}
	stages, done, err := d.stages(new(desc.Constants), desc.Groups, kinds, desc.Vertex, desc.Fragment)
	defer done()
	if err != nil {
		return nil, err
	}
	info.StageCount, info.PStages = uint32(len(stages)), stages
	var made vk.Pipeline
	if err := call("vkCreateGraphicsPipelines", func() vk.Result { return createGraphicsPipeline(d.handle, &info, &made) }); err != nil {
		return nil, err
	}
	return &Pipeline{d, made, info.Layout, vk.PipelineBindPointGraphics}, nil
}

// NewComputePipeline makes a compute pipeline.
func (d *Device) NewComputePipeline(desc ComputeDesc) (*Pipeline, error) {
	if desc.Shader == nil {
		return nil, errors.New("a compute pipeline needs a shader")
	}
	layout, err := d.pipelineLayout(desc.Groups)
	if err != nil {
		return nil, err
	}
	stages, done, err := d.stages(new(desc.Constants), desc.Groups, []vk.ShaderStageFlagBits{vk.ShaderStageComputeBit}, desc.Shader)
	defer done()
	if err != nil {
		return nil, err
	}
	info := vk.ComputePipelineCreateInfo{SType: vk.StructureTypeComputePipelineCreateInfo, Stage: stages[0], Layout: layout}
	var made vk.Pipeline
	if err := call("vkCreateComputePipelines", func() vk.Result { return createComputePipeline(d.handle, &info, &made) }); err != nil {
		return nil, err
	}
	return &Pipeline{d, made, layout, vk.PipelineBindPointCompute}, nil
}

// Release destroys the pipeline once the frames in flight have finished.
func (p *Pipeline) Release() {
	if p == nil {
		return
	}
	p.device.frames.destroyLater(func() {
		vk.DestroyPipeline(p.device.handle, p.handle, nil)
		p.handle = vk.NullPipeline
	})
}

func (d *Device) pipelineLayout(groups [MaxGroups]GroupLayout) (vk.PipelineLayout, error) {
	return cached(d.pipelineLayouts, groups, func() (vk.PipelineLayout, error) {
		if err := d.adapter.checkGroups(groups); err != nil {
			return vk.NullPipelineLayout, err
		}
		used := groups[:]
		for len(used) > 0 && used[len(used)-1].kinds == "" {
			used = used[:len(used)-1]
		}
		var layouts []vk.DescriptorSetLayout
		for _, group := range used {
			layout, err := d.groupLayout(group)
			if err != nil {
				return vk.NullPipelineLayout, err
			}
			layouts = append(layouts, layout)
		}
		return create("vkCreatePipelineLayout", vk.CreatePipelineLayout, d.handle, &vk.PipelineLayoutCreateInfo{
			SType:                  vk.StructureTypePipelineLayoutCreateInfo,
			SetLayoutCount:         uint32(len(layouts)),
			PSetLayouts:            layouts,
			PushConstantRangeCount: 1,
			PPushConstantRanges:    []vk.PushConstantRange{{StageFlags: allShaderStages, Size: maxPushBytes}},
		})
	})
}

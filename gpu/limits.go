package gpu

import (
	"fmt"
	"image"
	"strings"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/spirv"
)

// limits are what a driver leaves unchecked: beyond them it may draw garbage or crash.
type limits struct {
	// bindings is how many of each kind one shader stage can have.
	bindings                   [len(descriptorTypes)]int
	uniformBytes, storageBytes int
	groups                     image.Point
	localSize                  [3]int
	invocations                int
	subPixelBits               int
}

func limitsOf(l *vk.PhysicalDeviceLimits) limits {
	return limits{
		bindings: [...]int{
			spirv.UniformBuffer:  int(l.MaxPerStageDescriptorUniformBuffers),
			spirv.StorageBuffer:  int(l.MaxPerStageDescriptorStorageBuffers),
			spirv.SampledTexture: int(min(l.MaxPerStageDescriptorSamplers, l.MaxPerStageDescriptorSampledImages)),
			spirv.StorageTexture: int(l.MaxPerStageDescriptorStorageImages),
		},
		uniformBytes: int(l.MaxUniformBufferRange),
		storageBytes: int(l.MaxStorageBufferRange),
		groups:       image.Pt(int(l.MaxComputeWorkGroupCount[0]), int(l.MaxComputeWorkGroupCount[1])),
		localSize:    [3]int{int(l.MaxComputeWorkGroupSize[0]), int(l.MaxComputeWorkGroupSize[1]), int(l.MaxComputeWorkGroupSize[2])},
		subPixelBits: int(l.SubPixelPrecisionBits),
		invocations:  int(l.MaxComputeWorkGroupInvocations),
	}
}

// VertexGrid returns the share of a pixel to which the rasteriser rounds a triangle's corners.
func (a *Adapter) VertexGrid() float64 { return 1 / float64(int(1)<<a.limits.subPixelBits) }

// MaxTextures returns how many textures one pass can sample. It is at least 16.
func (a *Adapter) MaxTextures() int { return a.limits.bindings[spirv.SampledTexture] }

// checkGroups counts a pipeline's bindings together, since every stage sees them all.
func (a *Adapter) checkGroups(groups [MaxGroups]GroupLayout) error {
	for kind, allowed := range a.limits.bindings {
		n := 0
		for _, group := range groups {
			n += strings.Count(group.kinds, string(rune(kind)))
		}
		if n > allowed {
			return fmt.Errorf("%s allows a pipeline %d bindings of a %s, not %d: split the pass", a.Name, allowed, spirv.Kind(kind), n)
		}
	}
	return nil
}

// checkShader holds a shader to its pipeline's groups and to the device.
func (a *Adapter) checkShader(shader *Shader, groups [MaxGroups]GroupLayout) error {
	module, err := spirv.Reflect(shader.SPIRV)
	if err != nil {
		return fmt.Errorf("shader %q: %w", shader.Name, err)
	}
	for _, b := range module.Bindings {
		if b.Used && (b.Set >= MaxGroups || b.Slot >= len(groups[b.Set].kinds) || spirv.Kind(groups[b.Set].kinds[b.Slot]) != b.Kind) {
			return fmt.Errorf("shader %q wants %q, a %s, at binding %d of set %d: give the pipeline a group that has it there",
				shader.Name, b.Name, b.Kind, b.Slot, b.Set)
		}
	}
	if n := module.PushConstants.Size; n > maxPushBytes {
		return fmt.Errorf("shader %q has %d bytes of push constants, and only %d are certain: use a uniform buffer", shader.Name, n, maxPushBytes)
	}
	size, largest := module.LocalSize, a.limits.localSize
	if size[0] > largest[0] || size[1] > largest[1] || size[2] > largest[2] || size[0]*size[1]*size[2] > a.limits.invocations {
		return fmt.Errorf("shader %q has work groups of %v, and %s allows %v with %d invocations in all: make them smaller",
			shader.Name, size, a.Name, largest, a.limits.invocations)
	}
	return nil
}

func (a *Adapter) checkBinding(b Binding) error {
	switch {
	case b.kind == spirv.UniformBuffer && b.buffer.size > a.limits.uniformBytes:
		return fmt.Errorf("%s allows uniform blocks of %d bytes, not %d: use a storage buffer", a.Name, a.limits.uniformBytes, b.buffer.size)
	case b.kind == spirv.StorageBuffer && b.buffer.size > a.limits.storageBytes:
		return fmt.Errorf("%s allows storage buffers of %d bytes, not %d: split it", a.Name, a.limits.storageBytes, b.buffer.size)
	case b.sampler.Magnify || b.sampler.Minify:
		// Blending the results of comparisons needs nothing of the format.
		if format := b.view.Texture.desc.Format; b.view.Stencil || b.sampler.Compare == 0 && !a.Supports(format, filtered) {
			return fmt.Errorf("%s cannot filter the format %s: take the nearest texel", a.Name, format)
		}
	}
	return nil
}

func (a *Adapter) checkDispatch(groups image.Point) error {
	if most := a.limits.groups; groups.X < 0 || groups.Y < 0 || groups.X > most.X || groups.Y > most.Y {
		return fmt.Errorf("%s runs up to %dx%d work groups at once, not %dx%d: make the groups larger, or the grid squarer",
			a.Name, most.X, most.Y, groups.X, groups.Y)
	}
	return nil
}

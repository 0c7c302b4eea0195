package gpu

import (
	"errors"
	"fmt"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/spirv"
)

// MaxGroups is how many bind groups a pipeline can have.
const MaxGroups = 4

var descriptorTypes = [...]vk.DescriptorType{
	spirv.UniformBuffer:  vk.DescriptorTypeUniformBuffer,
	spirv.StorageBuffer:  vk.DescriptorTypeStorageBuffer,
	spirv.SampledTexture: vk.DescriptorTypeCombinedImageSampler,
	spirv.StorageTexture: vk.DescriptorTypeStorageImage,
}

// A Binding is one resource as a shader sees it.
type Binding struct {
	kind    spirv.Kind
	buffer  *Buffer
	view    View
	sampler Sampler
}

// UniformBuffer binds a buffer as a uniform block.
func UniformBuffer(b *Buffer) Binding {
	return Binding{kind: spirv.UniformBuffer, buffer: b}
}

// StorageBuffer binds a buffer for reading and writing.
func StorageBuffer(b *Buffer) Binding {
	return Binding{kind: spirv.StorageBuffer, buffer: b}
}

// SampledTexture binds a combined image sampler. The texture is in [LayoutShaderReadOnly] when used.
func SampledTexture(v View, s Sampler) Binding {
	return Binding{kind: spirv.SampledTexture, view: v, sampler: s}
}

// StorageTexture binds one mip level for reading and writing. The texture is in [LayoutGeneral] when used.
func StorageTexture(v View) Binding {
	v.Mips = 1
	return Binding{kind: spirv.StorageTexture, view: v}
}

// A GroupLayout is the kinds of a bind group's bindings, in order. A pipeline
// accepts any group whose layout equals the one that it was built for.
type GroupLayout struct{ kinds string }

// A BindGroup is a descriptor set: resources at bindings 0, 1, 2 and so on.
type BindGroup struct {
	device *Device
	layout GroupLayout
	// A pool of its own cannot fragment or run out, and groups are few.
	pool vk.DescriptorPool
	set  vk.DescriptorSet
}

// NewBindGroup makes a bind group. The resources must outlive its use.
func (d *Device) NewBindGroup(bindings ...Binding) (*BindGroup, error) {
	if len(bindings) == 0 {
		return nil, errors.New("a bind group needs at least one binding")
	}
	g := &BindGroup{device: d}
	sizes := make([]vk.DescriptorPoolSize, len(bindings))
	for i, b := range bindings {
		if err := d.adapter.checkBinding(b); err != nil {
			return nil, fmt.Errorf("binding %d: %w", i, err)
		}
		g.layout.kinds += string(rune(b.kind))
		sizes[i] = vk.DescriptorPoolSize{Type: descriptorTypes[b.kind], DescriptorCount: 1}
	}
	err := g.allocate(sizes)
	for slot := 0; slot < len(bindings) && err == nil; slot++ {
		err = g.write(slot, bindings[slot])
	}
	if err != nil {
		g.Release()
		return nil, err
	}
	return g, nil
}

func (g *BindGroup) allocate(sizes []vk.DescriptorPoolSize) error {
	d := g.device
	layout, err := d.groupLayout(g.layout)
	if err != nil {
		return err
	}
	g.pool, err = create("vkCreateDescriptorPool", vk.CreateDescriptorPool, d.handle, &vk.DescriptorPoolCreateInfo{
		SType: vk.StructureTypeDescriptorPoolCreateInfo, MaxSets: 1, PoolSizeCount: uint32(len(sizes)), PPoolSizes: sizes,
	})
	if err != nil {
		return err
	}
	info := vk.DescriptorSetAllocateInfo{
		SType:          vk.StructureTypeDescriptorSetAllocateInfo,
		DescriptorPool: g.pool, DescriptorSetCount: 1, PSetLayouts: []vk.DescriptorSetLayout{layout},
	}
	defer lend(&info)()
	var set vk.DescriptorSet
	err = call("vkAllocateDescriptorSets", func() vk.Result { return vk.AllocateDescriptorSets(d.handle, &info, &set) })
	g.set = set
	return err
}

func (g *BindGroup) write(slot int, b Binding) (err error) {
	d := g.device
	write := vk.WriteDescriptorSet{
		SType: vk.StructureTypeWriteDescriptorSet, DstSet: g.set, DstBinding: uint32(slot), DescriptorCount: 1, DescriptorType: descriptorTypes[b.kind],
	}
	if b.buffer != nil {
		write.PBufferInfo = []vk.DescriptorBufferInfo{{Buffer: b.buffer.handle, Range: vk.DeviceSize(b.buffer.size)}}
	} else {
		image := vk.DescriptorImageInfo{ImageLayout: vk.ImageLayoutGeneral}
		if image.ImageView, err = b.view.forShader(); err != nil {
			return err
		}
		if b.kind == spirv.SampledTexture {
			image.ImageLayout = vk.ImageLayoutShaderReadOnlyOptimal
			if image.Sampler, err = d.sampler(b.sampler); err != nil {
				return err
			}
		}
		write.PImageInfo = []vk.DescriptorImageInfo{image}
	}
	updateDescriptorSet(d.handle, &write)
	return nil
}

// Layout returns the group's layout. That of a nil group is empty.
func (g *BindGroup) Layout() GroupLayout {
	if g == nil {
		return GroupLayout{}
	}
	return g.layout
}

// Release destroys the group once the frames in flight have finished.
func (g *BindGroup) Release() {
	if g == nil {
		return
	}
	g.device.frames.destroyLater(func() {
		vk.DestroyDescriptorPool(g.device.handle, g.pool, nil)
		g.pool = vk.NullDescriptorPool
	})
}

func (d *Device) groupLayout(layout GroupLayout) (vk.DescriptorSetLayout, error) {
	return cached(d.groupLayouts, layout, func() (vk.DescriptorSetLayout, error) {
		var bindings []vk.DescriptorSetLayoutBinding
		for slot, kind := range layout.kinds {
			bindings = append(bindings, vk.DescriptorSetLayoutBinding{
				Binding: uint32(slot), DescriptorType: descriptorTypes[kind], DescriptorCount: 1, StageFlags: allShaderStages,
			})
		}
		return create("vkCreateDescriptorSetLayout", vk.CreateDescriptorSetLayout, d.handle, &vk.DescriptorSetLayoutCreateInfo{
			SType: vk.StructureTypeDescriptorSetLayoutCreateInfo, BindingCount: uint32(len(bindings)), PBindings: bindings,
		})
	})
}

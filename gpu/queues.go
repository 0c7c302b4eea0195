package gpu

import (
	"slices"

	vk "github.com/vulkan-go/vulkan"
)

// queueChoice names the queue families that a device will use.
type queueChoice struct {
	draw, present uint32
	timestampBits uint32
}

// chooseQueues finds a family that draws and computes, and one that presents:
// the same if possible. presents says, for each family, whether it can present.
func chooseQueues(families []queueFamilyProperties, presents []bool) (choice queueChoice, found bool) {
	const needed = vk.QueueGraphicsBit | vk.QueueComputeBit
	presenter := slices.Index(presents, true)
	for i, family := range families {
		if family.flags&needed != needed || presenter < 0 {
			continue
		}
		if presents[i] {
			return queueChoice{uint32(i), uint32(i), family.timestampBits}, true
		}
		if !found {
			choice, found = queueChoice{uint32(i), uint32(presenter), family.timestampBits}, true
		}
	}
	return choice, found
}

// queuesOf chooses a device's queues. Without a surface, none need present.
func queuesOf(physical vk.PhysicalDevice, surface vk.Surface) (queueChoice, bool, error) {
	families, err := queueFamiliesOf(physical)
	if err != nil {
		return queueChoice{}, false, err
	}
	presents := make([]bool, len(families))
	for i := range presents {
		supported := vk.Bool32(vk.True)
		if surface != vk.NullSurface {
			err := call("vkGetPhysicalDeviceSurfaceSupportKHR", func() vk.Result {
				return vk.GetPhysicalDeviceSurfaceSupport(physical, uint32(i), surface, &supported)
			})
			if err != nil {
				return queueChoice{}, false, err
			}
		}
		presents[i] = supported.B()
	}
	choice, found := chooseQueues(families, presents)
	return choice, found, nil
}

func (q queueChoice) families() []uint32 { return slices.Compact([]uint32{q.draw, q.present}) }

package passes

import "github.com/go-gl/mathgl/mgl32"

const colormapStops = 33

// colormaps are sampled evenly from Turbo, by Anton Mikhailov of Google, and
// viridis, by Stéfan van der Walt, Nathaniel Smith and Eric Firing.
var colormaps = map[string]*[colormapStops]uint32{
	"turbo": {
		0x30123B, 0x392A73, 0x4040A1, 0x4456C7, 0x466BE3, 0x467FF6, 0x4293FF, 0x37A7FA, 0x29BBEC, 0x1DCDD8, 0x18DCC3,
		0x1EE8B0, 0x31F299, 0x4CF97E, 0x6BFD64, 0x8AFF4D, 0xA3FD3C, 0xB8F735, 0xCCED34, 0xDEE037, 0xEDD03A, 0xF8C03A,
		0xFDAE35, 0xFE982C, 0xFB8022, 0xF56817, 0xEC520F, 0xE04009, 0xD23105, 0xC02302, 0xAC1701, 0x950D01, 0x7A0403,
	},
	"viridis": {
		0x440154, 0x470D60, 0x48186A, 0x482374, 0x472D7B, 0x453681, 0x424086, 0x3F4989, 0x3B528B, 0x375A8D, 0x33638D,
		0x2F6A8E, 0x2C728E, 0x297A8E, 0x26818E, 0x23898E, 0x21908C, 0x1F988B, 0x1F9F88, 0x21A685, 0x28AE80, 0x31B57B,
		0x3EBC74, 0x4CC26C, 0x5DC963, 0x6ECE58, 0x82D34C, 0x96D83F, 0xABDC32, 0xC0DF24, 0xD5E21A, 0xEAE51A, 0xFDE725,
	},
}

func rgb(hex uint32) mgl32.Vec3 {
	return mgl32.Vec3{float32(hex >> 16), float32(hex >> 8 & 255), float32(hex & 255)}.Mul(1.0 / 255)
}

type colormapBlock struct{ Stops [colormapStops]mgl32.Vec4 }

func colormapBlockOf(name string) (block colormapBlock) {
	if stops := colormaps[name]; stops != nil {
		for i, hex := range stops {
			block.Stops[i] = rgb(hex).Vec4(1)
		}
	}
	return block
}

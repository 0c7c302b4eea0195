package meshopt

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

func applyFilter(data []byte, name string, stride int) error {
	var filter func(quad)
	switch {
	case name == "" || name == "NONE":
		return nil
	case name == "EXPONENTIAL":
		for word := range slices.Chunk(data, 4) {
			v := int32(binary.LittleEndian.Uint32(word))
			binary.LittleEndian.PutUint32(word, math.Float32bits(float32(math.Ldexp(float64(v<<8>>8), int(v>>24)))))
		}
		return nil
	case name == "OCTAHEDRAL" && stride <= 8:
		filter = octahedral
	case name == "QUATERNION" && stride == 8:
		filter = quaternion
	case name == "COLOR" && stride <= 8:
		filter = yCoCg
	default:
		return fmt.Errorf("there is no filter %.40q for a stride of %d bytes", name, stride)
	}
	for element := range slices.Chunk(data, stride) {
		filter(element)
	}
	return nil
}

// A quad is four integers of 8 or 16 bits.
type quad []byte

func (q quad) width() int { return 2 * len(q) }

func (q quad) unsigned(i int) int {
	if q.width() == 8 {
		return int(q[i])
	}
	return int(binary.LittleEndian.Uint16(q[2*i:]))
}

func (q quad) signed(i int) int {
	sign := 1 << (q.width() - 1)
	return q.unsigned(i) ^ sign - sign
}

func (q quad) set(i int, v float64) {
	if rounded := int32(math.Round(v)); q.width() == 8 {
		q[i] = byte(rounded)
	} else {
		binary.LittleEndian.PutUint16(q[2*i:], uint16(rounded))
	}
}

// octahedral unfolds a unit vector. The third integer says what stands for 1.
func octahedral(q quad) {
	one := float64(q.signed(2))
	x, y := float64(q.signed(0))/one, float64(q.signed(1))/one
	z := 1 - math.Abs(x) - math.Abs(y)
	if z < 0 {
		x, y = x-math.Copysign(z, x), y-math.Copysign(z, y)
	}
	scale := float64(int(1)<<(q.width()-1)-1) / math.Sqrt(x*x+y*y+z*z)
	for i, v := range [...]float64{x, y, z} {
		q.set(i, v*scale)
	}
}

// quaternion restores the largest component. The low two bits of the last integer
// say which that is, and the others what stands for 1.
func quaternion(q quad) {
	largest, scale := q.signed(3)&3, 1/(math.Sqrt2*float64(q.signed(3)|3))
	x, y, z := float64(q.signed(0))*scale, float64(q.signed(1))*scale, float64(q.signed(2))*scale
	for i, v := range [...]float64{math.Sqrt(max(0, 1-x*x-y*y-z*z)), x, y, z} {
		q.set((largest+i)%4, v*math.MaxInt16)
	}
}

// yCoCg restores RGBA. The highest set bit of alpha marks the precision.
func yCoCg(q quad) {
	luma, orange, green := q.unsigned(0), q.signed(1), q.signed(2)
	one := 1<<bits.Len(uint(q.unsigned(3))) - 1
	alpha := q.unsigned(3) & (one >> 1)
	scale := float64(int(1)<<q.width()-1) / float64(one)
	for i, v := range [...]int{luma + orange - green, luma + green, luma - orange - green, alpha<<1 | alpha&1} {
		q.set(i, float64(v)*scale)
	}
}

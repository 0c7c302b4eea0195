package meshopt

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
)

const (
	attributesV0, attributesV1 = 0xa0, 0xa1

	groupElements = 16
	blockElements = 256
	blockBytes    = 8192
	longestStride = 256
	channelBytes  = 4 // an element is predicted in channels of this size
)

// A plane holds one byte of each element in a block, as a delta.
type plane [blockElements]byte

func decodeAttributes(data []byte, count, stride int) ([]byte, error) {
	if stride <= 0 || stride > longestStride || stride%channelBytes != 0 {
		return nil, fmt.Errorf("a stride of %d bytes is not a multiple of %d up to %d", stride, channelBytes, longestStride)
	}
	version, channels := data[0], stride/channelBytes
	var tail, paddedTail int
	switch version {
	case attributesV0:
		tail, paddedTail = stride, max(stride, 32)
	case attributesV1:
		tail, paddedTail = stride+channels, max(stride+channels, 24)
	default:
		return nil, errHeader
	}
	// However well it compresses, a block takes a byte for each channel.
	perBlock := min(blockBytes/stride&^(groupElements-1), blockElements)
	if body := len(data) - 1 - paddedTail; body < 0 || count > body/channels*perBlock {
		return nil, errShort
	}
	previous := bytes.Clone(data[len(data)-tail:][:stride])
	modes := make([]byte, channels) // all zero in version 0
	copy(modes, data[len(data)-tail+stride:])

	in := stream{data: data[1 : len(data)-paddedTail]}
	out := make([]byte, count*stride)
	controls := make([]byte, channels)
	var planes [channelBytes]plane
	for first := 0; first < count && !in.overrun; first += perBlock {
		elements := min(perBlock, count-first)
		if version == attributesV1 {
			in.read(controls)
		}
		for channel, mode := range modes {
			for i := range planes {
				planes[i].read(&in, elements, version, controls[channel]>>(2*i)&3)
			}
			predict, err := predictor(mode)
			if err != nil {
				return nil, err
			}
			offset := channel * channelBytes
			value := binary.LittleEndian.Uint32(previous[offset:])
			for e := range elements {
				value = predict(value, uint32(planes[0][e])|uint32(planes[1][e])<<8|uint32(planes[2][e])<<16|uint32(planes[3][e])<<24)
				binary.LittleEndian.PutUint32(out[(first+e)*stride+offset:], value)
			}
			binary.LittleEndian.PutUint32(previous[offset:], value)
		}
	}
	return out, in.finish()
}

func (p *plane) read(in *stream, elements int, version, control byte) {
	var widths [4]int // the bits a delta, for each value of a group's header
	switch {
	case version == attributesV0:
		widths = [4]int{0, 2, 4, 8}
	case control == 0:
		widths = [4]int{0, 1, 2, 4}
	case control == 1:
		widths = [4]int{1, 2, 4, 8}
	case control == 2:
		clear(p[:])
		return
	default:
		in.read(p[:elements])
		return
	}
	groups := (elements + groupElements - 1) / groupElements
	var headers [blockElements / groupElements / 4]byte
	in.read(headers[:(groups+3)/4])
	for g := range groups {
		readGroup(in, p[g*groupElements:][:groupElements], widths[headers[g/4]>>(g%4*2)&3])
	}
}

// readGroup unpacks deltas of the given width. One with all bits set stands for
// a whole byte that follows the group.
func readGroup(in *stream, deltas []byte, width int) {
	switch width {
	case 0:
		clear(deltas)
		return
	case 8:
		in.read(deltas)
		return
	}
	var packed [groupElements / 2]byte
	in.read(packed[:groupElements*width/8])
	escape := byte(1)<<width - 1
	for i := range deltas {
		shift := 8 - width - i*width%8
		if width == 1 {
			shift = i % 8 // single bits alone run from the low end
		}
		deltas[i] = packed[i*width/8] >> shift & escape
		if deltas[i] == escape {
			deltas[i] = in.byte()
		}
	}
}

// predictor returns the function that applies a delta to a channel's previous value.
func predictor(mode byte) (func(previous, delta uint32) uint32, error) {
	switch {
	case mode == 0:
		return func(previous, delta uint32) (sum uint32) {
			for shift := 0; shift < 32; shift += 8 {
				sum |= uint32(uint8(previous>>shift)+unzigzag(uint8(delta>>shift))) << shift
			}
			return sum
		}, nil
	case mode == 1:
		return func(previous, delta uint32) uint32 {
			low, high := uint16(previous)+unzigzag(uint16(delta)), uint16(previous>>16)+unzigzag(uint16(delta>>16))
			return uint32(low) | uint32(high)<<16
		}, nil
	case mode&0xf == 2:
		return func(previous, delta uint32) uint32 { return previous ^ bits.RotateLeft32(delta, -int(mode>>4)) }, nil
	}
	return nil, fmt.Errorf("channel mode %#x is unknown", mode)
}

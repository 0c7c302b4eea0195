// Package dds reads the depth buffers that Direct3D tools save as DirectDraw Surfaces.
package dds

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// Matches reports whether a file that starts with head is a DDS.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("DDS ")) }

// header is DDS_HEADER, after the magic number.
type header struct {
	Size, Flags, Height, Width, Pitch, Slices, Mips uint32
	_                                               [11]uint32
	Pixel                                           struct {
		Size, Flags, FourCC, Bits uint32
		Masks                     [4]uint32
	}
	Caps [4]uint32
	_    uint32
}

// A texel says where the depth lies in each pixel.
type texel struct {
	name   string
	bytes  int
	sample raster.Sample
	// shift is the position of 24-bit depth in its 32-bit word.
	shift int
}

var uint24 = raster.Sample{Kind: raster.Unsigned, Bits: 24}

// dxgiFormats are Direct3D 10's and later, which keep 24-bit depth in the low bits.
var dxgiFormats = map[uint32]texel{
	19: {"R32G8X24_TYPELESS", 8, raster.Float32, 0},
	20: {"D32_FLOAT_S8X24_UINT", 8, raster.Float32, 0},
	21: {"R32_FLOAT_X8X24_TYPELESS", 8, raster.Float32, 0},
	39: {"R32_TYPELESS", 4, raster.Float32, 0},
	40: {"D32_FLOAT", 4, raster.Float32, 0},
	41: {"R32_FLOAT", 4, raster.Float32, 0},
	44: {"R24G8_TYPELESS", 4, uint24, 0},
	45: {"D24_UNORM_S8_UINT", 4, uint24, 0},
	46: {"R24_UNORM_X8_TYPELESS", 4, uint24, 0},
	53: {"R16_TYPELESS", 2, raster.Uint16, 0},
	54: {"R16_FLOAT", 2, raster.Float16, 0},
	55: {"D16_UNORM", 2, raster.Uint16, 0},
	56: {"R16_UNORM", 2, raster.Uint16, 0},
	57: {"R16_UINT", 2, raster.Uint16, 0},
}

// d3d9Formats are Direct3D 9's, which keep 24-bit depth in the high bits.
var d3d9Formats = map[uint32]texel{
	70:             {"D16_LOCKABLE", 2, raster.Uint16, 0},
	71:             {"D32", 4, raster.Uint32, 0},
	75:             {"D24S8", 4, uint24, 8},
	77:             {"D24X8", 4, uint24, 8},
	79:             {"D24X4S4", 4, uint24, 8},
	80:             {"D16", 2, raster.Uint16, 0},
	81:             {"L16", 2, raster.Uint16, 0},
	82:             {"D32F_LOCKABLE", 4, raster.Float32, 0},
	84:             {"D32_LOCKABLE", 4, raster.Uint32, 0},
	111:            {"R16F", 2, raster.Float16, 0},
	114:            {"R32F", 4, raster.Float32, 0},
	fourCC("DF16"): {"DF16", 2, raster.Uint16, 0},
	fourCC("DF24"): {"DF24", 4, uint24, 8},
	fourCC("INTZ"): {"INTZ", 4, uint24, 8},
}

func fourCC(name string) uint32 { return binary.LittleEndian.Uint32([]byte(name)) }

// The flags of a header's pixel format.
const (
	hasFourCC = 0x4
	isZBuffer = 0x400
)

// Read reads the first image in the file, at its largest mip level.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	var h header
	start := int64(4 + binary.Size(h))
	data, err := file.Bytes(0, start, "the DDS header")
	if err != nil {
		return nil, err
	}
	if _, err := binary.Decode(data[4:], binary.LittleEndian, &h); err != nil || int(h.Size) != binary.Size(h) {
		return nil, fmt.Errorf("the DDS header is damaged: it gives its own size as %d, not %d", h.Size, binary.Size(h))
	}
	if err := raster.CheckSize(int64(h.Width), int64(h.Height)); err != nil {
		return nil, err
	}
	const cubeOrVolume = 0x200 | 0x200000
	format, several := h.oldTexel(), h.Caps[1]&cubeOrVolume != 0
	if h.Pixel.Flags&hasFourCC != 0 && h.Pixel.FourCC == fourCC("DX10") {
		const extensionBytes, arraySizeAt = 20, 12
		extension, err := file.Bytes(start, extensionBytes, "the DX10 header")
		if err != nil {
			return nil, err
		}
		start += extensionBytes
		number := binary.LittleEndian.Uint32(extension)
		format = dxgiFormats[number]
		if format.bytes == 0 {
			format.name = fmt.Sprint("DXGI format ", number)
		}
		several = several || binary.LittleEndian.Uint32(extension[arraySizeAt:]) > 1
	}
	if format.bytes == 0 {
		return nil, fmt.Errorf("the DDS holds %s, which is no depth format: save the depth buffer itself, as D16, D24S8, D32 or D32S8", format.name)
	}
	r, err := h.readPixels(file, start, format)
	if err != nil {
		return nil, err
	}
	r.Format, r.Layout, r.Stored = "DDS", format.name, true
	if several {
		r.Warn("it holds several layers or faces, and the first is read")
	}
	return r, nil
}

// oldTexel reads a header from before Direct3D 10. A format that is not depth gets only a name.
func (h *header) oldTexel() texel {
	p := h.Pixel
	if p.Flags&hasFourCC != 0 {
		if format, known := d3d9Formats[p.FourCC]; known {
			return format
		}
		if p.FourCC < 256 {
			return texel{name: fmt.Sprint("Direct3D 9 format ", p.FourCC)}
		}
		return texel{name: fmt.Sprintf("%q", binary.LittleEndian.AppendUint32(nil, p.FourCC))}
	}
	// Depth is the first channel. A z-buffer's header has the stencil's size there, and the depth's mask next.
	mask, zBuffer := p.Masks[0], p.Flags&isZBuffer != 0
	if zBuffer {
		mask = p.Masks[1]
	}
	switch {
	case p.Bits == 16 && mask == 0xffff:
		return texel{"D16", 2, raster.Uint16, 0}
	case p.Bits == 32 && (mask == 0xffffff || mask == 0xffffff00):
		return texel{"D24", 4, uint24, bits.TrailingZeros32(mask)}
	case p.Bits == 32 && mask == 0xffffffff && zBuffer:
		return texel{"D32", 4, raster.Uint32, 0}
	case p.Bits == 32 && mask == 0xffffffff: // the only one-channel colour format of this size is a float
		return texel{"R32F", 4, raster.Float32, 0}
	}
	return texel{name: fmt.Sprintf("%d-bit colour", p.Bits)}
}

func (h *header) readPixels(file raster.File, start int64, format texel) (*raster.Raster, error) {
	width, height := int(h.Width), int(h.Height)
	row := make([]byte, width*format.bytes)
	// Many writers leave the pitch wrong, so padded rows count only if the file's size agrees.
	pitch := int64(len(row))
	if declared := int64(h.Pitch); declared > pitch && declared*int64(height) == file.Size()-start {
		pitch = declared
	}
	if err := file.Holds(start, pitch*int64(height), "the pixels"); err != nil {
		return nil, err
	}
	r := raster.New(width, height, format.sample)
	for y := range height {
		if _, err := file.ReadAt(row, start+int64(y)*pitch); err != nil {
			return nil, err
		}
		if format.sample != uint24 {
			r.Decode(y*width, width, row, format.bytes, binary.LittleEndian)
			continue
		}
		for x := range width {
			r.Set(y*width+x, float64(binary.LittleEndian.Uint32(row[4*x:])>>format.shift&0xffffff))
		}
	}
	return r, nil
}

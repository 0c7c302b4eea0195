package gpu_test

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

func noise(n int) []byte {
	data := make([]byte, n)
	must(rand.NewChaCha8([32]byte{}).Read(data))
	return data
}

func TestABufferSurvivesAnUploadInPieces(t *testing.T) {
	dev := gputest.Open(t)
	data, pieces := noise(13<<20+5), 0
	buffer := keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: len(data), Usage: gpu.CopySource, Fill: func(piece []byte, offset int) {
		pieces++
		if offset%48 != 0 {
			t.Errorf("a piece starts at %d, which is no multiple of 48", offset)
		}
		gpu.From(data)(piece, offset)
	}})))
	if pieces < 2 || buffer.Mapped() != nil {
		t.Errorf("the upload took %d piece(s), and %d bytes are mapped", pieces, len(buffer.Mapped()))
	}
	if !bytes.Equal(readBack(dev, len(data), func(c *gpu.Commands, to *gpu.Buffer) { c.CopyBuffer(buffer, to) }), data) {
		t.Error("other bytes came back")
	}
}

func TestATextureSurvivesAnUploadInPieces(t *testing.T) {
	dev := gputest.Open(t)
	for format, size := range map[gpu.Format]image.Point{gpu.RGBA8: {1501, 1203}, gpu.R8: {3, 5}} {
		pixels := noise(size.X * size.Y * format.Bytes())
		texture := keep(t, must(dev.NewTexture(gpu.TextureDesc{Size: size, Format: format, Usage: gpu.Sampled, Pixels: pixels})))
		if !bytes.Equal(readLevel(dev, texture, 0, gpu.AsSampled), pixels) {
			t.Errorf("%s: other bytes came back", format)
		}
	}
}

func TestMipLevelsAreMeansOfTheFirst(t *testing.T) {
	dev := gputest.Open(t)
	size := image.Pt(16, 4)
	pixels := noise(size.X * size.Y)
	texture := keep(t, must(dev.NewTexture(gpu.TextureDesc{Size: size, Format: gpu.R8, Usage: gpu.Sampled, Mips: gpu.AllMips(size), Pixels: pixels})))
	for mip := range 5 {
		level := gpu.MipSize(size, mip)
		w, h := size.X/level.X, size.Y/level.Y
		for i, got := range readLevel(dev, texture, mip, gpu.AsSampled) {
			var sum float64
			for j := range w * h {
				sum += float64(pixels[(i/level.X*h+j/w)*size.X+i%level.X*w+j%w])
			}
			if want := sum / float64(w*h); math.Abs(float64(got)-want) > float64(mip) { // each level rounds once
				t.Errorf("texel %d of level %d is %d, want %g", i, mip, got, want)
			}
		}
	}
}

func TestValueDecodesWhatTheDeviceWrites(t *testing.T) {
	dev := gputest.Open(t)
	written := [4]float32{0.25, 0.5, 0.75, 1}
	for format, step := range map[gpu.Format]float64{
		gpu.R8: 1.0 / 255, gpu.RGBA8: 1.0 / 255, gpu.BGRA8: 1.0 / 255, gpu.RGBA8Signed: 1.0 / 127, gpu.RGB10A2: 1.0 / 1023, gpu.BGR10A2: 1.0 / 1023,
		gpu.R16F: 0, gpu.RG16F: 0, gpu.RGBA16F: 0, gpu.R32F: 0, gpu.RG32F: 0, gpu.RGBA32F: 0,
	} {
		if format == gpu.RGBA8Signed && !dev.Adapter().Supports(format, gpu.Attachment) {
			continue // Vulkan does not require it, and SwiftShader lacks it
		}
		texture := keep(t, must(dev.NewTexture(gpu.TextureDesc{Size: image.Pt(2, 1), Format: format, Usage: gpu.Attachment | gpu.CopySource})))
		must(0, dev.SubmitNow(func(c *gpu.Commands) {
			c.Barrier(gpu.Barrier{Texture: texture, To: gpu.AsColorAttachment})
			c.BeginPass(&gpu.Pass{Colors: [gpu.MaxColors]gpu.Target{{View: texture.View(), Load: gpu.Clear, Clear: written}}})
			c.EndPass()
		}))
		texels := readLevel(dev, texture, 0, gpu.AsColorAttachment)
		for channel, want := range written[:format.Channels()] {
			if got := format.Value(texels, 1, channel); math.Abs(got-float64(want)) > step {
				t.Errorf("%s: channel %d is %g, want %g", format, channel, got, want)
			}
		}
	}
}

func TestValueDecodesTheEdgesOfHalfFloats(t *testing.T) {
	for bits, want := range map[uint16]float64{0x0001: 0x1p-24, 0x0400: 0x1p-14, 0xC000: -2, 0x7BFF: 65504, 0xFC00: math.Inf(-1), 0x7E00: math.NaN()} {
		if got := gpu.R16F.Value(gpu.Bytes(&bits), 0, 0); got != want && !math.IsNaN(got) || math.IsNaN(got) != math.IsNaN(want) {
			t.Errorf("%#04x is %g, want %g", bits, got, want)
		}
	}
}

// Drivers may allow only 4,096 allocations.
func TestManyBuffersShareAnAllocationAndNoBytes(t *testing.T) {
	dev := gputest.Open(t)
	allocations := 0
	defer fault.Inject(func(call string) fault.Result {
		if call == "vkAllocateMemory" {
			allocations++
		}
		return fault.None
	})()
	contents := func(i int) []byte { return bytes.Repeat([]byte{byte(i), byte(i >> 8)}, 1+i%100) }
	buffers := make([]*gpu.Buffer, 5000)
	for i := range buffers {
		buffers[i] = keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: len(contents(i)), Usage: gpu.Uniforms, Memory: gpu.Upload, Fill: gpu.From(contents(i))})))
	}
	for i, buffer := range buffers {
		if !bytes.Equal(buffer.Mapped(), contents(i)) {
			t.Fatalf("buffer %d was overwritten", i)
		}
	}
	if allocations != 1 {
		t.Errorf("they took %d allocations", allocations)
	}
}

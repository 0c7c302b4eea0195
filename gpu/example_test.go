package gpu_test

import (
	"fmt"
	"image"
	"log"

	"github.com/depthlookup/depthlookup/gpu"
)

// This clears a depth texture and reads it back.
func Example() {
	dev, err := gpu.Open(gpu.Options{})
	if err != nil {
		log.Panic(err)
	}
	defer dev.Close() //nolint:errcheck // it fails only under validation

	texel := image.Rect(0, 0, 1, 1)
	depth, err := dev.NewTexture(gpu.TextureDesc{Size: texel.Max, Format: gpu.D16, Usage: gpu.Attachment | gpu.CopySource})
	if err != nil {
		log.Panic(err)
	}
	defer depth.Release()
	result, err := dev.NewBuffer(gpu.BufferDesc{Size: 2, Usage: gpu.CopyDestination, Memory: gpu.Download})
	if err != nil {
		log.Panic(err)
	}
	defer result.Release()

	err = dev.SubmitNow(func(c *gpu.Commands) {
		c.Barrier(gpu.Barrier{Texture: depth, To: gpu.AsDepthAttachment})
		c.BeginPass(&gpu.Pass{Depth: gpu.Target{View: depth.View(), Load: gpu.Clear, Clear: [4]float32{0.25}}})
		c.EndPass()
		c.Barrier(gpu.Barrier{Texture: depth, From: gpu.AsDepthAttachment, To: gpu.AsCopySource})
		c.CopyToBuffer(depth.View(), texel, result)
		c.Barrier(gpu.Barrier{Buffer: result, From: gpu.AsCopyDestination, To: gpu.AsHostRead})
	})
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%.6f\n", gpu.D16.Value(result.Mapped(), 0, 0))
	// Output: 0.250004
}

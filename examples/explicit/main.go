// Explicit draws a cube, and its depth buffer over the right half of the picture,
// with no graph: every barrier is written by hand. It writes explicit.png, the
// same picture as
//
//	depthlookup render --layout split --mapping raw --time 10
package main

import (
	"embed"
	"errors"
	"image"
	"image/png"
	"log"
	"os"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/scene"
)

//go:generate go run ../../internal/glsl/spirvgen

//go:embed spirv
var spirv embed.FS

func main() {
	dev := must(gpu.Open(gpu.Options{}))
	picture := draw(dev, image.Pt(1280, 720), 0, 5, 10)
	file := must(os.Create("explicit.png"))
	check(errors.Join(png.Encode(file, picture), file.Close(), dev.Close()))
}

// draw draws a frame for each of the times, and returns the last.
func draw(dev *gpu.Device, size image.Point, times ...float64) *image.RGBA {
	depthFormat := must(dev.Adapter().DepthFormat(0, false))
	depth := must(dev.NewTexture(gpu.TextureDesc{Size: size, Format: depthFormat, Usage: gpu.Attachment | gpu.Sampled}))
	defer depth.Release()
	color := must(dev.NewTexture(gpu.TextureDesc{Size: size, Format: gpu.RGBA8, Usage: gpu.Attachment | gpu.CopySource}))
	defer color.Release()
	sampledDepth := must(dev.NewBindGroup(gpu.SampledTexture(depth.View(), gpu.Sampler{})))
	defer sampledDepth.Release()

	opaque := gpu.Pass{Depth: gpu.Target{View: depth.View(), Load: gpu.Clear, Clear: [4]float32{1}}}
	opaque.Colors[0] = gpu.Target{View: color.View(), Load: gpu.Clear, Clear: [4]float32{0.3, 0.3, 0.3, 1}}
	cube := must(dev.NewPipeline(gpu.PipelineDesc{
		Vertex: shader("cube.vert"), Fragment: shader("cube.frag"),
		Depth: gpu.DepthState{Compare: gpu.Less, Write: true}, Targets: opaque.Targets(),
	}))
	defer cube.Release()

	// This pass has no depth attachment, which frees the texture to be sampled.
	lookup := gpu.Pass{Area: image.Rect(size.X/2, 0, size.X, size.Y)}
	lookup.Colors[0] = gpu.Target{View: color.View(), Load: gpu.Load}
	grey := must(dev.NewPipeline(gpu.PipelineDesc{
		Vertex: shader("lookup.vert"), Fragment: shader("lookup.frag"),
		Groups: [gpu.MaxGroups]gpu.GroupLayout{sampledDepth.Layout()}, Targets: lookup.Targets(),
	}))
	defer grey.Release()

	check(dev.SubmitNow(func(cmd *gpu.Commands) {
		cmd.Barrier(gpu.Barrier{Texture: depth, To: gpu.AsDepthAttachment}, gpu.Barrier{Texture: color, To: gpu.AsColorAttachment})
	}))
	// Two passes that draw to one texture need ordering, though its layout stays.
	colorAgain := gpu.Barrier{Texture: color, From: gpu.AsColorAttachment, To: gpu.AsColorAttachment}

	for _, seconds := range times {
		cmd := must(dev.Begin())
		cmd.BeginPass(&opaque)
		cmd.SetPipeline(cube)
		cmd.Push(gpu.Bytes(cubeAt(size, seconds)))
		cmd.Draw(36)
		cmd.EndPass()

		// The fragment shader waits for the depth that the early and late tests wrote.
		cmd.Barrier(gpu.Barrier{Texture: depth, From: gpu.AsDepthAttachment, To: gpu.AsSampled}, colorAgain)

		cmd.BeginPass(&lookup)
		cmd.SetPipeline(grey)
		cmd.SetGroup(0, sampledDepth)
		cmd.Draw(3)
		cmd.EndPass()

		// The way back: the next frame must not clear depth while this one samples it.
		cmd.Barrier(gpu.Barrier{Texture: depth, From: gpu.AsSampled, To: gpu.AsDepthAttachment}, colorAgain)
		check(cmd.Submit())
	}
	return readBack(dev, color)
}

func readBack(dev *gpu.Device, color *gpu.Texture) *image.RGBA {
	whole := image.Rectangle{Max: color.Desc().Size}
	pixels := must(dev.NewBuffer(gpu.BufferDesc{Size: 4 * whole.Dx() * whole.Dy(), Usage: gpu.CopyDestination, Memory: gpu.Download}))
	defer pixels.Release()
	check(dev.SubmitNow(func(cmd *gpu.Commands) {
		cmd.Barrier(gpu.Barrier{Texture: color, From: gpu.AsColorAttachment, To: gpu.AsCopySource})
		cmd.CopyToBuffer(color.View(), whole, pixels)
		cmd.Barrier(gpu.Barrier{Buffer: pixels, From: gpu.AsCopyDestination, To: gpu.AsHostRead})
	}))
	return &image.RGBA{Pix: slices.Clone(pixels.Mapped()), Stride: 4 * whole.Dx(), Rect: whole}
}

// cubeBlock is the push constants of cube.vert.
type cubeBlock struct {
	ToClip  mgl32.Mat4
	ToLight mgl32.Vec3
}

func cubeAt(size image.Point, seconds float64) *cubeBlock {
	cube := must(scene.Builtin("cube"))
	camera := must(cube.Framing.Fit(cube.Bounds(), float64(size.X)/float64(size.Y)))
	view, pose := scene.View{Camera: camera, Width: size.X, Height: size.Y}, cube.Pose(seconds)

	var block cubeBlock
	for i, v := range view.Projection().Mul4(view.ViewMatrix(cube.Origin)).Mul4(pose) {
		block.ToClip[i] = float32(v)
	}
	for i, v := range pose.Mat3().Transpose().Mul3x1(mgl64.Vec3{-0.45, 0.8, 0.4}.Normalize()) {
		block.ToLight[i] = float32(v)
	}
	return &block
}

func shader(name string) *gpu.Shader {
	return &gpu.Shader{Name: name, SPIRV: must(spirv.ReadFile("spirv/" + name + ".spv"))}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

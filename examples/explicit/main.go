// Explicit draws the whole frame with no graph: three passes, and the two barriers
// between them written by hand.
//
//	opaque    draws a cube, and writes colour and depth
//	lookup    samples depth, and draws it over the right half of the picture
//	overlay   loads colour and depth, and draws a strip of glass that cuts through the cube
//
// It writes explicit.png. Apart from the glass, that is the same picture as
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

//go:generate go run ../../tools/spirvgen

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

	// This pass loads the depth that opaque wrote, so the nearer part of the cube hides the glass.
	overlay := gpu.Pass{Depth: gpu.Target{View: depth.View(), Load: gpu.Load}, Area: glassArea(size)}
	overlay.Colors[0] = gpu.Target{View: color.View(), Load: gpu.Load}
	glass := must(dev.NewPipeline(gpu.PipelineDesc{
		Vertex: shader("overlay.vert"), Fragment: shader("overlay.frag"),
		Depth: gpu.DepthState{Compare: gpu.Less}, Blend: true, Targets: overlay.Targets(),
	}))
	defer glass.Release()

	check(dev.SubmitNow(func(cmd *gpu.Commands) {
		cmd.Barrier(gpu.Barrier{Texture: depth, To: gpu.AsDepthAttachment}, gpu.Barrier{Texture: color, To: gpu.AsColorAttachment})
	}))
	// Two passes that draw to one texture need ordering, though its layout stays.
	colorAgain := gpu.Barrier{Texture: color, From: gpu.AsColorAttachment, To: gpu.AsColorAttachment}
	depthAgain := gpu.Barrier{Texture: depth, From: gpu.AsDepthAttachment, To: gpu.AsDepthAttachment}

	model := must(scene.Builtin("cube"))
	camera := must(model.Framing.Fit(model.Bounds(), float64(size.X)/float64(size.Y)))
	view := scene.View{Camera: camera, Width: size.X, Height: size.Y}
	glassDepth := float32(view.Stored(glassDistance(camera)))

	for _, seconds := range times {
		cmd := must(dev.Begin())
		cmd.BeginPass(&opaque)
		cmd.SetPipeline(cube)
		cmd.Push(gpu.Bytes(cubeAt(view, model.Pose(seconds))))
		cmd.Draw(36)
		cmd.EndPass()

		// The fragment shader waits for the depth that the early and late tests wrote.
		cmd.Barrier(gpu.Barrier{Texture: depth, From: gpu.AsDepthAttachment, To: gpu.AsSampled}, colorAgain)

		cmd.BeginPass(&lookup)
		cmd.SetPipeline(grey)
		cmd.SetGroup(0, sampledDepth)
		cmd.Draw(3)
		cmd.EndPass()

		// The way back: the depth tests wait until the lookup has sampled the texture.
		cmd.Barrier(gpu.Barrier{Texture: depth, From: gpu.AsSampled, To: gpu.AsDepthAttachment}, colorAgain)

		cmd.BeginPass(&overlay)
		cmd.SetPipeline(glass)
		cmd.Push(gpu.Bytes(&glassDepth))
		cmd.Draw(3)
		cmd.EndPass()

		// The next frame must not clear either texture while this one still uses it.
		cmd.Barrier(depthAgain, colorAgain)
		check(cmd.Submit())
	}
	return readBack(dev, color)
}

// glassArea is a strip across the picture, just below its middle.
func glassArea(size image.Point) image.Rectangle { return image.Rect(0, size.Y/2, size.X, size.Y*2/3) }

// glassDistance puts the glass a little in front of the cube's centre.
func glassDistance(camera scene.Camera) float64 { return camera.Eye.Sub(camera.Target).Len() - 0.3 }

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

func cubeAt(view scene.View, pose mgl64.Mat4) *cubeBlock {
	var block cubeBlock
	for i, v := range view.Projection().Mul4(view.ViewMatrix(mgl64.Vec3{})).Mul4(pose) {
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

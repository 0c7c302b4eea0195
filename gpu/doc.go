// Package gpu is a thin layer over Vulkan 1.0: devices, buffers, textures,
// pipelines, commands and swapchains, with barriers written by hand. Package
// graph builds on it to derive the barriers.
//
//	dev, err := gpu.Open(gpu.Options{})
//	defer dev.Close()
//	depth, err := dev.NewTexture(gpu.TextureDesc{Size: size, Format: gpu.D32, Usage: gpu.Attachment | gpu.Sampled})
//	defer depth.Release()
//	cmd, err := dev.Begin()
//	cmd.Barrier(gpu.Barrier{Texture: depth, To: gpu.AsDepthAttachment})
//	…
//	err = cmd.Submit()
//
// Resources come from a Device's New methods and end with Release, which is safe
// while frames are in flight and on nil. A process has one open Device at a
// time, and one goroutine at a time may use it and its resources.
package gpu

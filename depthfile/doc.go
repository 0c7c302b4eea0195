// Package depthfile writes maps as NumPy arrays, OpenEXR images and 16-bit PNGs,
// and pictures as 8-bit PNGs. A file is written whole or not at all.
//
//	warning, err := depthfile.Writer{}.Write("depth.png", depth, scene.DepthMap)
//
// docs/export.md states the conventions of each format.
package depthfile

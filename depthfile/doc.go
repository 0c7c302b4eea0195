// Package depthfile reads depth images, and writes maps, pictures and points.
//
// [Load] opens a PNG, OpenEXR, NPY, NPZ, PFM, TIFF, DDS or COLMAP file as a scene
// that package render can draw. [Read] gives the file's own values.
//
//	s, err := depthfile.Load("kinect.png")
//	warning, err := depthfile.Writer{}.Write("depth.exr", depth, scene.DepthMap)
//
// An error in reading is one line of plain text that starts with the file's path.
// A file is written whole or not at all. docs/depth-images.md says what is read
// from each format, and docs/export.md what is written.
package depthfile

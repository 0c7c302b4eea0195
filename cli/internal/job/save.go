package job

import (
	"cmp"
	"path/filepath"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/scene"
)

// save writes one frame's files. It needs no renderer, so it may run while the next frame is drawn.
func (o *Outputs) save(f *frame, warn func(string)) error {
	for _, file := range o.files() {
		var warning string
		var err error
		switch path := f.pose.path(file.name); {
		case file.flag == pointsFlag:
			err = f.savePoints(path)
		case file.values == nil:
			err = depthfile.WritePicture(path, f.picture)
		default:
			warning, err = o.writer().Write(path, file.values(f), file.kind)
		}
		if err != nil {
			return err
		}
		if warning != "" {
			warn(warning)
		}
	}
	return nil
}

// saveCameras writes --camera-out, if it is given. Each pose was drawn with the view of the same index.
func (o *Outputs) saveCameras(poses []pose, views []scene.View) error {
	if o.Camera == "" {
		return nil
	}
	// nerfstudio needs an image in each frame. With no picture, the first map stands in: depth, if it is written.
	image := o.Picture
	if files := o.files(); len(files) > 0 && files[0].flag != pointsFlag {
		image = cmp.Or(image, files[0].name)
	}
	frames := make([]camerafile.Frame, len(poses))
	for i, p := range poses {
		frames[i] = camerafile.Frame{
			View: views[i], Distortion: p.distortion(),
			Image: o.fromCameraFolder(p.path(image)), Depth: o.fromCameraFolder(p.path(o.depth())),
		}
		if image == "" && p.source != nil {
			frames[i].Image = p.source.Image
		}
	}
	return camerafile.Write(o.Camera, frames)
}

// fromCameraFolder returns a path as the camera file gives it: from its own folder.
func (o *Outputs) fromCameraFolder(path string) string {
	if path == "" {
		return ""
	}
	folder, _ := filepath.Abs(filepath.Dir(o.Camera)) // checkPaths has seen Abs succeed
	path, _ = filepath.Abs(path)
	if relative, err := filepath.Rel(folder, path); err == nil {
		return relative
	}
	return path
}

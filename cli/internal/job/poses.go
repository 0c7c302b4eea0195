package job

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/scene"
)

// A pose is a camera and the size of its picture.
type pose struct {
	framing scene.Framing
	size    image.Point
}

// poses returns the cameras that the outputs are for, if their flags suit that many.
func (j *Job) poses(out *Outputs) (poses []pose, err error) {
	if out.Cameras == "" {
		poses = []pose{{j.Settings.Camera, j.size()}}
	} else if poses, err = j.readPoses(out.Cameras); err != nil {
		return nil, err
	}
	return poses, out.checkFlags(len(poses))
}

func (j *Job) readPoses(file string) ([]pose, error) {
	given := j.Settings.Camera
	if (given != scene.Framing{Near: given.Near, Far: given.Far}) || j.Settings.FileCamera != "" {
		return nil, usage("--cameras sets the position and the lens: of the camera flags, give only --near and --far with it")
	}
	read, err := camerafile.Reader{Warn: j.warn}.Read(file)
	if err != nil {
		return nil, err
	}
	j.inputs = append(j.inputs, file)
	if j.Size == (image.Point{}) && slices.ContainsFunc(read, func(p camerafile.Pose) bool { return p.Width == 0 }) {
		j.warn(fmt.Sprintf("%s has no w and h, so its pictures are taken to be %dx%d: give their size with --size", file, j.size().X, j.size().Y))
	}
	poses := make([]pose, len(read))
	for i, p := range read {
		if p.Distortion != (camerafile.Distortion{}) || p.Number != i {
			return nil, fmt.Errorf("%s: frame %d has lens distortion or a lost pose, which cannot be drawn", file, i)
		}
		size := cmp.Or(j.Size, image.Pt(p.Width, p.Height), j.size())
		poses[i] = pose{p.Framing(size.X, size.Y), size}
		poses[i].framing.Near, poses[i].framing.Far = given.Near, given.Far
	}
	return poses, nil
}

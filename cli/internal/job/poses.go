package job

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/scene"
)

// CameraOptions give cameras in the ways that computer vision does.
type CameraOptions struct {
	File          string                `flag:"cameras" placeholder:"FILE" help:"a transforms.json, a COLMAP folder or an Open3D file; render draws each pose, to names such as depth_%04d.npy or %s.npy"`
	Intrinsics    camerafile.Intrinsics `flag:"intrinsics" placeholder:"FX,FY,CX,CY" help:"the lens in pixels, by OpenCV's convention; it also completes a camera file that has poses alone"`
	OriginalFrame bool                  `flag:"original-frame" needs:"--cameras" help:"undo the camera file's applied_transform, for a model in the coordinates that the poses first had"`
	Undistort     bool                  `flag:"undistort" needs:"--cameras" help:"draw only the pinhole part of a camera that has lens distortion"`
}

// A pose is a camera and the size of its picture.
type pose struct {
	framing scene.Framing
	size    image.Point
	// source is the camera file's frame, or nil if the flags gave the camera.
	source *camerafile.Pose
}

func (p pose) distortion() camerafile.Distortion {
	if p.source == nil {
		return camerafile.Distortion{}
	}
	return p.source.Distortion
}

func (p pose) distorted() bool { return p.distortion() != camerafile.Distortion{} }

// poses returns the cameras to draw: those of the camera file, or the one that the flags give.
func (j *Job) poses() ([]pose, error) {
	if j.Cameras.File != "" {
		return j.posesFromFile()
	}
	p := pose{framing: j.Settings.Camera, size: j.size()}
	if j.Cameras.Intrinsics != (camerafile.Intrinsics{}) {
		if setsLens(p.framing) {
			return nil, usage("--intrinsics sets the lens: leave out --fov, --ortho, --lens-shift and --pixel-aspect")
		}
		if j.Size == (image.Point{}) {
			j.warnOfAssumedSize("--intrinsics has no size")
		}
		lens := j.Cameras.Intrinsics.Framing(p.size.X, p.size.Y)
		p.framing.FOV, p.framing.Shift, p.framing.PixelAspect = lens.FOV, lens.Shift, lens.PixelAspect
	}
	return []pose{p}, nil
}

func setsLens(f scene.Framing) bool {
	return f.FOV.Given || f.Ortho.Given || f.Shift.Given || f.PixelAspect.Given
}

func (j *Job) warnOfAssumedSize(cause string) {
	j.warn(fmt.Sprintf("%s, so the picture is taken to be %dx%d: give its size with --size", cause, j.size().X, j.size().Y))
}

// readCameras returns the frames of the camera file, or none if there is no file.
func (j *Job) readCameras() ([]camerafile.Pose, error) {
	c := &j.Cameras
	if c.File == "" {
		return nil, nil
	}
	opened := func(path string) { j.inputs = append(j.inputs, path) }
	read, err := camerafile.Reader{Intrinsics: c.Intrinsics, OriginalFrame: c.OriginalFrame, Warn: j.warn, Opened: opened}.Read(c.File)
	if err != nil || !c.Undistort {
		return read, err
	}
	if !slices.ContainsFunc(read, func(p camerafile.Pose) bool { return p.Distortion != camerafile.Distortion{} }) {
		j.warn("ignoring --undistort: " + c.File + " has no lens distortion")
	}
	for i := range read {
		read[i].Distortion = camerafile.Distortion{}
	}
	return read, nil
}

func (j *Job) posesFromFile() ([]pose, error) {
	read, err := j.readCameras()
	if err != nil {
		return nil, err
	}
	given, poses := j.Settings.Camera, make([]pose, len(read))
	for i := range read {
		source := &read[i]
		size := cmp.Or(j.Size, image.Pt(source.Width, source.Height), j.size())
		f := source.Framing(size.X, size.Y)
		setsPosition := given.Eye.Given || given.Target.Given || given.Up.Given || j.Settings.FileCamera != ""
		switch {
		case f.Eye.Given && (setsPosition || setsLens(given)):
			return nil, usage("--cameras sets the position and the lens: of the camera flags, give only --near and --far with it")
		case setsLens(given):
			return nil, usage("--cameras sets the lens: leave out --fov, --ortho, --lens-shift and --pixel-aspect")
		case !f.Eye.Given: // the file holds intrinsics alone
			f.Eye, f.Target, f.Up = given.Eye, given.Target, given.Up
		}
		f.Near, f.Far = given.Near, given.Far
		poses[i] = pose{f, size, source}
		if poses[i].seesBehindItself() {
			return nil, fmt.Errorf("%s: frame %d: the OPENCV_FISHEYE lens spans 180° or more, which cannot be drawn: crop the pictures, or add --undistort",
				j.Cameras.File, source.Number)
		}
	}
	if j.Size == (image.Point{}) && slices.ContainsFunc(read, func(p camerafile.Pose) bool { return p.Width == 0 }) {
		j.warnOfAssumedSize(j.Cameras.File + " has no w and h")
	}
	return poses, nil
}

// seesBehindItself reports whether a fisheye reaches 90° from its axis at the top,
// the bottom or a side of its picture. The corners do not count: they are often
// outside the lens's circle.
func (p pose) seesBehindItself() bool {
	polynomial := p.distortion()
	if !polynomial.Fisheye {
		return false
	}
	polynomial.Fisheye = false // so that Undistort gives the angle, and not its tangent
	view := p.pinhole()
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	left, right, top, bottom := (0.5-cx)/fx, (float64(p.size.X)-0.5-cx)/fx, (0.5-cy)/fy, (float64(p.size.Y)-0.5-cy)/fy
	return slices.ContainsFunc([][2]float64{{left, 0}, {right, 0}, {0, top}, {0, bottom}}, func(edge [2]float64) bool {
		x, y, _ := polynomial.Undistort(edge[0], edge[1])
		return math.Hypot(x, y) >= math.Pi/2
	})
}

// pinhole returns a camera file's perspective camera, without its distortion or any planes.
func (p pose) pinhole() scene.View {
	f := &p.framing
	return scene.View{Width: p.size.X, Height: p.size.Y, Camera: scene.Camera{
		Eye: f.Eye.Value, Target: f.Target.Value, Up: f.Up.Value,
		FOV: f.FOV.Value, Shift: f.Shift.Value, PixelAspect: f.PixelAspect.Value,
	}}
}

// UseFirstPose puts --cameras and --intrinsics into the settings, for a command that draws from one pinhole camera.
func (j *Job) UseFirstPose() error {
	if j.Cameras.File == "" && j.Cameras.Intrinsics == (camerafile.Intrinsics{}) {
		return nil
	}
	poses, err := j.poses()
	if err != nil {
		return err
	}
	first := poses[0]
	if len(poses) > 1 {
		j.warn(fmt.Sprintf("using frame %d of %s: only render draws all %d", first.source.Number, j.Cameras.File, len(poses)))
	}
	if first.distorted() {
		j.warn("using the pinhole part of the camera in " + j.Cameras.File + ", as --undistort does: only render draws lens distortion")
	}
	j.Settings.Camera, j.Size = first.framing, first.size
	return nil
}

package camerafile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/textfile"
	"github.com/depthlookup/depthlookup/scene"
)

// maxFileSize leaves room for about 300,000 frames. COLMAP's files, which are
// mostly feature points, are not held in memory and may be larger.
const maxFileSize = 256 << 20

// A Reader reads camera files. The zero value is ready to use.
type Reader struct {
	// Intrinsics complete the frames that have no focal length.
	Intrinsics Intrinsics
	// OriginalFrame undoes the file's applied_transform, which gives the poses
	// in the coordinates that they had before nerfstudio turned them.
	OriginalFrame bool
	// Warn, if set, gets one line for each thing that is skipped or looks wrong.
	Warn func(message string)
	// Opened, if set, gets the path of each file that is read.
	Opened func(path string)
}

// Read returns the poses of a file, or of a folder that holds a COLMAP model or
// a transforms.json. There is at least one. An error is one line that names the
// file, and the line or the frame.
func (r Reader) Read(path string) ([]Pose, error) {
	found, err := r.open(path)
	if err != nil {
		return nil, err
	}
	poses, err := r.poses(found, path)
	return poses, inFile(path, err)
}

// contents are what a file of any format holds, before its lenses are checked.
type contents struct {
	frames []entry
	// toOriginal returns the matrix that undoes applied_transform. It is nil if there is none.
	toOriginal func() (mgl64.Mat4, error)
}

// An entry is one frame of a file.
type entry struct {
	image, depthImage string
	lens              lens
	toWorld           scene.Optional[mgl64.Mat4]
	// err says what is wrong with the frame, if anything.
	err error
}

func (r Reader) open(path string) (contents, error) {
	if model, ok := findCOLMAP(path); ok {
		return r.readCOLMAP(model)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if !exists(filepath.Join(path, "transforms.json")) {
			return contents{}, inFile(path, errors.New("the folder holds no transforms.json, and no COLMAP model: that is cameras and images, both .bin or both .txt"))
		}
		path = filepath.Join(path, "transforms.json")
	}
	var found contents
	err := r.withFile(path, func(file io.Reader) error {
		data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
		if err != nil {
			return err
		}
		if len(data) > maxFileSize {
			return fmt.Errorf("it is larger than %d MiB: split its frames among several files", maxFileSize>>20)
		}
		found, err = parse(data)
		return err
	})
	return found, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// withFile calls read on the open file, and puts the file's name in any error.
func (r Reader) withFile(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return inFile(path, err)
	}
	defer func() { _ = file.Close() }()
	if r.Opened != nil {
		r.Opened(path)
	}
	return inFile(path, read(file))
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// parse reads the formats that are one file of text. The content tells them apart.
func parse(data []byte) (contents, error) {
	text, isText := textfile.Decode(data)
	if !isText {
		return contents{}, errors.New("it is not text: give a JSON camera file, or the folder of a COLMAP model")
	}
	if strings.TrimSpace(text) == "" {
		return contents{}, errors.New("the file is empty")
	}
	if isTrajectoryLog(text) {
		return parseTrajectoryLog(text)
	}
	return parseJSON(text)
}

func (r Reader) warn(path, format string, args ...any) {
	if r.Warn != nil {
		r.Warn(plain.Text(path + ": " + fmt.Sprintf(format, args...)))
	}
}

// poses checks each frame and completes it.
func (r Reader) poses(found contents, path string) (poses []Pose, err error) {
	toOriginal := mgl64.Ident4()
	if r.OriginalFrame && found.toOriginal != nil {
		if toOriginal, err = found.toOriginal(); err != nil {
			return nil, err
		}
	}
	var lost, normalised []int
	completed := false
	for number, e := range found.frames {
		if errors.Is(e.err, errLost) {
			lost = append(lost, number)
			continue
		}
		if r.Intrinsics != (Intrinsics{}) && !e.lens.hasFocalX() && !e.lens.hasFocalY() {
			given := r.Intrinsics.lens()
			e.lens.FocalX, e.lens.FocalY, e.lens.CenterX, e.lens.CenterY = given.FocalX, given.FocalY, given.CenterX, given.CenterY
			completed = true
		}
		pose, err := e.pose(number, toOriginal)
		if err != nil {
			return nil, fmt.Errorf("frame %d: %w", number, err)
		}
		if e.lens.looksNormalised() {
			normalised = append(normalised, number)
		}
		poses = append(poses, pose)
	}
	switch {
	case len(found.frames) == 0:
		return nil, errors.New("there are no cameras in it")
	case len(poses) == 0:
		return nil, errors.New("every pose is lost: each holds NaN, an infinity or null")
	}

	if lost != nil {
		r.warn(path, "skipping %s, where the pose is lost: it holds NaN, an infinity or null", plain.Numbered("frame", lost))
	}
	if normalised != nil {
		r.warn(path, "the intrinsics of %s look normalised, but are read as pixels: multiply fl_x and cx by the width, and fl_y and cy by the height",
			plain.Numbered("frame", normalised))
	}
	if r.Intrinsics != (Intrinsics{}) && !completed {
		r.warn(path, "ignoring --intrinsics: every frame has its own")
	}
	switch {
	case r.OriginalFrame && found.toOriginal == nil:
		r.warn(path, "ignoring --original-frame: there is no applied_transform to undo")
	case !r.OriginalFrame && found.toOriginal != nil:
		r.warn(path, "its poses were moved by an applied_transform: if the model is in the coordinates that they first had, such as COLMAP's, add --original-frame")
	}
	return poses, nil
}

func (e entry) pose(number int, toOriginal mgl64.Mat4) (Pose, error) {
	distortion, err := e.lens.distortion()
	if err := cmp.Or(e.err, e.lens.check(), err); err != nil {
		return Pose{}, err
	}
	if e.toWorld.Given {
		e.toWorld.Value = toOriginal.Mul4(e.toWorld.Value)
		if e.toWorld.Value.Col(3).Len() > 2*maxEntry {
			return Pose{}, errors.New("the camera's position is too large to place it by")
		}
	}
	return Pose{
		Number: number, Image: e.image, Width: int(orZero(e.lens.Width)), Height: int(orZero(e.lens.Height)), Distortion: distortion,
		depthImage: e.depthImage, toWorld: e.toWorld, lens: e.lens,
	}, nil
}

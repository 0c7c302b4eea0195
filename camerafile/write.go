package camerafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// A Frame is a camera to be written.
type Frame struct {
	View       scene.View
	Distortion Distortion
	// Image and Depth name the frame's picture and its depth map, from the camera
	// file's folder. Either may be empty.
	Image, Depth string
}

// Write saves the frames as a transforms.json that nerfstudio can read. The file
// is written whole or not at all.
func Write(path string, frames []Frame) error {
	if len(frames) == 0 {
		return fmt.Errorf("cannot write %s: there are no cameras", path)
	}
	var file transformsFile
	for i, f := range frames {
		l, err := f.lens()
		if err != nil {
			return fmt.Errorf("cannot write %s: frame %d: %w", path, i, err)
		}
		// nerfstudio needs a file_path in every frame, so the depth map stands in for a missing picture.
		image, depth := filepath.ToSlash(cmp.Or(f.Image, f.Depth)), filepath.ToSlash(f.Depth)
		file.Frames = append(file.Frames, transformsFrame{image, depth, l, cameraToWorld(f.View.Camera)})
	}
	file.hoistSharedLens()
	return outfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(file)
	})
}

func cameraToWorld(c scene.Camera) matrix {
	right, up, back := c.Axes()
	m := mgl64.Mat4FromCols(right.Vec4(0), up.Vec4(0), back.Vec4(0), c.Eye.Vec4(1))
	rows := make(matrix, 4)
	for i := range rows {
		for _, v := range m.Row(i) {
			rows[i] = append(rows[i], new(v+0)) // adding 0 turns −0 into 0
		}
	}
	return rows
}

func (f Frame) lens() (lens, error) {
	fx, fy := f.View.Focal()
	cx, cy := f.View.Principal()
	l := lens{
		Model: pinhole,
		Width: new(float64(f.View.Width)), Height: new(float64(f.View.Height)),
		FocalX: &fx, FocalY: &fy,
		CenterX: &cx, CenterY: &cy,
	}
	d := f.Distortion
	if d != (Distortion{}) {
		l.setDistortion(d)
	}
	if f.View.Ortho > 0 {
		l.Model = orthophoto
	}
	if again, err := l.distortion(); err != nil || again != d {
		return l, cmp.Or(err, errors.New("no camera model has both a term in r⁸ and a denominator"))
	}
	return l, nil
}

func (l *lens) setDistortion(d Distortion) {
	l.Model = opencv
	l.K1, l.K2, l.K3, l.K4 = &d.Radial[0], &d.Radial[1], &d.Radial[2], &d.Radial[3]
	l.P1, l.P2 = &d.Tangential[0], &d.Tangential[1]
	if d.Fisheye {
		l.Model, l.Fisheye = opencvFisheye, &d.Fisheye // Instant NGP reads only the second
	}
	if d.Denominator != [3]float64{} {
		l.Model, l.K4, l.K5, l.K6 = fullOpenCV, &d.Denominator[0], &d.Denominator[1], &d.Denominator[2]
	}
}

// hoistSharedLens moves the lens to the top of the file if all frames have the
// same one. Otherwise only a shared camera_model moves, since nerfstudio reads
// that nowhere else, and lets any other key at the top override the frames'.
func (f *transformsFile) hoistSharedLens() {
	all := func(holds func(lens) bool) bool {
		return !slices.ContainsFunc(f.Frames, func(frame transformsFrame) bool { return !holds(frame.lens) })
	}
	first := f.Frames[0].lens
	sameLens := all(func(l lens) bool { return reflect.DeepEqual(l, first) })
	switch {
	case sameLens:
		f.lens = first
	case all(func(l lens) bool { return l.is(first.Model) }):
		f.Model = first.Model
	case all(func(l lens) bool { return l.is(pinhole) || l.is(opencv) }):
		f.Model = opencv // a pinhole is this model with no coefficients
	default:
		return
	}
	for i := range f.Frames {
		f.Frames[i].Model = ""
		if sameLens {
			f.Frames[i].lens = lens{}
		}
	}
}

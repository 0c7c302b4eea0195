package camerafile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// colmapModels gives each camera model's parameters, in order. A binary file
// names a model by its place in this list.
var colmapModels = []struct{ name, parameters string }{
	{"SIMPLE_PINHOLE", "f cx cy"},
	{pinhole, "fx fy cx cy"},
	{"SIMPLE_RADIAL", "f cx cy k1"},
	{"RADIAL", "f cx cy k1 k2"},
	{opencv, "fx fy cx cy k1 k2 p1 p2"},
	{opencvFisheye, "fx fy cx cy k1 k2 k3 k4"},
	{fullOpenCV, "fx fy cx cy k1 k2 p1 p2 k3 k4 k5 k6"},
	{"FOV", "fx fy cx cy omega"},
	{"SIMPLE_RADIAL_FISHEYE", "f cx cy k1"},
	{"RADIAL_FISHEYE", "f cx cy k1 k2"},
	{"THIN_PRISM_FISHEYE", "fx fy cx cy k1 k2 p1 p2 k3 k4 sx1 sy1"},
	{"RAD_TAN_THIN_PRISM_FISHEYE", "fx fy cx cy k0 k1 k2 k3 k4 k5 p0 p1 s0 s1 s2 s3"},
}

type colmapCamera struct {
	id            uint32
	model         string
	width, height float64
	parameters    []float64
}

// A colmapImage has a world-to-camera pose, in OpenCV's axes.
type colmapImage struct {
	id, camera  uint32
	rotation    [4]float64 // a quaternion: w, x, y, z
	translation [3]float64
	name        string
}

// colmapFiles are the two files of a model that say where its cameras are.
type colmapFiles struct{ cameras, images string }

// findCOLMAP finds the model that path stands for: one of its files, its folder,
// or the folder of a project, where COLMAP puts the first model in sparse/0.
func findCOLMAP(path string) (colmapFiles, bool) {
	in := func(folder, extension string) colmapFiles {
		return colmapFiles{filepath.Join(folder, "cameras"+extension), filepath.Join(folder, "images"+extension)}
	}
	for _, extension := range []string{".bin", ".txt"} {
		if stem, ok := strings.CutSuffix(filepath.Base(path), extension); ok && slices.Contains([]string{"cameras", "images", "points3D"}, stem) {
			model := in(filepath.Dir(path), extension)
			// A JSON file may have such a name too, but then it stands alone.
			if extension == ".bin" || stem != "cameras" || exists(model.images) {
				return model, true
			}
		}
	}
	for _, folder := range []string{".", "0", "sparse", "sparse/0"} {
		for _, extension := range []string{".bin", ".txt"} {
			if model := in(filepath.Join(path, folder), extension); exists(model.cameras) && exists(model.images) {
				return model, true
			}
		}
	}
	return colmapFiles{}, false
}

func (r Reader) readCOLMAP(files colmapFiles) (contents, error) {
	var cameras []colmapCamera
	var images []colmapImage
	var missing int
	binary := filepath.Ext(files.cameras) == ".bin"
	camerasErr := r.withFile(files.cameras, func(file io.Reader) (err error) {
		if binary {
			cameras, err = readBinaryCameras(file)
		} else {
			cameras, err = readTextCameras(file)
		}
		return err
	})
	imagesErr := r.withFile(files.images, func(file io.Reader) (err error) {
		if binary {
			images, err = readBinaryImages(file)
		} else {
			images, missing, err = readTextImages(file)
		}
		return err
	})
	if err := cmp.Or(camerasErr, imagesErr); err != nil {
		return contents{}, err
	}
	if missing > 0 && len(images) > 0 {
		r.warn(files.images, "it holds %d of the %d images that its header counts: it was edited or cut short", len(images), len(images)+missing)
	}
	found, err := joinCOLMAP(cameras, images)
	return found, inFile(files.cameras, err)
}

// joinCOLMAP gives each image its camera. COLMAP writes images in no fixed order,
// so they are sorted by their IDs.
func joinCOLMAP(cameras []colmapCamera, images []colmapImage) (found contents, err error) {
	byID := map[uint32]colmapCamera{}
	for _, c := range cameras {
		if _, taken := byID[c.id]; taken {
			return found, fmt.Errorf("camera %d is listed twice", c.id)
		}
		byID[c.id] = c
	}
	slices.SortStableFunc(images, func(a, b colmapImage) int { return cmp.Compare(a.id, b.id) })
	for _, image := range images {
		c, listed := byID[image.camera]
		if !listed {
			return found, fmt.Errorf("there is no camera %d, which the image %.200q uses", image.camera, image.name)
		}
		l, err := c.lens()
		if err != nil {
			return found, fmt.Errorf("camera %d: %w", c.id, err)
		}
		m, err := image.toWorld()
		found.frames = append(found.frames, entry{image: image.name, lens: l, toWorld: scene.Given(m), err: err})
	}
	return found, nil
}

// lens needs no shift of the principal point: COLMAP too puts the first pixel's centre at 0.5, 0.5.
func (c colmapCamera) lens() (lens, error) {
	i := slices.IndexFunc(colmapModels, func(m struct{ name, parameters string }) bool { return strings.EqualFold(m.name, c.model) })
	if i < 0 || checkModel(c.model) != nil {
		return lens{}, fmt.Errorf("the model %.40q cannot be drawn: \"colmap image_undistorter\" makes pinhole cameras of it", c.model)
	}
	names := strings.Fields(colmapModels[i].parameters)
	if len(c.parameters) != len(names) {
		return lens{}, fmt.Errorf("%s has %d parameters (%s), but there are %d", c.model, len(names), colmapModels[i].parameters, len(c.parameters))
	}
	p := map[string]*float64{}
	for i, name := range names {
		p[name] = &c.parameters[i]
	}
	l := lens{
		Model: c.model, Width: &c.width, Height: &c.height,
		FocalX: cmp.Or(p["fx"], p["f"]), FocalY: cmp.Or(p["fy"], p["f"]), CenterX: p["cx"], CenterY: p["cy"],
		K1: p["k1"], K2: p["k2"], K3: p["k3"], K4: p["k4"], K5: p["k5"], K6: p["k6"], P1: p["p1"], P2: p["p2"],
	}
	return l, l.checkRanges()
}

func (image colmapImage) toWorld() (mgl64.Mat4, error) {
	q, t := mgl64.Quat{W: image.rotation[0], V: mgl64.Vec3(image.rotation[1:])}, image.translation
	// COLMAP accepts a quaternion of any length.
	length := math.Hypot(q.W, q.V.Len())
	if length == 0 {
		return mgl64.Mat4{}, errors.New("the quaternion is zero, so it is no rotation")
	}
	extrinsic := mgl64.Translate3D(t[0], t[1], t[2]).Mul4(q.Scale(1 / length).Mat4())
	return fromExtrinsic(extrinsic), checkRigid(extrinsic, "the pose")
}

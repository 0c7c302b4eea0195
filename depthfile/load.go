package depthfile

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"path/filepath"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

// Load reads a depth image as a scene, with every setting left to the file.
func Load(path string) (*scene.Scene, error) {
	d, err := Loader{}.Load(path)
	if err != nil {
		return nil, err
	}
	return d.Scene(), nil
}

// A Loader gives an image's values their meaning and their camera. Its zero value works.
type Loader struct {
	Settings Settings
	// The lens comes from the first of Intrinsics, Camera's FOV or Ortho, and Poses that
	// gives one. Camera's Near and Far, and ReverseZ, explain stored values.
	Intrinsics camerafile.Intrinsics
	Camera     scene.Framing
	ReverseZ   bool
	// Poses are those of a camera file. The image takes the one that has its name, or the only one.
	// Without a pose the camera is at zero, and looks down −z with y up.
	Poses []camerafile.Pose
	// Color is a picture of the same view, or nil.
	Color *image.NRGBA
}

// A Depth is an image whose values have been turned into z.
type Depth struct {
	Image   *Image
	Surface *scene.DepthImage
	// Assumptions lists all that neither the loader nor the file settled.
	Assumptions []Assumption
	// Warnings are lines of plain text that start with the file's path.
	Warnings []string

	meaning meaning
}

// An Assumption is a guess about an image, with the flag that would replace it.
type Assumption struct {
	Text string `json:"text"`
	Flag string `json:"flag"`
}

// Scene returns the scene that shows the image.
func (d *Depth) Scene() *scene.Scene { return d.Surface.Scene(filepath.Base(d.Image.Path)) }

// Holds says what the file's values were taken to be: z, distance, stored or inverse.
func (d *Depth) Holds() string { return d.meaning.is }

func (d *Depth) assume(flag, format string, args ...any) {
	d.Assumptions = append(d.Assumptions, Assumption{plain.Text(fmt.Sprintf(format, args...)), flag})
}

func (d *Depth) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, plain.Text(d.Image.Path+": "+fmt.Sprintf(format, args...)))
}

// Load reads the file at path, and converts it.
func (l Loader) Load(path string) (*Depth, error) {
	m, err := Read(path, l.Settings.Channel)
	if err != nil {
		return nil, err
	}
	return l.Convert(m)
}

// Convert turns an image that has been read into z. It leaves the image as it is.
func (l Loader) Convert(m *Image) (*Depth, error) {
	d := &Depth{Image: m, Surface: &scene.DepthImage{Color: l.Color, FileValue: m.At}}
	d.remarkOnFile(&l)
	err := d.placeCamera(&l)
	if err == nil {
		d.meaning, err = d.explain(&l)
	}
	if err == nil {
		err = d.convert()
	}
	if err != nil {
		return nil, fileError{m.Path, err}
	}
	return d, nil
}

func (d *Depth) remarkOnFile(l *Loader) {
	m := d.Image
	for _, warning := range m.raster.Warnings {
		d.warn("%s", warning)
	}
	if m.raster.Sample.Bits == 8 {
		d.warn("it has only 8 bits, so it is probably a picture of depth, in no unit: open the 16-bit or float original if there is one")
	}
	switch asked := l.Settings.Channel; {
	case asked != "" && m.Channel == "":
		d.warn("--depth-channel %s plays no part: only an EXR or NPZ file has names to choose from", asked)
	case asked != m.Channel && len(m.Channels) > 1:
		d.assume("--depth-channel", "the depth is in %s", m.Channel)
		if m.Channel != "Z" {
			d.warn("reading %s as the depth: --depth-channel chooses from %s", m.Channel, raster.List(m.Channels))
		}
	}
	if l.Color != nil && !sameShape(l.Color.Rect.Size(), image.Pt(m.Width, m.Height)) {
		d.warn("it is %d×%d and the --color picture is %d×%d, which is another shape: the picture is stretched to fit",
			m.Width, m.Height, l.Color.Rect.Dx(), l.Color.Rect.Dy())
	}
}

// sameShape reports whether two sizes have one aspect ratio, give or take some rounding.
func sameShape(a, b image.Point) bool {
	return math.Abs(float64(a.X*b.Y)/float64(a.Y*b.X)-1) < 0.02
}

// assumedFOV is that of a model's camera, so that our own exports open as they were drawn.
const assumedFOV = 45

// placeCamera sets the image's view, all but the planes and how far away the target is.
func (d *Depth) placeCamera(l *Loader) error {
	width, height := d.Image.Width, d.Image.Height
	var own scene.Framing
	if len(l.Poses) > 0 {
		pose, err := camerafile.Find(l.Poses, d.Image.Path)
		if err != nil {
			return fmt.Errorf("--cameras has no camera for it: %w", err)
		}
		own = pose.Framing(width, height)
		if pose.Width > 0 && !sameShape(image.Pt(pose.Width, pose.Height), image.Pt(width, height)) {
			d.warn("it is %d×%d and its camera is for %d×%d, which is another shape: the view is stretched to fit", width, height, pose.Width, pose.Height)
		}
		if pose.Distortion != (camerafile.Distortion{}) {
			d.Surface.Undistort = pose.Distortion.Undistort
		}
	}
	lens := scene.Framing{FOV: l.Camera.FOV, Ortho: l.Camera.Ortho, Shift: l.Camera.Shift, PixelAspect: l.Camera.PixelAspect}.Or(own)
	if l.Intrinsics != (camerafile.Intrinsics{}) {
		lens = l.Intrinsics.Framing(width, height)
	}
	d.Surface.LensAssumed = !lens.FOV.Given && !lens.Ortho.Given
	if d.Surface.LensAssumed {
		if l.Settings.Is.Value == isDistance {
			d.warn("turning distance into z needs the field of view, and %d° is assumed: give it with --fov, --intrinsics or --cameras", assumedFOV)
		}
		d.assume("--fov, --intrinsics or --cameras", "the vertical field of view is %d°", assumedFOV)
	}
	if !own.Eye.Given {
		d.assume("--cameras", "the camera is at 0,0,0 and looks down -z, with y up")
	}
	d.Surface.View = scene.View{Width: width, Height: height, Camera: scene.Camera{
		Eye: own.Eye.Value, Target: own.Target.Or(mgl64.Vec3{0, 0, -1}), Up: own.Up.Or(mgl64.Vec3{0, 1, 0}),
		FOV: lens.FOV.Or(assumedFOV), Ortho: lens.Ortho.Or(0), Shift: lens.Shift.Or(mgl64.Vec2{}), PixelAspect: cmp.Or(lens.PixelAspect.Or(1), 1),
	}}
	return nil
}

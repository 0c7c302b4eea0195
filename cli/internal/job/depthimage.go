package job

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// ImageGroup heads the flags that describe a depth image.
const ImageGroup = "Depth image"

// OpenImage reads the Model, if that is a depth image. The camera file and the
// intrinsics then describe the image, and are no longer poses to draw from.
func (j *Job) OpenImage() error {
	if j.Model == "" || !depthfile.Matches(j.Model) {
		return nil
	}
	loader, err := j.imageLoader()
	if err != nil {
		return err
	}
	j.image, err = j.loadImage(loader, j.Model)
	j.Cameras = CameraOptions{}
	return err
}

func (j *Job) imageLoader() (depthfile.Loader, error) {
	o, c := &j.Image, j.Cameras
	o.Cameras, o.Intrinsics, o.OriginalFrame, o.Undistort = c.File, c.Intrinsics, c.OriginalFrame, c.Undistort
	if o.Intrinsics != (camerafile.Intrinsics{}) && setsLens(j.Settings.Camera) {
		return depthfile.Loader{}, usage("--intrinsics sets the lens: leave out --fov, --ortho, --lens-shift and --pixel-aspect")
	}
	if o.Color != "" {
		j.inputs = append(j.inputs, o.Color)
	}
	loader, err := o.Loader(camerafile.Reader{Warn: j.warn, Opened: func(path string) { j.inputs = append(j.inputs, path) }})
	loader.Camera, loader.ReverseZ = j.Settings.Camera, j.Settings.Depth.ReverseZ
	return loader, err
}

func (j *Job) loadImage(loader depthfile.Loader, path string) (*depthfile.Depth, error) {
	d, err := loader.Load(path)
	if err != nil {
		return nil, err
	}
	j.inputs = append(j.inputs, path)
	for _, warning := range d.Warnings {
		j.warn(warning)
	}
	return d, nil
}

// imageSize returns the depth image's own size, or zero for a model.
func (j *Job) imageSize() image.Point {
	if j.image == nil {
		return image.Point{}
	}
	return image.Pt(j.image.Image.Width, j.image.Image.Height)
}

// whyImageFlagIsIdle says why a flag that describes a depth image plays no part, or nothing.
func (j *Job) whyImageFlagIsIdle(r *render.Renderer, flag Flag, lookUp setting.Facts) string {
	if j.image == nil {
		return "it is for a depth image"
	}
	if flag.Name != "color" || holds(lookUp, "points") || holds(lookUp, "window") || j.Shader.File != "" {
		return ""
	}
	reason, _ := r.Idle("", "light") // the picture shows wherever the light does
	return reason
}

func holds(lookUp setting.Facts, fact string) bool {
	idle, known := lookUp(fact)
	return known && idle.Reason == ""
}

// warnOfImageLens says where the prepared frame, or a file made from it, relies on a lens that may not be the image's.
func (j *Job) warnOfImageLens(r *render.Renderer, lookUp setting.Facts) {
	if j.image == nil {
		return
	}
	name := filepath.Base(j.Model)
	switch surface := j.image.Surface; {
	case surface.LensAssumed && (r.UsesLens() || holds(lookUp, "points") || holds(lookUp, "camera")):
		j.warn(name + ": " + render.AssumedLens)
	case surface.Undistort != nil && (r.UsesLens() || holds(lookUp, "camera")):
		j.warn(name + ": its lens distortion goes into the probe, --points-out and the orbited surface, but normals, effects, --distance and --camera-out have only the pinhole part")
	}
}

// warnOfIdleLensFlags is for the commands that draw nothing. They use the planes only
// for stored values, and the lens only for distances, unless they report it.
func (j *Job) warnOfIdleLensFlags(reportsLens bool, images ...*depthfile.Depth) {
	anyHolds := func(what string) bool {
		return slices.ContainsFunc(images, func(d *depthfile.Depth) bool { return d.Holds() == what })
	}
	for _, flag := range j.Flags {
		reason := ""
		switch flag.Name {
		case "near", "far", "reverse-z":
			reason = reasonUnless(anyHolds("stored"), "it is for --depth-is stored")
		case "ortho":
			reason = reasonUnless(reportsLens || anyHolds("stored") || anyHolds("distance"), "it is for --depth-is stored or distance")
		case "fov", "intrinsics", "cameras", "original-frame", "undistort":
			reason = reasonUnless(reportsLens || anyHolds("distance"), "it is for --depth-is distance")
		}
		if reason != "" {
			j.warn("ignoring --" + flag.Name + ": " + reason)
		}
	}
}

// warnOfImageFlags names the flags that describe a depth image, for a command that was given none.
func (j *Job) warnOfImageFlags() {
	for _, flag := range j.Flags {
		if flag.Group == ImageGroup {
			j.warn("ignoring --" + flag.Name + ": it is for a depth image")
		}
	}
}

type imageInfo struct {
	Name     string   `json:"name"`
	Width    int      `json:"width"`
	Height   int      `json:"height"`
	Encoding string   `json:"encoding"`
	Channel  string   `json:"channel"`
	Channels []string `json:"channels"`
	Valid    int      `json:"valid"`
	// The embedded spread is that of the file's own values.
	depthfile.Spread
	Z           depthfile.Spread       `json:"z"`
	Assumptions []depthfile.Assumption `json:"assumptions"`
}

func (j *Job) imageInfo() error {
	d, m := j.image, j.image.Image
	j.warnOfIdleLensFlags(true, d)
	info := imageInfo{
		Name: filepath.Base(m.Path), Width: m.Width, Height: m.Height, Encoding: m.Encoding, Channel: m.Channel,
		Channels: append([]string{}, m.Channels...), Assumptions: append([]depthfile.Assumption{}, d.Assumptions...),
	}
	info.Valid, info.Spread, info.Z = d.Statistics()
	if j.JSON {
		return j.printJSON(info)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "name\t%s\nsize\t%dx%d\nencoding\t%s\n", plain.Text(info.Name), m.Width, m.Height, plain.Text(m.Encoding))
	if len(m.Channels) > 0 {
		fmt.Fprintf(&text, "channels\t%s\nchannel read\t%s\n", plain.Text(strings.Join(m.Channels, ", ")), plain.Text(m.Channel))
	} else {
		text.WriteString("channels\t1\n")
	}
	fmt.Fprintf(&text, "valid pixels\t%d of %d (%.1f%%)\n", info.Valid, m.Width*m.Height, 100*float64(info.Valid)/float64(m.Width*m.Height))
	fmt.Fprintf(&text, "file's values\tminimum %.9g, median %.9g, maximum %.9g\n", info.Min, info.Median, info.Max)
	fmt.Fprintf(&text, "z\tminimum %.7g, median %.7g, maximum %.7g\n", info.Z.Min, info.Z.Median, info.Z.Max)
	for _, a := range d.Assumptions {
		fmt.Fprintf(&text, "assumed\t%s (%s)\n", a.Text, a.Flag)
	}
	return j.printTable(text.String())
}

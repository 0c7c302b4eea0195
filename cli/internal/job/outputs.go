package job

import (
	"fmt"
	"image"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Outputs name the files that a render writes.
type Outputs struct {
	Picture  string  `flag:"output" placeholder:"FILE.png" help:"write the picture; with no other output, to depthlookup.png"`
	Depth    string  `flag:"depth-out" placeholder:"FILE" help:"write distance along the view axis, as .npy, .exr or 16-bit .png"`
	Normals  string  `flag:"normals-out" placeholder:"FILE" help:"write view-space normals computed from depth"`
	Shadow   string  `flag:"shadow-out" placeholder:"FILE" help:"write where the sun reaches: 1 lit, 0 shadowed"`
	AO       string  `flag:"ao-out" placeholder:"FILE" help:"write ambient occlusion: 1 open, 0 occluded"`
	Camera   string  `flag:"camera-out" placeholder:"FILE.json" help:"write the cameras as a nerfstudio-style transforms.json"`
	Distance bool    `flag:"distance" help:"make --depth-out the distance along each pixel's ray"`
	PNGScale float64 `flag:"png-scale" above:"0" help:"16-bit steps to a model unit in a depth PNG"`
	Cameras  string  `flag:"cameras" placeholder:"FILE" help:"render each pose of a transforms.json, to names such as depth_%04d.npy"`
	Probe    Pixel   `flag:"probe" placeholder:"X,Y" help:"print that pixel's readings as JSON"`
}

// DefaultOutputs returns outputs that name no file.
func DefaultOutputs() Outputs { return Outputs{PNGScale: 1000} }

// A Pixel is an optional position, written X,Y.
type Pixel struct {
	x, y  int
	given bool
}

// MarshalText writes X,Y, or nothing.
func (p Pixel) MarshalText() ([]byte, error) {
	if !p.given {
		return nil, nil
	}
	return fmt.Appendf(nil, "%d,%d", p.x, p.y), nil
}

// UnmarshalText reads X,Y, or nothing.
func (p *Pixel) UnmarshalText(text []byte) error {
	if *p = (Pixel{given: len(text) > 0}); !p.given {
		return nil
	}
	if _, err := fmt.Sscanf(strings.ReplaceAll(string(text), " ", "")+";", "%d,%d;", &p.x, &p.y); err != nil {
		return fmt.Errorf("%q is not a pixel: give two whole numbers, such as 640,360", text)
	}
	return nil
}

// An output is one file a frame.
type output struct {
	flag, name string
	kind       scene.MapKind
	values     func(*render.Result) scene.Map // nil for the picture
}

func (o *Outputs) files() (files []output) {
	depth := output{"depth-out", o.Depth, scene.DepthMap, func(r *render.Result) scene.Map { return r.Depth }}
	if o.Distance {
		depth.kind, depth.values = scene.DistanceMap, func(r *render.Result) scene.Map { return r.Distance }
	}
	for _, file := range []output{
		depth,
		{"normals-out", o.Normals, scene.DirectionMap, func(r *render.Result) scene.Map { return r.Normals }},
		{"shadow-out", o.Shadow, scene.FractionMap, func(r *render.Result) scene.Map { return r.Shadow }},
		{"ao-out", o.AO, scene.FractionMap, func(r *render.Result) scene.Map { return r.AO }},
		{flag: "output", name: o.Picture},
	} {
		if file.name != "" {
			files = append(files, file)
		}
	}
	return files
}

func (o *Outputs) empty() bool { return o.files() == nil && o.Camera == "" && !o.Probe.given }

func (o *Outputs) request(size image.Point) render.Request {
	request := render.Request{
		Size: size, Legend: true, // the measured range tells of an empty view
		Picture: o.Picture != "", Normals: o.Normals != "", Shadow: o.Shadow != "", AO: o.AO != "",
		Depth: o.Depth != "" && !o.Distance, Distance: o.Depth != "" && o.Distance,
	}
	request.Probe.Value.X, request.Probe.Value.Y, request.Probe.Given = o.Probe.x, o.Probe.y, o.Probe.given
	return request
}

func (o *Outputs) pngScaleNeed() need {
	return need{[]string{"png-scale"}, hasExtension(o.Depth, ".png"), "it is for --depth-out FILE.png"}
}

func hasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

var frameNumber = regexp.MustCompile(`%(0[0-9]{1,2})?d`)

// path returns a file's name for one of the poses. Without --cameras a % is just a character.
func (o *Outputs) path(name string, pose int) string {
	if o.Cameras == "" {
		return name
	}
	return frameNumber.ReplaceAllStringFunc(name, func(verb string) string { return fmt.Sprintf(verb, pose) })
}

// pictureNames returns the pictures' paths as the camera file gives them: from its own folder.
func (o *Outputs) pictureNames(poses int) (names []string) {
	if o.Picture == "" {
		return nil
	}
	folder, _ := filepath.Abs(filepath.Dir(o.Camera)) // checkPaths has seen Abs succeed
	for pose := range poses {
		path, _ := filepath.Abs(o.path(o.Picture, pose))
		if relative, err := filepath.Rel(folder, path); err == nil {
			path = relative
		}
		names = append(names, filepath.ToSlash(path))
	}
	return names
}

// checkFlags refuses what is wrong with the flags themselves, before any work is done.
func (o *Outputs) checkFlags(poses int) error {
	if o.Distance && o.Depth == "" {
		return usage("--distance changes only the depth map: add --depth-out FILE")
	}
	if o.Cameras != "" && frameNumber.MatchString(o.Camera) {
		return usage("--camera-out %s: one file holds every pose: leave the number out of its name", o.Camera)
	}
	if o.Camera != "" && !hasExtension(o.Camera, ".json") {
		return usage("--camera-out %s: cameras are written as JSON: end the name in .json", o.Camera)
	}
	for _, file := range o.files() {
		if poses > 1 && !frameNumber.MatchString(file.name) {
			return usage("--%s %s is one name for %d poses: put %%04d in it", file.flag, file.name, poses)
		}
		if file.values == nil {
			if err := checkPictureName(file.name); err != nil {
				return err
			}
		} else if err := depthfile.CheckName(file.name); err != nil {
			return usage("--%s: %w", file.flag, err)
		}
	}
	return nil
}

func checkPictureName(name string) error {
	if !hasExtension(name, ".png") {
		return usage("-o %s: a picture is written as PNG: end the name in .png", name)
	}
	return nil
}

// checkPaths refuses a file that cannot be written, is an input, or is named twice.
func (o *Outputs) checkPaths(poses int, inputs []string) error {
	flagOf := map[string]string{}
	claim := func(flag, path string) error {
		key, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if other, taken := flagOf[key]; taken {
			return usage("--%s and --%s both write %s: give each its own name", other, flag, path)
		}
		flagOf[key] = flag
		return outfile.Check(path, inputs)
	}
	for _, file := range o.files() {
		for pose := range poses {
			if err := claim(file.flag, o.path(file.name, pose)); err != nil {
				return err
			}
		}
	}
	if o.Camera != "" {
		return claim("camera-out", o.Camera)
	}
	return nil
}

// write saves one frame's files.
func (o *Outputs) write(result *render.Result, pose int, warn func(string)) error {
	for _, file := range o.files() {
		path := o.path(file.name, pose)
		if file.values == nil {
			return depthfile.WritePicture(path, result.Picture) // the last of the files
		}
		warning, err := depthfile.Writer{PNGScale: o.PNGScale}.Write(path, file.values(result), file.kind)
		if err != nil {
			return err
		}
		if warning != "" {
			warn(warning)
		}
	}
	return nil
}

package job

import (
	"fmt"
	"image"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Outputs name the files that a render writes.
type Outputs struct {
	Picture  string  `flag:"output" placeholder:"FILE.png" help:"write the picture; with no other output, to depthlookup.png"`
	Camera   string  `flag:"camera-out" placeholder:"FILE.json" help:"write the cameras as a nerfstudio-style transforms.json"`
	Distance bool    `flag:"distance" help:"make --depth-out the distance along each pixel's ray"`
	PNGScale float64 `flag:"png-scale" needs:"png" above:"0" help:"16-bit steps to a model unit in a depth PNG"`
	Cameras  string  `flag:"cameras" placeholder:"FILE" help:"render each pose of a transforms.json, to names such as depth_%04d.npy"`
	Probe    Pixel   `flag:"probe" placeholder:"X,Y" help:"print that pixel's readings as JSON"`
	// Maps has an entry for every map of the effects.
	Maps []MapFile
}

// A MapFile is where one map is written, if Path is set.
type MapFile struct {
	effects.Map
	Path string
}

// Flag returns the flag that sets the path.
func (m *MapFile) Flag() string { return m.Name + "-out" }

// DefaultOutputs returns outputs that name no file.
func DefaultOutputs(maps []effects.Map) Outputs {
	out := Outputs{PNGScale: 1000}
	for _, m := range maps {
		out.Maps = append(out.Maps, MapFile{Map: m})
	}
	return out
}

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
	for _, m := range o.Maps {
		file := output{m.Flag(), m.Path, m.Kind, func(r *render.Result) scene.Map { return r.Map(m.Name) }}
		if m.Name == effects.Depth && o.Distance {
			file.kind, file.values = scene.DistanceMap, func(r *render.Result) scene.Map { return r.Distance }
		}
		files = append(files, file)
	}
	files = append(files, output{flag: "output", name: o.Picture})
	return slices.DeleteFunc(files, func(file output) bool { return file.name == "" })
}

// depth returns the path that --depth-out gives.
func (o *Outputs) depth() string {
	return o.Maps[slices.IndexFunc(o.Maps, func(m MapFile) bool { return m.Name == effects.Depth })].Path
}

func (o *Outputs) empty() bool { return o.files() == nil && o.Camera == "" && !o.Probe.given }

func (o *Outputs) request(size image.Point) render.Request {
	request := render.Request{Size: size, Picture: o.Picture != "", Distance: o.Distance, Legend: true} // the measured range tells of an empty view
	var names []string
	for _, m := range o.Maps {
		if m.Path != "" && (m.Name != effects.Depth || !o.Distance) {
			names = append(names, m.Name)
		}
	}
	request.Maps = strings.Join(names, ",")
	request.Probe.Value.X, request.Probe.Value.Y, request.Probe.Given = o.Probe.x, o.Probe.y, o.Probe.given
	return request
}

func (o *Outputs) facts() facts {
	lengthsInPNG := func(file output) bool {
		return file.values != nil && file.kind <= scene.DistanceMap && hasExtension(file.name, ".png")
	}
	return facts{"png": unless(slices.ContainsFunc(o.files(), lengthsInPNG), "it is for --depth-out FILE.png")}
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
	if o.Distance && o.depth() == "" {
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

package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Outputs name the files that a render writes.
type Outputs struct {
	Picture    string  `flag:"output" placeholder:"FILE.png" help:"write the picture; with no other output, to depthlookup.png"`
	Camera     string  `flag:"camera-out" placeholder:"FILE.json" help:"write the cameras as a nerfstudio-style transforms.json"`
	Distance   bool    `flag:"distance" help:"make --depth-out the distance along each pixel's ray"`
	PNGScale   float64 `flag:"png-scale" needs:"png" above:"0" help:"16-bit steps to a model unit in a depth PNG"`
	EXRChannel string  `flag:"exr-channel" needs:"exr" placeholder:"NAME" help:"the name of a depth EXR's one channel; OpenCV needs Y"`
	Points     string  `flag:"points-out" placeholder:"FILE.ply" help:"write the visible surface as points in the model's coordinates"`
	Probe      Pixel   `flag:"probe" placeholder:"X,Y" help:"print that pixel's readings as JSON"`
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
	out := Outputs{PNGScale: 1000, EXRChannel: "Z"}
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
	*p = (Pixel{given: len(text) > 0})
	if !p.given {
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
	values     func(*frame) scene.Map // nil for the picture and the points
}

const pointsFlag = "points-out"

func (o *Outputs) files() (files []output) {
	for _, m := range o.Maps {
		file := output{m.Flag(), m.Path, m.Kind, func(f *frame) scene.Map { return f.maps[m.Name] }}
		if m.Name == effects.Depth && o.Distance {
			file.kind, file.values = scene.DistanceMap, func(f *frame) scene.Map { return f.distance }
		}
		files = append(files, file)
	}
	files = append(files, output{flag: "output", name: o.Picture}, output{flag: pointsFlag, name: o.Points})
	return slices.DeleteFunc(files, func(file output) bool { return file.name == "" })
}

// depth returns the path that --depth-out gives.
func (o *Outputs) depth() string {
	return o.Maps[slices.IndexFunc(o.Maps, func(m MapFile) bool { return m.Name == effects.Depth })].Path
}

func (o *Outputs) empty() bool { return len(o.files()) == 0 && o.Camera == "" && !o.Probe.given }

func (o *Outputs) request(p pose) render.Request {
	request := render.Request{Size: p.size, Picture: o.Picture != "", Distance: o.Distance, Legend: true} // the measured range tells of an empty view
	var names []string
	for _, m := range o.Maps {
		if m.Path != "" && (m.Name != effects.Depth || !o.Distance) || m.Name == effects.Depth && o.Points != "" {
			names = append(names, m.Name)
		}
	}
	request.Maps = strings.Join(names, ",")
	// A camera file's empty frames are named whatever is written, and only depth can tell of them.
	request.Depth = p.source != nil && o.depth() == "" && len(o.files()) > 0
	request.Probe.Value.X, request.Probe.Value.Y, request.Probe.Given = o.Probe.x, o.Probe.y, o.Probe.given
	return request
}

// mapNames returns the maps that a request is to write.
func mapNames(request render.Request) []string {
	return strings.FieldsFunc(request.Maps, func(r rune) bool { return r == ',' })
}

func (o *Outputs) facts() facts {
	writesLengths := func(extension string) bool {
		return slices.ContainsFunc(o.files(), func(file output) bool {
			return file.values != nil && file.kind <= scene.DistanceMap && hasExtension(file.name, extension)
		})
	}
	return facts{
		"png": reasonUnless(writesLengths(".png"), "it is for --depth-out FILE.png"),
		"exr": reasonUnless(writesLengths(".exr"), "it is for --depth-out FILE.exr"),
		// These two need a depth image's lens, though the frame may not.
		"points": reasonUnless(o.Points != "", "no points are written"),
		"camera": reasonUnless(o.Camera != "" || o.Probe.given, "no camera or position is written"),
	}
}

func (o *Outputs) writer() depthfile.Writer {
	return depthfile.Writer{PNGScale: o.PNGScale, EXRChannel: o.EXRChannel}
}

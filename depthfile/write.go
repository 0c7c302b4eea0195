package depthfile

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// millimetres is the usual number of steps to a unit in a 16-bit depth image.
const millimetres = 1000

// A Writer saves maps. Its zero value works.
type Writer struct {
	// PNGScale is how many steps a PNG of depth or distance has to a model unit. Zero means 1000.
	PNGScale float64
	// EXRChannel names the one channel in an EXR of depth or distance. Empty means Z.
	EXRChannel string
}

// kinds holds what a file says about its own contents.
var kinds = [...]struct {
	description string
	exrChannels []string
}{
	scene.DepthMap:     {"depth along the view axis; 0 is background", []string{"Z"}},
	scene.DistanceMap:  {"distance along the ray; 0 is background", []string{"Z"}},
	scene.DirectionMap: {"normals in view space: x right, y up, z towards the camera", []string{"R", "G", "B"}},
	scene.FractionMap:  {"share of light, from none to all", []string{"Y"}},
	scene.ColorMap:     {"colour", []string{"R", "G", "B"}},
}

// CheckName reports whether path's extension names a format that [Writer.Write] knows.
func CheckName(path string) error {
	switch extension(path) {
	case ".npy", ".exr", ".png":
		return nil
	}
	return fmt.Errorf("cannot write %s: a map's name must end in .npy, .exr or .png", path)
}

// Check reports what is wrong with the writer's own fields, before any work is done.
func (w Writer) Check() error {
	const longestName = 31 // in an EXR that does not ask its readers for long names
	unprintable := func(r rune) bool { return r <= ' ' || r > '~' }
	if len(w.EXRChannel) > longestName || strings.ContainsFunc(w.EXRChannel, unprintable) {
		return fmt.Errorf("--exr-channel %q cannot name a channel: use at most %d ASCII characters and no spaces, such as Y", w.EXRChannel, longestName)
	}
	return nil
}

// Write saves m in the format that path's extension names.
//
// In a PNG of depth or distance, a scale at which a value would pass 65,535 is an
// error, and one so coarse that little detail is left earns a warning. Both name
// a scale that fits.
func (w Writer) Write(path string, m scene.Map, kind scene.MapKind) (warning string, err error) {
	if err := cmp.Or(CheckName(path), w.Check()); err != nil {
		return "", err
	}
	if int(kind) >= len(kinds) {
		return "", fmt.Errorf("cannot write %s: %d is no kind of map", path, kind)
	}
	channels := kind.Channels()
	if m.Width < 1 || m.Height < 1 || m.Channels != channels || len(m.Values) != m.Width*m.Height*channels {
		return "", fmt.Errorf("cannot write %s: %d values in %d channels do not make a %d×%d×%d map",
			path, len(m.Values), m.Channels, m.Width, m.Height, channels)
	}
	isLength := kind == scene.DepthMap || kind == scene.DistanceMap
	switch extension(path) {
	case ".npy":
		return "", outfile.Write(path, func(file io.Writer) error { return encodeNPY(file, m) })
	case ".exr":
		names := kinds[kind].exrChannels
		if isLength && w.EXRChannel != "" {
			names = []string{w.EXRChannel}
		}
		return "", outfile.Write(path, func(file io.Writer) error { return encodeEXR(file, m, names, kinds[kind].description) })
	}
	scale := cmp.Or(w.PNGScale, millimetres)
	if isLength {
		if warning, err = checkScale(path, m.Values, scale); err != nil {
			return "", err
		}
	}
	return warning, outfile.Write(path, func(file io.Writer) error { return encodePNG(file, m, kind, scale) })
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

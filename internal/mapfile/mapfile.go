// Package mapfile writes maps as NumPy arrays, OpenEXR images and 16-bit PNGs,
// and pictures as 8-bit PNGs. A file is written whole or not at all.
//
//	warning, err := mapfile.Write("depth.png", depth, mapfile.Depth, 1000)
//
// docs/export.md states the conventions of each format.
package mapfile

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// A Kind says what a map's values mean.
type Kind uint8

// The kinds of map.
const (
	Depth    Kind = iota // along the view axis, in model units; 0 is background
	Distance             // along the ray, in model units; 0 is background
	Normals              // unit vectors; 0,0,0 is background
	Share                // from 0 to 1: shadow and ambient occlusion
)

// kinds holds what a file says about its own contents.
var kinds = [...]struct {
	description string
	// channels has a letter for each channel: its usual name in OpenEXR.
	channels string
}{
	Depth:    {"depth along the view axis; 0 is background", "Z"},
	Distance: {"distance along the ray; 0 is background", "Z"},
	Normals:  {"normals in view space: x right, y up, z towards the camera", "RGB"},
	Share:    {"share of light, from none to all", "Y"},
}

// CheckName reports whether path's extension names a format that [Write] knows.
func CheckName(path string) error {
	switch extension(path) {
	case ".npy", ".exr", ".png":
		return nil
	}
	return fmt.Errorf("cannot write %s: a map's name must end in .npy, .exr or .png", path)
}

// Write saves m in the format that path's extension names.
//
// A PNG of Depth or Distance holds pngScale steps to a model unit. A scale at
// which a value would pass 65,535 is an error, and one so coarse that little
// detail is left earns a warning. Both name a scale that fits.
func Write(path string, m scene.Map, kind Kind, pngScale float64) (warning string, err error) {
	if err := CheckName(path); err != nil {
		return "", err
	}
	channels := len(kinds[kind].channels)
	if m.Width < 1 || m.Height < 1 || m.Channels != channels || len(m.Values) != m.Width*m.Height*channels {
		return "", fmt.Errorf("cannot write %s: %d values in %d channels do not make a %d×%d×%d map",
			path, len(m.Values), m.Channels, m.Width, m.Height, channels)
	}
	switch extension(path) {
	case ".npy":
		return "", outfile.Write(path, func(w io.Writer) error { return encodeNPY(w, m) })
	case ".exr":
		return "", outfile.Write(path, func(w io.Writer) error { return encodeEXR(w, m, kind) })
	}
	if kind == Depth || kind == Distance {
		if warning, err = checkScale(path, m.Values, pngScale); err != nil {
			return "", err
		}
	}
	return warning, outfile.Write(path, func(w io.Writer) error { return encodePNG(w, m, kind, pngScale) })
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

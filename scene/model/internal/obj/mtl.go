package obj

import (
	"bytes"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// A definition is what is drawn of one material in an MTL file.
type definition struct {
	name          string
	file          *source.File // to which the names of images are relative
	color         mgl32.Vec3
	hasColor      bool
	diffuse, mask textureMap
}

type textureMap struct {
	name          string
	scale, offset mgl32.Vec2
	clamp         bool
}

func parseMTL(file *source.File) ([]*definition, error) {
	var definitions []*definition
	current := new(definition) // takes whatever precedes the first newmtl
	s := text.NewScanner(file)
	for s.Scan() {
		switch string(s.Keyword()) {
		case "newmtl":
			current = &definition{name: materialName(s.Remainder()), file: file, color: mgl32.Vec3{0.8, 0.8, 0.8}}
			definitions = append(definitions, current)
		case "kd":
			if color, err := readColor(s); err != nil {
				file.Warnf("%v: the colour is left out", s.Locate(err))
			} else {
				current.color, current.hasColor = color, true
			}
		case "map_kd":
			current.diffuse = readMap(s)
		case "map_d":
			current.mask = readMap(s)
		}
	}
	return definitions, s.Err()
}

// readColor reads three numbers, or one for a grey.
func readColor(s *text.Scanner) (color mgl32.Vec3, err error) {
	s.Rest = withoutComment(s.Rest)
	var value float64
	for c := range color {
		if c == 0 || s.More() {
			if value, err = s.Float(); err != nil {
				return color, err
			}
		}
		if value > 0 {
			color[c] = float32(min(value, 1))
		}
	}
	return color, nil
}

// readMap reads options, and then a file's name, which may hold spaces.
func readMap(s *text.Scanner) textureMap {
	m := textureMap{scale: mgl32.Vec2{1, 1}}
	for {
		rest := s.Rest
		switch string(bytes.ToLower(s.Word())) {
		case "-s":
			readOptionNumbers(s, &m.scale, 3)
		case "-o":
			readOptionNumbers(s, &m.offset, 3)
		case "-t":
			readOptionNumbers(s, new(mgl32.Vec2), 3)
		case "-mm":
			readOptionNumbers(s, new(mgl32.Vec2), 2)
		case "-clamp":
			m.clamp = string(s.Keyword()) == "on"
		case "-blendu", "-blendv", "-bm", "-boost", "-cc", "-colorspace", "-imfchan", "-texres", "-type":
			s.Word()
		default:
			s.Rest = rest
			m.name = unquote(s.Remainder())
			return m
		}
	}
}

// readOptionNumbers reads up to most numbers, and keeps the first two.
func readOptionNumbers(s *text.Scanner, into *mgl32.Vec2, most int) {
	for i := range most {
		rest := s.Rest
		value, err := s.Float()
		if err != nil || !s.More() { // the last word is the file's name, whatever it looks like
			s.Rest = rest
			return
		}
		if i < len(into) {
			into[i] = float32(value)
		}
	}
}

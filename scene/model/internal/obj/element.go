package obj

import (
	"fmt"
	"math"

	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/polygon"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// The attributes that a corner names, in the order of v/vt/vn.
const (
	position = iota
	uv
	normal
	attributes
)

var attributeNames = [attributes]string{"vertex", "texture coordinate", "normal"}

// absent is the index of an attribute that a corner lacks.
const absent = math.MaxUint32

// A group is all that is drawn with one material. Indices count from 0.
type group struct {
	material string
	// triangles has a list for each attribute. Those of uv and normal stop at
	// the last face that has one.
	triangles [attributes]geometry.Pile[uint32]
	fans      polygon.Fans
	points    geometry.Pile[uint32]
}

// A reference is an index as it is written, and its line. An element may come
// before its vertices, so only the end of the file shows whether one is in range.
type reference struct {
	index int64
	line  int
}

func (r *reader) useMaterial(name string) {
	r.current = r.byName[name]
	if r.current == nil {
		r.current = &group{material: name}
		r.byName[name] = r.current
		r.groups = append(r.groups, r.current)
	}
}

func (r *reader) readFace() error {
	if err := r.readCorners(); err != nil {
		return err
	}
	count := len(r.corners[position])
	if count < 3 {
		if r.Unended() {
			return source.ErrTruncated
		}
		r.slivers.add(r.Line)
		return nil
	}
	g := r.current
	start := g.triangles[position].Len()
	if err := g.fans.Note(start, count); err != nil {
		return err
	}
	for a := range r.corners {
		if len(r.corners[a]) == 0 || a == uv && g.material == "" { // with no material there is no texture
			continue
		}
		if !r.sawFace {
			// Most large files are one surface, which has about six corners a
			// vertex. Room for them saves a copy, and costs no memory until it is used.
			g.triangles[a].Reserve(7 * r.positions.Len())
		}
		r.corners[a] = padded(r.corners[a], count)
		g.triangles[a].PadTo(start, absent)
		polygon.AddFan(&g.triangles[a], r.corners[a])
	}
	r.sawFace = true
	return nil
}

func (r *reader) readPoints() error {
	err := r.readCorners()
	for _, index := range r.corners[position] {
		r.current.points.Add(index)
	}
	return err
}

// readCorners reads words such as 1, 1/2, 1//3 and 1/2/3. A list of r.corners
// stops at the last corner that has its attribute.
func (r *reader) readCorners() error {
	for a := range r.corners {
		r.corners[a] = r.corners[a][:0]
	}
	for corner := 0; r.More() && r.Rest[0] != '#'; corner++ {
		rest := r.Rest
		for a := range attributes {
			index, length := integer(rest)
			rest = rest[length:]
			switch {
			case length == 0 && a == position:
				return r.badCorner()
			case index != 0 || a == position: // some writers put 0 for "none"
				resolved, err := r.resolve(a, index)
				if err != nil {
					return err
				}
				r.corners[a] = append(padded(r.corners[a], corner), resolved)
			}
			if len(rest) == 0 || rest[0] != '/' {
				break
			}
			rest = rest[1:]
		}
		if len(rest) > 0 && !text.IsBlank(rest[0]) && rest[0] != '#' {
			return r.badCorner()
		}
		r.Rest = rest
	}
	return nil
}

func (r *reader) badCorner() error {
	return fmt.Errorf("%s is not a corner such as 1, 1/2, 1//3 or 1/2/3", source.Quote(r.Word()))
}

// integer reads the signed digits with which b starts. It stops short of overflow.
func integer(b []byte) (value int64, length int) {
	const mostDigits = 18
	start := 0
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		start = 1
	}
	end := start
	for ; end < min(len(b), mostDigits) && b[end]-'0' <= 9; end++ {
		value = value*10 + int64(b[end]-'0')
	}
	switch {
	case end == start:
		return 0, 0
	case b[0] == '-':
		return -value, end
	}
	return value, end
}

// resolve turns an index from 1, or back from the latest value, into one from 0.
func (r *reader) resolve(attribute int, index int64) (uint32, error) {
	if index > 0 {
		if index > r.highest[attribute].index {
			r.highest[attribute] = reference{index, r.Line}
		}
		return uint32(index - 1), nil
	}
	count := int64(r.count(attribute))
	switch {
	case index == 0:
		return 0, fmt.Errorf("%s index 0 is out of range: indices start at 1", attributeNames[attribute])
	case count == 0 && attribute != position:
		return absent, nil
	case -index > count:
		return 0, fmt.Errorf("%s index %d is out of range: %d come before this line", attributeNames[attribute], index, count)
	}
	return uint32(count + index), nil
}

func (r *reader) count(attribute int) int {
	return [attributes]int{r.positions.Len(), r.uvs.Len(), r.normals.Len()}[attribute]
}

func (r *reader) checkReferences() error {
	for a, highest := range r.highest {
		switch count := r.count(a); {
		case highest.index <= int64(count):
		case count == 0 && a != position:
			// Some writers print v/vt/vn whatever the mesh has.
			r.file.Warnf("line %d: %s indices are ignored, as the file has no %[2]ss", highest.line, attributeNames[a])
			for _, g := range r.groups {
				g.triangles[a] = geometry.Pile[uint32]{}
			}
		default:
			return fmt.Errorf("line %d: %s index %d is out of range: the file has %d", highest.line, attributeNames[a], highest.index, count)
		}
	}
	return nil
}

func padded(indices []uint32, length int) []uint32 {
	for len(indices) < length {
		indices = append(indices, absent)
	}
	return indices
}

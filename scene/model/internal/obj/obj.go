// Package obj reads Wavefront OBJ files and their MTL material libraries.
package obj

import (
	"bytes"
	"fmt"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

type reader struct {
	*text.Scanner
	file *source.File

	positions geometry.Pile[mgl64.Vec3]
	colors    geometry.Pile[mgl32.Vec3] // empty until a vertex has one
	uvs       geometry.Pile[mgl32.Vec2]
	normals   geometry.Pile[mgl32.Vec3]
	highest   [attributes]reference

	libraries []string
	groups    []*group // in the order of their first use
	byName    map[string]*group
	current   *group
	sawFace   bool

	corners [attributes][]uint32 // of the element being read
	joined  []byte               // a statement that spans lines

	lines, freeForms, slivers, unknown tally
	firstUnknown                       string
}

// A tally counts statements that are skipped.
type tally struct{ count, firstLine int }

func (t *tally) add(line int) {
	t.count++
	if t.count == 1 {
		t.firstLine = line
	}
}

// Read reads a file, and adds the images that it needs to textures.
func Read(file *source.File, textures *texture.Set) (*geometry.Model, error) {
	r := &reader{Scanner: text.NewScanner(file), file: file, byName: map[string]*group{}}
	r.useMaterial("")
	for r.Scan() {
		if err := r.statement(); err != nil {
			return nil, r.Locate(err)
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if err := r.checkReferences(); err != nil {
		return nil, err
	}
	r.warnOfSkipped()
	return r.build(textures)
}

func (r *reader) statement() error {
	if r.Rest[0] == '#' {
		return nil
	}
	if line := text.TrimRight(r.Rest); line[len(line)-1] == '\\' {
		if err := r.joinLines(); err != nil {
			return err
		}
	}
	switch keyword := r.Keyword(); string(keyword) {
	case "v":
		return r.readPosition()
	case "vt":
		return r.readUV()
	case "vn":
		return r.readNormal()
	case "f", "fo":
		return r.readFace()
	case "p":
		return r.readPoints()
	case "l":
		r.lines.add(r.Line)
	case "curv", "curv2", "surf":
		r.freeForms.add(r.Line)
	case "usemtl":
		r.useMaterial(materialName(r.Remainder()))
	case "mtllib":
		r.libraries = append(r.libraries, r.Remainder())
	case "", "g", "o", "s", "mg", "lod", "bevel", "c_interp", "d_interp", "usemap", "maplib", "shadow_obj", "trace_obj",
		"vp", "cstype", "deg", "bmat", "step", "parm", "trim", "hole", "scrv", "sp", "end", "con", "ctech", "stech":
		// These group, smooth or describe curves, and move no triangle.
	default:
		return r.skipUnknown(keyword)
	}
	return nil
}

func (r *reader) skipUnknown(keyword []byte) error {
	if keyword[0] == '#' {
		return nil
	}
	// To skip a mangled vertex would shift every index after it.
	if rest := bytes.TrimLeft(keyword[1:], "tn"); keyword[0] == 'v' && len(rest) > 0 && (rest[0] < 'a' || rest[0] > 'z') && rest[0] != '_' {
		return fmt.Errorf("%s is not a vertex: spaces or tabs must part the keyword and the numbers", source.Quote(keyword))
	}
	r.unknown.add(r.Line)
	if r.unknown.count == 1 {
		r.firstUnknown = source.Quote(keyword)
	}
	return nil
}

// joinLines makes the current line and those that continue it into one.
func (r *reader) joinLines() error {
	line := text.TrimRight(r.Rest)
	r.joined = append(r.joined[:0], line...)
	// A name may end in a backslash, as a Windows directory does, and so may a comment.
	keyword := string(r.Keyword())
	named := keyword == "g" || keyword == "o" || keyword == "usemtl" || keyword == "mtllib"
	if named && !text.IsBlank(line[len(line)-2]) || !named && len(withoutComment(line)) < len(line) {
		r.Rest = r.joined
		return nil
	}
	for r.joined[len(r.joined)-1] == '\\' {
		r.joined[len(r.joined)-1] = ' '
		if !r.Scan() {
			break
		}
		r.joined = append(r.joined, text.TrimRight(r.Rest)...)
		if err := limit.Check(len(r.joined), limit.LineBytes, "bytes in a line"); err != nil {
			return err
		}
	}
	r.Rest = r.joined
	return nil
}

// withoutComment is for lines of numbers alone: a name may hold a #, as in "Material #25".
func withoutComment(line []byte) []byte {
	for i := 0; ; i++ {
		next := bytes.IndexByte(line[i:], '#')
		if next < 0 {
			return line
		}
		if i += next; i == 0 || line[i-1] != '.' && line[i-1] != ',' { // 1.#INF is a number
			return line[:i]
		}
	}
}

// numbers reads at least fewest numbers, and as many more as are there and fit.
func (r *reader) numbers(into []float64, fewest int) (n int, err error) {
	r.Rest = withoutComment(r.Rest)
	for ; n < fewest || n < len(into) && r.More(); n++ {
		if into[n], err = r.Float(); err != nil {
			return n, err
		}
	}
	return n, nil
}

// readPosition reads x y z, then a weight, which only curves use, or r g b.
func (r *reader) readPosition() error {
	var v [6]float64
	n, err := r.numbers(v[:], 3)
	if err != nil {
		return err
	}
	if n == len(v) {
		r.colors.PadTo(r.positions.Len(), geometry.NoColor)
		r.colors.Add(vectors.Narrow(mgl64.Vec3(v[3:])))
	}
	r.positions.Add(mgl64.Vec3(v[:3]))
	return limit.Check(r.positions.Len(), limit.Vertices, "vertices")
}

func (r *reader) readUV() error {
	var v [2]float64
	_, err := r.numbers(v[:], 1)
	r.uvs.Add(mgl32.Vec2{float32(v[0]), float32(v[1])})
	return err
}

func (r *reader) readNormal() error {
	var v mgl64.Vec3
	_, err := r.numbers(v[:], 3)
	r.normals.Add(vectors.Narrow(v))
	return err
}

func (r *reader) warnOfSkipped() {
	for _, skipped := range []struct {
		tally
		noun, reason string
	}{
		{r.lines, "line element", "lines are not drawn"},
		{r.freeForms, "free-form element", "curves and surfaces must be exported as polygons"},
		{r.slivers, "face", "a face needs three corners"},
		{r.unknown, "unknown statement", "the first is " + r.firstUnknown},
	} {
		if skipped.count > 0 {
			r.file.Warnf("line %d: skipped %s: %s", skipped.firstLine, source.Count(skipped.count, skipped.noun), skipped.reason)
		}
	}
}

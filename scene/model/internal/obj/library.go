package obj

import (
	"cmp"
	"strings"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// A library holds the definitions in all of a model's MTL files. Whatever is
// wrong with those is a warning, since the geometry can be shown without them.
type library struct {
	model          *source.File
	exact, anyCase map[string]*definition
	uncommented    map[string]*definition // by a name less what may be a comment, in lower case
	read           map[string]bool        // by path
	// incomplete says that a missing material has been explained already.
	incomplete bool
}

func readLibraries(model *source.File, statements []string) *library {
	l := &library{
		model: model, read: map[string]bool{},
		exact: map[string]*definition{}, anyCase: map[string]*definition{}, uncommented: map[string]*definition{},
	}
	for _, statement := range statements {
		for _, name := range l.fileNames(statement) {
			if err := l.readFile(name); err != nil {
				model.Warnf("material library %s is left out: %v", source.Quote(source.UTF8(name)), err)
				l.incomplete = true
			}
		}
	}
	return l
}

// fileNames decides whether spaces part several names, as the format says, or
// belong to one, as most writers assume.
func (l *library) fileNames(statement string) []string {
	statement = existingName(l.model, statement)
	words := strings.Fields(statement)
	if _, err := l.model.Find(unquote(statement)); err != nil || statement == "" {
		for i := range words {
			words[i] = unquote(words[i])
		}
		if len(words) == 0 || strings.HasSuffix(strings.ToLower(words[0]), ".mtl") {
			return words
		}
	}
	return []string{unquote(statement)}
}

func (l *library) readFile(name string) error {
	path, err := l.model.Find(name)
	if err != nil || l.read[path] {
		return err
	}
	l.read[path] = true
	file, err := l.model.OpenSide(path)
	if err != nil {
		return err
	}
	defer file.Close()
	definitions, err := parseMTL(file)
	for _, d := range definitions {
		if l.exact[d.name] == nil {
			l.exact[d.name], l.anyCase[strings.ToLower(d.name)] = d, d
		}
		for _, name := range readings(d.name)[1:] {
			l.uncommented[strings.ToLower(name)] = cmp.Or(l.uncommented[strings.ToLower(name)], d)
		}
	}
	return err
}

// A material also says how its meshes' texture coordinates are to be moved.
type material struct {
	*scene.Material
	textured      bool
	scale, offset mgl32.Vec2
}

// definitionOf takes the longest reading of a name that is defined, or returns nil.
func (l *library) definitionOf(name string) *definition {
	for _, reading := range readings(name) {
		folded := strings.ToLower(reading)
		if d := cmp.Or(l.exact[reading], l.anyCase[folded]); d != nil {
			return d
		}
		// "Material #25" must not pass for "Material #26" with another comment.
		if d := l.uncommented[folded]; d != nil && (!isNumbered(name, reading) || !isNumbered(d.name, reading)) {
			return d
		}
	}
	return nil
}

// find returns the named material, or the zero one, and asks for its textures.
func (l *library) find(name string, textures *texture.Set) material {
	d := l.definitionOf(name)
	if d == nil {
		// Blender writes the last two for faces that have no material.
		if bare := shortestReading(name); !l.incomplete && bare != "" && bare != "(null)" && bare != "None" {
			l.model.Warnf("material %s is not defined", source.Quote(name))
		}
		return material{}
	}

	m := material{Material: &scene.Material{Color: d.color.Vec4(1), AlphaCutoff: scene.DefaultAlphaCutoff, Blend: true}}
	use := texture.Use{Material: m.Material, AlphaMayBeUnused: true}
	var placement textureMap // the colour's, if there are two
	if d.mask.name != "" {
		use.Mask = textures.External(d.file, existingName(d.file, d.mask.name))
		if use.Mask != nil {
			placement, m.AlphaCutoff = d.mask, 0.5
		}
	}
	if d.diffuse.name != "" {
		use.Color = textures.External(d.file, existingName(d.file, d.diffuse.name))
		if use.Color != nil {
			placement = d.diffuse
		}
		// Maya writes a black Kd under every texture.
		if !d.hasColor || d.color == (mgl32.Vec3{}) {
			m.Color = mgl32.Vec4{1, 1, 1, 1}
		}
	}
	if placement.clamp {
		use.Sampling.WrapU, use.Sampling.WrapV = scene.Clamp, scene.Clamp
	}
	textures.Use(use)
	m.textured, m.scale, m.offset = placement.name != "", placement.scale, placement.offset
	return m
}

// materialName makes a name the same in the OBJ and the MTL file, though they
// differ in encoding or blanks.
func materialName(raw string) string {
	return unquote(strings.Join(strings.Fields(source.UTF8(raw)), " "))
}

func unquote(name string) string {
	if len(name) > 2 && name[0] == '"' && strings.IndexByte(name[1:], '"') == len(name)-2 {
		return name[1 : len(name)-1]
	}
	return name
}

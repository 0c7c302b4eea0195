package shaderfile

import (
	"fmt"
	"image"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A surface is what the CPU knows of one pixel.
type surface struct {
	scene.View
	x, y, z float64
	world   mgl64.Vec3
}

// rampNormal is that of the plane through zero which fills the picture.
var (
	rampNormal = mgl64.Vec3{0, 2, 1}.Normalize()
	toSun      = mgl64.Vec3{1, 2, 2}.Normalize()
)

func (s surface) toView(v mgl64.Vec3) mgl64.Vec3 { return s.ViewMatrix(mgl64.Vec3{}).Mat3().Mul3x1(v) }
func (s surface) uv() mgl64.Vec3 {
	return mgl64.Vec3{s.x / float64(s.Width), s.y / float64(s.Height)}
}

// answers pairs each expression that a shader can write with its closed form.
var answers = []struct {
	glsl string
	want func(s surface) mgl64.Vec3
}{
	{"uv, isBackground(uv)", surface.uv},
	{"linearDepth(uv), storedDepth(uv), sceneColor(uv).a", func(s surface) mgl64.Vec3 { return mgl64.Vec3{s.z, s.Stored(s.z), 1} }},
	{"viewPosition(uv)", func(s surface) mgl64.Vec3 { return s.ViewPoint(s.x, s.y, s.z) }},
	{"worldPosition(uv)", func(s surface) mgl64.Vec3 { return s.world }},
	{"viewNormal(uv)", func(s surface) mgl64.Vec3 { return s.toView(rampNormal) }},
	{"worldNormal(uv)", func(surface) mgl64.Vec3 { return rampNormal }},
	{"meshNormal(uv)", func(s surface) mgl64.Vec3 { return s.toView(rampNormal) }},
	{"layerDepth(uv, 0), layerDepth(uv, 1) / camera.far, 0", func(s surface) mgl64.Vec3 { return mgl64.Vec3{s.z, 1, 0} }},
	{"albedo(uv)", func(surface) mgl64.Vec3 { return mgl64.Vec3{0.25, 0.5, 0.75} }},
	{"lightDirectionAt(viewPosition(uv))", func(s surface) mgl64.Vec3 { return s.toView(toSun) }},
	{"targetSize, 0", func(s surface) mgl64.Vec3 { return mgl64.Vec3{float64(s.Width), float64(s.Height)} }},
	{"viewToUV(viewPosition(uv)), 0", surface.uv},
	{"worldToUV(worldPosition(uv)), 0", surface.uv},
	{"resolution, time", func(s surface) mgl64.Vec3 { return mgl64.Vec3{float64(s.Width), float64(s.Height), 1.5} }},
	{"camera.position", func(s surface) mgl64.Vec3 { return s.Eye }},
	{"lightDirection", func(surface) mgl64.Vec3 { return toSun }},
	{"viewLightDirection", func(s surface) mgl64.Vec3 { return s.toView(toSun) }},
	{"aoRadius, camera.near, 0", func(s surface) mgl64.Vec3 { return mgl64.Vec3{0.75, s.Near, 0} }},
	// A point over the ramp is lit and one under it is not, and the map holds the ramp between them.
	{"sunAt(uv, 0.5), sunAt(uv, -0.5), round(heightOverMap(uv, 3.0))", func(surface) mgl64.Vec3 { return mgl64.Vec3{1, 0, 3} }},
}

const shadowHelpers = `
float sunAt(vec2 uv, float height) {
	int cascade = cascadeAt(viewPosition(uv));
	return shadowCompare(shadowCoord(viewPosition(uv) + height * viewLightDirection, cascade), cascade);
}
float heightOverMap(vec2 uv, float height) {
	int cascade = cascadeAt(viewPosition(uv));
	vec4 coord = cascadeMatrix(cascade) * vec4(worldPosition(uv) + height * lightDirection, 1.0);
	return (shadowDepth(coord.xy, cascade) - coord.z) * shadowDepthRange();
}`

func TestFunctionsUnderEveryProjection(t *testing.T) {
	// Each row of the picture asks one question.
	var cases strings.Builder
	for row, answer := range answers {
		fmt.Fprintf(&cases, "case %d: return vec4(%s, 1);\n", row, answer.glsl)
	}
	e := loadText(t, shadowHelpers+"\nvec4 effect(vec2 uv) { switch (thisPixel.y) {\n"+cases.String()+"} return vec4(0); }", Options{})
	r, size := newRenderer(t, "cube"), image.Pt(12, len(answers))
	must(t, r.SetScene(ramp()))
	answered := newReader(t, r, e, "shader", size)
	r.Settings.Time, r.Settings.Light, r.Settings.AO.Radius = 1.5, scene.Given(toSun), scene.Given(0.75)

	pose := scene.Framing{Eye: scene.Given(mgl64.Vec3{1, 3, 4}), Target: scene.Given(mgl64.Vec3{}), Near: scene.Given(1.0)}
	for name, lens := range map[string]scene.Framing{
		"perspective":  {Far: scene.Given(20.0)},
		"infinite":     {Far: scene.Given(math.Inf(1))},
		"orthographic": {Far: scene.Given(20.0), Ortho: scene.Given(4.0)},
		"shifted":      {Far: scene.Given(20.0), Shift: scene.Given(mgl64.Vec2{0.1, -0.1})},
	} {
		for _, reversed := range []bool{false, true} {
			r.Settings.Camera, r.Settings.Depth.ReverseZ = lens.Or(pose), reversed
			got := answered.next()
			for y, answer := range answers {
				for x := range size.X {
					want := answer.want(onRamp(r.Result().Shot.View, float64(x)+0.5, float64(y)+0.5))
					have := mgl64.Vec3{got.At(x, y, 0), got.At(x, y, 1), got.At(x, y, 2)}
					if tolerance := 2e-3 * max(want.Len(), 1); !(have.Sub(want).Len() < tolerance) { // a half float's
						t.Errorf("%s, reversed %v, column %d: %s is %.4f, want %.4f", name, reversed, x, answer.glsl, have, want)
						break
					}
				}
			}
		}
	}
}

func ramp() *scene.Scene {
	mesh := &scene.Mesh{Positions: []mgl32.Vec3{{-9, -4, 8}, {9, -4, 8}, {9, 4, -8}, {-9, 4, -8}}, Indices: []uint32{0, 1, 2, 0, 2, 3}}
	mesh.Material = &scene.Material{Color: mgl32.Vec4{0.25, 0.5, 0.75, 1}}
	return &scene.Scene{Instances: []scene.Instance{{Mesh: mesh, Transform: mgl32.Ident4()}}}
}

func onRamp(view scene.View, x, y float64) surface {
	start := view.Point(x, y, 0)
	z := -start.Dot(rampNormal) / view.Point(x, y, 1).Sub(start).Dot(rampNormal)
	return surface{View: view, x: x, y: y, z: z, world: view.Point(x, y, z)}
}

func TestNoise(t *testing.T) {
	e := loadText(t, "#pragma integer(index, -1, -1, 1)\n"+
		"vec4 effect(vec2 uv) { return vec4(index < 0 ? pixelNoise(uv) : whiteNoise(uv, index).y); }", Options{As: asAO})
	r := newRenderer(t, "cube")
	noise := func(index float64) scene.Map {
		must(t, e.Settings()[0].SetFloats(index))
		return draw(t, r, e, render.Request{Size: image.Pt(64, 64), AO: true}).AO
	}
	ordered, seen := noise(-1), map[float32]bool{}
	for i := range 16 {
		seen[ordered.At(5+i%4, 2+i/4, 0)*16-0.5] = true
	}
	for step := range 16 {
		if !seen[float32(step)] {
			t.Errorf("a 4×4 block of pixelNoise lacks step %d", step)
		}
	}
	// Independent, even pairs fill a 4×4 table evenly: 256 a cell, give or take 16.
	first, second := noise(0), noise(1)
	var table [16]int
	for i := range first.Values {
		table[4*int(first.Values[i]*3.999)+int(second.Values[i]*3.999)]++
	}
	if slices.Min(table[:]) < 192 || slices.Max(table[:]) > 320 {
		t.Errorf("two indices of whiteNoise fall unevenly: %v", table)
	}
}

// The table in the docs is a promise, so the compiler must know each name in it.
func TestDocumentedNamesExist(t *testing.T) {
	page, err := os.ReadFile("../docs/shaders.md")
	must(t, err)
	var uses strings.Builder
	rows := regexp.MustCompile("(?m)^\\| `(float|int|bool|i?vec\\d|mat4)` \\| `([^`]+)`").FindAllStringSubmatch(string(page), -1)
	for _, row := range rows {
		fmt.Fprintf(&uses, "{ %s value = %s; }\n", row[1], row[2])
	}
	if len(rows) < 30 {
		t.Fatalf("found only %d rows: has the table's form changed?", len(rows))
	}
	loadText(t, "vec4 effect(vec2 uv) { vec3 point, coord, rgb; float z, receiver, blocker; int cascade, index, layer;\n"+uses.String()+"return vec4(0); }", Options{})
}

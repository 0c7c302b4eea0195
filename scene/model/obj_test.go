package model

import (
	"image/color"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	objVertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
	objTriangle = objVertices + "f 1 2 3\n"
	objTextured = "mtllib m.mtl\nusemtl m\n" + objVertices + "vt 0 0\nvt 1 0\nvt 0 0.25\nf 1/1 2/2 3/3\n"
)

func TestOBJSyntax(t *testing.T) {
	const all = objVertices + "vt 0 0\nvn 0 0 1\n"
	for name, content := range map[string]string{
		"positions":          all + "f 1 2 3",
		"with UVs":           all + "f 1/1 2/1 3/1",
		"with normals":       all + "f 1//1 2//1 3//1",
		"with both":          all + "f 1/1/1 2/1/1 3/1/1",
		"mixed":              all + "f 1 2/1/ 3/0/1",
		"negative":           all + "f -3/-1/-1 -2/-1/-1 -1/-1/-1\nv 9 9 9",
		"face first":         "f 1 2 3\n" + objVertices,
		"continued":          "v 0 0\\\n0\nv 1 0 0\nv 0 1 0\nf 1 \\ \n2\\\n3",
		"comments":           "# C:\\\nv 0 0 0 # one\\\nv 1 0 0#two\nv 0 1 0\nf 1 2 3# face",
		"backslash in name":  "g C:\\parts\\\n" + objTriangle,
		"weights":            "v 0 0 0 1\nv 1 0 0 2\nv 0 1 0 1\nf 1 2 3",
		"number forms":       "v -0 +0. .0e5\nv 1E0 0 0\nv 0 1.0D+00 0\nf +1 2 3",
		"groups and joining": "o a\ns off\nv 0 0 0\n\ufeffv 1 0 0\ng b\nv 0 1 0\nf 1 2 3\n\x1a",
	} {
		t.Run(name, func(t *testing.T) { wantCorners(t, load(t, "a.obj", content), unitTriangle...) })
	}
}

func TestOBJPolygons(t *testing.T) {
	quad := load(t, "a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0.5\nv 0 1 0\nf 1 2 3 4")
	wantSlice(t, "a bent convex quad", quad.Instances[0].Mesh.Indices, 0, 1, 2, 0, 2, 3)

	// An arrowhead whose notch is its second corner. Each normal repeats its position.
	const arrow = "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nvn 2 3 0\nvn 4 0 0\nvn 2 1 0\nvn 0 0 0\nf 1//4 2//3 3//2 4//1"
	s := load(t, "a.obj", arrow)
	wantArea(t, s, 4)
	wantSlice(t, "normals", s.Instances[0].Mesh.Normals, s.Instances[0].Mesh.Positions...)
}

func TestOBJSharesVerticesThatAgree(t *testing.T) {
	mesh := load(t, "a.obj", objVertices+"vn 0 0 1\nvn 0 0 -1\nf 1//1 2//1 3//1\nf 1//1 3//2 2").Instances[0].Mesh
	wantSlice(t, "indices", mesh.Indices, 0, 1, 2, 0, 3, 4)
	up := mgl32.Vec3{0, 0, 1}
	wantSlice(t, "normals", mesh.Normals, up, up, up, mgl32.Vec3{0, 0, -1}, mgl32.Vec3{})
}

func TestOBJVertexColors(t *testing.T) {
	for _, full := range []string{"1", "255"} {
		content := strings.ReplaceAll("v 0 0 0\nv 1 0 0 F 0 0\nv 0 1 0 0 0 F\nf 1 2 3", "F", full)
		wantSlice(t, "colours", load(t, "a.obj", content).Instances[0].Mesh.Colors, white, red, blue)
	}
}

func TestOBJPoints(t *testing.T) {
	cloud := load(t, "a.obj", objVertices)
	wantEqual(t, "shape", cloud.Instances[0].Mesh.Shape, scene.Points)
	wantCorners(t, cloud, unitTriangle...)
	wantCorners(t, load(t, "a.obj", objVertices+"p 3 2"), point{0, 1, 0}, point{1, 0, 0})
}

func TestOBJWarnings(t *testing.T) {
	for want, content := range map[string]string{
		`line 5: skipped 2 unknown statements: the first is "zap\u202e"`: objTriangle + "zap\u202e 1\nzip 2\n",
		"line 5: skipped 1 line element":                                 objTriangle + "l 1 2 3\n",
		"line 5: skipped 1 free-form element":                            objTriangle + "surf 0 1 0 1 1 2 3\n",
		"line 5: skipped 1 face":                                         objTriangle + "f 1 2\n",
		"dropped 2 triangles with a non-finite corner":                   objTriangle + "v -1.#IND 0 0\nv 1e39 0 0\nf 1 2 4\nf 5 1 2\n",
		`line 2: commas are read as decimal commas, so "1,0" is 1`:       "v 0 0 0\nv 1,0 0,0 0\nv 0 1,00 0\nf 1 2 3\n",
		"line 4: normal indices are ignored":                             objVertices + "f 1//1 2//2 3//3\n",
		`material library "lost.mtl" is left out`:                        "mtllib lost.mtl\nusemtl m\n" + objTriangle,
		`material "m" is not defined`:                                    "usemtl m\n" + objTriangle,
	} {
		t.Run(want, func(t *testing.T) { wantCorners(t, load(t, "a.obj", content, want), unitTriangle...) })
	}
}

func TestOBJRefusals(t *testing.T) {
	refusals{
		"line 4: vertex index 4 is out of range: the file has 3": objVertices + "f 1 2 4\nf 1 2 3\n",
		"line 4: vertex index 4294967297 is out of range":        objVertices + "f 4294967297 2 3\n",
		"line 4: vertex index -4 is out of range":                objVertices + "f 1 2 -4\n",
		"line 4: vertex index 0 is out of range":                 objVertices + "f 0 1 2\n",
		"line 5: normal index 2 is out of range":                 objVertices + "vn 0 0 1\nf 1//2 2//1 3//1\n",
		`line 4: "2.5" is not a corner`:                          objVertices + "f 1 2.5 3\n",
		`line 1: "1x" is not a number`:                           "v 1x 0 0\n",
		`line 1: "1,2,3" is not a number: a comma`:               "v 1,2,3\n",
		"is not a vertex":                                        "v\u00a00 0 0\n" + objTriangle,
		"line 2: the line ends where a number belongs":           "\r\nv 1 2\r\n" + objTriangle,
		"line 4: the file is truncated":                          objVertices + "f 1 2",
		"line 5: the file is truncated":                          objTriangle + "v 1 2",
		"too many corners in a face":                             objVertices + "f" + strings.Repeat(" 1", 100_001),
		"no geometry":                                            objVertices + "l 1 2\n",
	}.check(t, "a.obj")
}

func TestMTLColors(t *testing.T) {
	s := files{
		"a.obj": "mtllib one.mtl two.mtl\n" + objVertices +
			"usemtl Material #1\nf 1 2 3\nusemtl GRÜN\nf 1 2 3\nusemtl Material #1\nf 3 2 1\nusemtl plain\nf 1 2 3",
		"one.mtl": "newmtl Material #1\n\tKd 0.25\nnewmtl plain\nKd spectral a.rfl\n",
		"two.mtl": "NEWMTL gr\xfcn\rKD 0 1 0",
	}.load(t, "a.obj", `one.mtl: line 4: "spectral" is not a number`)
	var colors []mgl32.Vec4
	for _, instance := range s.Instances {
		colors = append(colors, instance.Mesh.Material.Color)
	}
	wantSlice(t, "colours", colors, mgl32.Vec4{0.25, 0.25, 0.25, 1}, mgl32.Vec4{0, 1, 0, 1}, mgl32.Vec4{0.8, 0.8, 0.8, 1})
	wantEqual(t, "corners of the first material", s.Instances[0].Mesh.Corners(), 6)
}

func TestMTLTexture(t *testing.T) {
	mesh := files{
		"a.obj":      objTextured,
		"m.mtl":      "newmtl m\nKd 0 0 0\nmap_Kd -bm 1 -s 2 2 1 -o 0.5 -clamp on 1 Wood.png",
		"1 Wood.png": pngRow(red, green),
	}.load(t, "a.obj").Instances[0].Mesh
	wantTexels(t, mesh.Material, red, green)
	wantEqual(t, "colour", mesh.Material.Color, mgl32.Vec4{1, 1, 1, 1})
	wantEqual(t, "wrap", mesh.Material.Texture.WrapU, scene.Clamp)
	wantSlice(t, "UVs", mesh.UVs, mgl32.Vec2{0.5, 1}, mgl32.Vec2{2.5, 1}, mgl32.Vec2{0.5, 0.5})
}

func TestMTLMask(t *testing.T) {
	clearRed := color.NRGBA{R: 255}
	for maps, want := range map[string][]color.NRGBA{
		"map_Kd red.png\nmap_d grey.png":      {red, clearRed},
		"map_Kd leaf.png\nmap_d leaf.png":     {green, clearRed},
		"map_Kd grey.png\nmap_d grey.png":     {white, black},
		"map_d grey.png":                      {white, {R: 255, G: 255, B: 255}},
		"map_Kd red.png\nmap_d -s 1 leaf.png": {red, clearRed},
	} {
		m := files{
			"a.obj": objTextured, "m.mtl": "newmtl m\n" + maps,
			"red.png": pngRow(red), "grey.png": pngRow(white, black), "leaf.png": pngRow(green, clearRed),
		}.load(t, "a.obj").Instances[0].Mesh.Material
		wantTexels(t, m, want...)
		wantEqual(t, "cutoff", m.AlphaCutoff, 0.5)
	}
}

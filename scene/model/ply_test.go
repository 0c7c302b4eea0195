package model

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	plyXYZ      = "property float x\nproperty float y\nproperty float z\n"
	plyVertex   = "element vertex 3\n" + plyXYZ
	plyFace     = "element face 1\nproperty list uchar int vertex_indices\n"
	plyVertices = "0 0 0\n1 0 0\n0 1 0\n"
)

var (
	triangleFloats = []float32{0, 0, 0, 1, 0, 0, 0, 1, 0}
	plyTriangle    = plyFile("ascii", plyVertex+plyFace, plyVertices+"3 0 1 2\n")
	plyBinary      = plyFile("binary_little_endian", plyVertex+plyFace, little(triangleFloats, uint8(3), []int32{0, 1, 2}))
)

func plyFile(format, elements, body string) string {
	return "ply\nformat " + format + " 1.0\n" + elements + "end_header\n" + body
}

func TestPLYTypesAndOrder(t *testing.T) {
	const elements = "element face 1\nproperty short flags\nproperty list ushort uchar vertex_index\n" +
		"element other 2\nproperty list int double stuff\nelement nothing 5\n" +
		"element vertex 3\nproperty double z\nproperty list uint8 int64 extra\nproperty int16 y\nproperty char x\n"
	values := []any{
		int16(-1), uint16(3), []uint8{2, 1, 0},
		int32(0), int32(1), 0.5,
		0.25, uint8(0), int16(-300), int8(-2),
		1.5, uint8(1), int64(7), int16(0), int8(1),
		0.0, uint8(0), int16(2), int8(0),
	}
	for format, body := range map[string]string{
		"ascii":                "-1 3 2 1 0\n0\n1 0.5\n0.25 0 -300 -2\n1.5 1 7\n0 1\n0 0 2 0",
		"binary_little_endian": pack(binary.LittleEndian, values...),
		"binary_big_endian":    pack(binary.BigEndian, values...),
	} {
		t.Run(format, func(t *testing.T) {
			wantCorners(t, load(t, "a.ply", plyFile(format, elements, body)), point{0, 2, 0}, point{1, 0, 1.5}, point{-2, -300, 0.25})
		})
	}
}

func TestPLYMixesTrianglesAndPolygons(t *testing.T) {
	const elements = "element vertex 4\n" + plyXYZ + "element face 4\nproperty list uchar uint vertex_indices\n"
	arrow, triangle := []float32{0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0}, []uint32{0, 1, 2}
	values := []any{arrow, uint8(3), triangle, uint8(4), []uint32{0, 1, 2, 3}, uint8(3), triangle, uint8(3), triangle}
	wantArea(t, load(t, "a.ply", plyFile("binary_little_endian", elements, little(values...))), 3*2+4)
	wantArea(t, load(t, "a.ply", plyFile("binary_big_endian", elements, pack(binary.BigEndian, values...))), 3*2+4)
}

// The data starts with an LF, which must not be taken for the end of the header.
func TestPLYBinaryAfterEachLineEnd(t *testing.T) {
	header := plyFile("binary_little_endian", "element vertex 1\nproperty uchar x\nproperty uchar y\nproperty uchar z\n", "")
	for _, end := range []string{"\n", "\r\n", "\r"} {
		wantCorners(t, load(t, "a.ply", strings.ReplaceAll(header, "\n", end)+"\n\r\x01"), point{10, 13, 1})
	}
}

func TestPLYStrips(t *testing.T) {
	s := load(t, "a.ply", plyFile("ascii", "element vertex 4\n"+plyXYZ+"element tristrips 1\nproperty list int int vertex_indices\n",
		plyVertices+"1 1 0\n9 0 1 2 3 -1 3 3 2 0\n"))
	wantSlice(t, "indices", s.Instances[0].Mesh.Indices, 0, 1, 2, 2, 1, 3, 2, 3, 0)
}

func TestPLYPointCloud(t *testing.T) {
	for kind, full := range map[string]string{"uchar": "255", "ushort": "65535", "float": "1"} {
		elements := "element vertex 2\n" + plyXYZ + "property float nx\nproperty float ny\nproperty float nz\n" +
			strings.ReplaceAll("property T red\nproperty T green\nproperty T blue\n", "T", kind) + "element face 0\n"
		body := strings.ReplaceAll("0 0 0 0 0 1 F 0 0\n1 2 3 nan 0 0 0 F 0\n", "F", full)
		mesh := load(t, "a.ply", plyFile("ascii", elements, body)).Instances[0].Mesh
		wantEqual(t, "shape", mesh.Shape, scene.Points)
		wantSlice(t, "colours", mesh.Colors, red, green)
		wantSlice(t, "normals", mesh.Normals, mgl32.Vec3{0, 0, 1}, mgl32.Vec3{})
	}
}

var plyPainted = plyFile("ascii", "comment TextureFile skin.png\n"+plyVertex+plyFace+
	"property list uchar float texcoord\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n",
	plyVertices+"3 0 1 2 6 0 0 1 0 0 0.25 0 0 255\n")

func TestPLYFaceAttributes(t *testing.T) {
	mesh := files{"a.ply": plyPainted, "skin.png": pngRow(red)}.load(t, "a.ply").Instances[0].Mesh
	wantTexels(t, mesh.Material, red)
	wantSlice(t, "UVs", mesh.UVs, mgl32.Vec2{0, 1}, mgl32.Vec2{1, 1}, mgl32.Vec2{0, 0.75})
	wantSlice(t, "colours", mesh.Colors, blue, blue, blue)
}

func TestPLYWithSeveralTextures(t *testing.T) {
	content := strings.Replace(plyPainted, "skin.png\n", "skin.png\ncomment TextureFile hair.png\n", 1)
	s := files{"a.ply": content, "skin.png": pngRow(red), "hair.png": pngRow(green)}.
		load(t, "a.ply", `the header names 2 textures, but "skin.png" is used throughout`)
	wantTexels(t, s.Instances[0].Mesh.Material, red)
}

func TestPLYWarnings(t *testing.T) {
	for want, content := range map[string]string{
		`skipped 2 unknown header lines: the first is "made" on line 3`: plyFile("ascii", "Made by hand\nToday\n"+plyVertex+plyFace, plyVertices+"3 0 1 2"),
		"line 13: values beyond those that the header declares":         plyFile("ascii", plyVertex+plyFace, plyVertices+"3 0 1 2 255"),
		"line 14: ignored what follows":                                 plyTriangle + "3 2 1 0\n",
		"ignored 13 bytes after":                                        plyBinary + little(uint8(3), []int32{2, 1, 0}),
		"skipped 1 edge":                                                plyFile("ascii", plyVertex+plyFace+"element edge 1\nproperty int a\n", plyVertices+"3 0 1 2\n0"),
	} {
		t.Run(want, func(t *testing.T) { wantCorners(t, load(t, "a.ply", content, want), unitTriangle...) })
	}
}

func TestPLYRefusals(t *testing.T) {
	ascii := func(elements, body string) string { return plyFile("ascii", elements, body) }
	refusals{
		`line 13: "face" 1 of 1: vertex index 3 is out of range`:      ascii(plyVertex+plyFace, plyVertices+"3 0 1 3\n"),
		"vertex index 0.5 is out of range":                            ascii(plyVertex+plyFace, plyVertices+"3 0.5 1 2\n"),
		`byte 218: "face" 1 of 1: vertex index -1 is out of range`:    plyBinary[:len(plyBinary)-4] + little(int32(-1)),
		`"face" 1 of 1: the file is truncated`:                        plyBinary[:len(plyBinary)-1],
		`line 12: "face" 1 of 1: the file is truncated`:               ascii(plyVertex+plyFace, plyVertices),
		"line 8 has fewer values than the header declares":            ascii(plyVertex, "0 0\n1 0 0\n0 1 0\n"),
		`line 3: the file is truncated: element "vertex" declares 40`: plyFile("binary_big_endian", "element vertex 4000000000\n"+plyXYZ, "12345"),
		"a list declares 2000000000 values":                           ascii(plyVertex+plyFace, plyVertices+"2000000000 0 1 2\n"),
		"-3 is not a length":                                          ascii(plyVertex+plyFace, plyVertices+"-3 0 1 2\n"),
		`line 2: format "binary" is not`:                              plyFile("binary", plyVertex, ""),
		`line 4: "half" is not a type`:                                ascii("element vertex 1\nproperty half x\n", ""),
		`line 3: "-1" is not a count`:                                 ascii("element vertex -1\n", ""),
		"line 3: a property comes before any element":                 ascii(plyXYZ, ""),
		"lacks one of the properties x, y and z":                      ascii("element vertex 1\nproperty float x\n", "0\n"),
		"has no list called vertex_indices":                           ascii(plyVertex+"element face 1\nproperty int a\n", plyVertices+"0\n"),
		`the header has no "end_header"`:                              plyTriangle[:40],
		"saved as UTF-16":                                             utf16(binary.LittleEndian, "\ufeff"+plyFile("binary_big_endian", plyVertex, "")),
		"no geometry":                                                 ascii("element vertex 0\n"+plyXYZ, ""),
	}.check(t, "a.ply")
}

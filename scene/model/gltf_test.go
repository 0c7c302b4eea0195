package model

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/draco"
)

// meshoptTriangle is the unit triangle as meshoptimizer 1.3 encodes it.
const meshoptTriangle = "oAAAATwAAAD//wE8AAAAfn0AAAEMAAAA/wEMAAAAfgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=="

// unitTriangles are ways to write the same triangle.
func unitTriangles() map[string]asset {
	base := triangleAsset()
	bare := base.with("buffers", "").with("bufferViews", "").with("accessors", "")
	indexed := func(indices any) asset {
		return bare.data(`"type":"VEC3","count":3`, []float32{0, 1, 0, 0, 0, 0, 1, 0, 0}).
			data(`"type":"SCALAR","count":3`, indices).primitive(``, `,"indices":1`)
	}
	const sparse = `"sparse":{"count":2,"indices":{"bufferView":1,"componentType":5121},"values":{"bufferView":2}}`
	patched := bare.data(`"type":"VEC3","count":3,`+sparse, []float32{0, 0, 0, 7, 7, 7, 8, 8, 8}).
		view("\x01\x02").view(little(triangleFloats[3:]))
	return map[string]asset{
		"plain":          base,
		"8-bit indices":  indexed([]uint8{1, 2, 0}),
		"16-bit indices": indexed([]uint16{1, 2, 0}),
		"32-bit indices": indexed([]uint32{1, 2, 0}),
		"interleaved": bare.data(`"type":"VEC3","count":3,"byteOffset":4`, []float32{9, 0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0}).
			replace("bufferViews", `}`, `,"byteStride":16}`),
		"normalized": bare.data(`"type":"VEC3","count":3,"normalized":true`, []int8{0, 0, 0, -128, 0, 0, 0, -127, 0}).
			with("nodes", `[{"mesh":0,"scale":[-1,-1,1]}]`),
		"quantized": bare.data(`"type":"VEC3","count":3`, []uint16{0, 0, 0, 512, 0, 0, 0, 512, 0}).
			with("nodes", `[{"mesh":0,"scale":[0.001953125,0.001953125,1]}]`).with("extensionsRequired", `["KHR_mesh_quantization"]`),
		"sparse":            patched,
		"sparse over zeros": patched.replace("accessors", `"bufferView":0,`, ``),
		"meshopt": base.with("extensionsRequired", `["EXT_meshopt_compression"]`).
			with("buffers", `[{"byteLength":36},{"byteLength":67,"uri":"data:;base64,`+meshoptTriangle+`"}]`).
			replace("bufferViews", `}`, `,"extensions":{"EXT_meshopt_compression":{"buffer":1,"byteLength":67,"byteStride":12,"count":3,"mode":"ATTRIBUTES"}}}`),
		"Draco with a fallback": base.primitive(``, `,"extensions":{"KHR_draco_mesh_compression":{"bufferView":9}}`),
		"integers as decimals":  base.replace("accessors", `"count":3`, `"count":3.0`),
		"no default scene":      base.with("scene", "").with("nodes", `[{"mesh":0},{"mesh":0}]`),
		"second scene":          base.with("scene", "1").with("scenes", `[{"nodes":[1]},{"nodes":[0]}]`).push("nodes", `{}`),
		"no scenes":             base.with("scene", "").with("scenes", "").push("nodes", `{"children":[0]}`),
		"no nodes":              base.with("scene", "").with("scenes", "").with("nodes", ""),
		"hidden child":          base.with("nodes", `[{"mesh":0,"children":[1]},{"mesh":0,"extensions":{"KHR_node_visibility":{"visible":false}}}]`),
		"1000 levels":           base.with("nodes", chain(1000, 1)),
	}
}

// chain returns nodes that each have the next as a child so many times, and end in mesh 0.
func chain(levels, times int) string {
	var nodes strings.Builder
	for i := 1; i < levels; i++ {
		fmt.Fprintf(&nodes, `{"children":[%s%d]},`, strings.Repeat(fmt.Sprint(i, ","), times-1), i)
	}
	return "[" + nodes.String() + `{"mesh":0}]`
}

func TestGLTFForms(t *testing.T) {
	for name, a := range unitTriangles() {
		t.Run(name, func(t *testing.T) { wantCorners(t, load(t, "a.gltf", a.String()), unitTriangle...) })
	}
	wantCorners(t, load(t, "a.glb", glbTriangle()), unitTriangle...)
}

func TestGLTFExternalBuffer(t *testing.T) {
	for uri, name := range map[string]string{
		"b%C3%A4r%20a.bin": "bär a.bin",
		"100%.bin":         "100%.bin",
		"a%20b.bin":        "a%20b.bin",
		`data\\A.BIN`:      "data/a.bin",
	} {
		a := triangleAsset().with("buffers", `[{"byteLength":36,"uri":"`+uri+`"}]`)
		wantCorners(t, files{"a.gltf": a.String(), name: little(triangleFloats)}.load(t, "a.gltf"), unitTriangle...)
	}
}

func TestGLTFModes(t *testing.T) {
	square := triangleAsset().with("accessors", "").data(`"type":"VEC3","count":4`, append(slices.Clone(triangleFloats), 1, 1, 0))
	mesh := func(mode string, warnings ...string) *scene.Mesh {
		return load(t, "a.gltf", square.primitive(``, `,"mode":`+mode).String(), warnings...).Instances[0].Mesh
	}
	wantEqual(t, "shape", mesh("0").Shape, scene.Points)
	wantEqual(t, "corners of a list", mesh("4", "incomplete").Corners(), 3)
	wantSlice(t, "strip", mesh("5").Indices, 0, 1, 2, 1, 3, 2)
	wantSlice(t, "fan", mesh("6").Indices, 1, 2, 0, 2, 3, 0)

	withLines := triangleAsset().replace("meshes", `[{"attributes"`, `[{"mode":3,"attributes":{"POSITION":0}},{"attributes"`)
	wantCorners(t, load(t, "a.gltf", withLines.String(), "skipped 1 line primitive"), unitTriangle...)
}

func TestGLTFDraco(t *testing.T) {
	// A red rectangle of 2 by 1, as the draco3d package encodes it.
	const rectangle = "RFJBQ08CAgEBAAAABAIBAgAAAR//ARH/AREC/wAAAAAAAQAJAwAAAAECAgMAAQEAAAAAAAAAAAAAAAAAAABAAACAPwAAAAAAAAAAAACAPwAAAAAAAABAAAAAAAAAAAABAQEAAgMBQAEAAQAAAAAA/wAAAA=="
	a := triangleAsset().
		with("buffers", `[{"byteLength":115,"uri":"data:;base64,`+rectangle+`"}]`).
		with("bufferViews", `[{"buffer":0,"byteLength":115}]`).
		with("accessors", `[{"type":"VEC3","count":4,"componentType":5126},{"type":"VEC3","count":4,"componentType":5121,"normalized":true}]`).
		primitive(`,"COLOR_0":1`, `,"extensions":{"KHR_draco_mesh_compression":{"bufferView":0,"attributes":{"POSITION":0,"COLOR_0":1}}}`)
	if !draco.Available {
		files{"a.gltf": a.String()}.refuse(t, "a.gltf", "this build cannot read Draco")
		return
	}
	s := load(t, "a.gltf", a.String())
	wantArea(t, s, 2)
	wantEqual(t, "bounds", s.Bounds(), scene.Box{Max: point{2, 1, 0}})
	wantSlice(t, "colours", s.Instances[0].Mesh.Colors, red, red, red, red)
	header := func(content string) asset {
		return a.with("buffers", "").with("bufferViews", "").view("DRACO\x02\x02" + content + strings.Repeat("\x00", 32))
	}
	const huge = "\x80\x80\x80\x80\x04" // 2³⁰
	cloud := header("\x00\x00\x00\x00" + little(uint32(1<<30)))
	refusals{
		"declares 1073741824 triangles and 4 vertices": header("\x01\x01\x00\x00\x00\x04" + huge).String(),
		"declares 0 triangles and 1073741824 vertices": cloud.String(),
		"too many vertices":                            cloud.replace("accessors", `"count":4`, `"count":600000000`).String(),
		"buffer view 0: draco":                         a.replace("bufferViews", "115", "40").String(),
		"has no attribute 7":                           a.replace("meshes", `"COLOR_0":1}}`, `"COLOR_0":7}}`).String(),
	}.check(t, "a.gltf")
}

func TestGLTFRefusals(t *testing.T) {
	base, glb := triangleAsset(), glbTriangle()
	buffer := func(uri string) string { return base.with("buffers", `[{"byteLength":36,"uri":"`+uri+`"}]`).String() }
	refusals{
		`the required extension "ACME_mesh_magic" is not supported`: base.with("extensionsRequired", `["ACME_mesh_magic"]`).String(),
		"index 3 is out of range: there are 3 vertices":             base.data(`"type":"SCALAR","count":3`, []uint8{0, 1, 3}).primitive(``, `,"indices":1`).String(),

		`glTF version "1.0" is not supported`:   `{"asset":{"version":"1.0"},"meshes":{"a":{}}}`,
		`glTF version "1" is not supported`:     glb[:4] + "\x01" + glb[5:],
		"a chunk declares 36 bytes and 35":      glb[:len(glb)-1],
		"line 2: the file is truncated":         base.String()[:20],
		"line 2, byte 11 of the JSON":           "{\n\"asset\":x}",
		`"accessors.count" cannot be a JSON`:    base.replace("accessors", `"count":3`, `"count":"3"`).String(),
		"component type 5130 is unknown":        base.replace("accessors", "5126", "5130").String(),
		"mode 9 is unknown":                     base.primitive(``, `,"mode":9`).String(),
		"2 components where 3 belong":           base.replace("accessors", "VEC3", "VEC2").String(),
		"2 elements where 3 belong":             base.data(`"type":"VEC3","count":2`, triangleFloats).primitive(`,"NORMAL":1`, ``).String(),
		"run past the end of their buffer view": base.replace("accessors", `"count":3`, `"count":300000000`).String(),
		"run past the end of buffer 0":          base.replace("bufferViews", "36", "37").String(),
		"stride of 4 bytes is too short":        base.replace("bufferViews", `}`, `,"byteStride":4}`).String(),
		"but has no buffer view":                base.with("accessors", `[{"type":"VEC3","componentType":5126,"count":300000000}]`).String(),
		"truncated at byte 36 of 4000000000":    base.replace("buffers", "36", "4000000000").String(),
		"sparse index 2 is out of range":        unitTriangles()["sparse"].replace("accessors", `"count":3`, `"count":2`).String(),
		`"TRANSLATION": accessor 1: 9000000`:    instancedAsset().replace("accessors", `"count":2`, `"count":9000000`).String(),
		"joint 1 is out of range":               skinnedAsset().replace("skins", "1,2", "1").String(),
		"accessor 0 is out of range":            base.with("accessors", "").String(),
		"mesh 1 is out of range":                base.with("nodes", `[{"mesh":1}]`).String(),
		"child node -1 is out of range":         base.with("nodes", `[{"children":[-1]}]`).String(),
		"the nodes form a cycle":                base.with("nodes", `[{"children":[1]},{"mesh":0,"children":[0]}]`).String(),
		"too many levels of nodes":              base.with("nodes", chain(10_001, 1)).String(),
		"too many triangles and points":         base.with("nodes", chain(100, 2)).String(),
		"too many instances":                    base.with("nodes", chain(26, 2)).String(),
		`"lost.bin": file does not exist`:       buffer("lost.bin"),
		"is a URL":                              buffer("https://models.invalid/a.bin"),
		"is a directory":                        buffer("."),
		"the data URI is damaged":               buffer("data:;base64,!"),
		"no geometry":                           base.with("nodes", `[null]`).String(),
	}.check(t, "a.gltf")
}

package model

import (
	"math"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
)

func TestGLTFNodes(t *testing.T) {
	s := load(t, "a.gltf", triangleAsset().with("nodes", `[
		{"matrix":[-1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,5,1],"mesh":0,"children":[1,2]},
		{"translation":[1,0,0],"rotation":[0,0,0.70710678,0.70710678],"scale":[2,3,1],"mesh":0},
		{"scale":[0,0,0],"mesh":0}]`).String())
	wantCorners(t, s,
		point{0, 0, 5}, point{-1, 0, 5}, point{0, 1, 5},
		point{-1, 0, 5}, point{-1, 2, 5}, point{2, 0, 5},
		point{0, 0, 5}, point{0, 0, 5}, point{0, 0, 5})
	wantEqual(t, "the second instance's mesh", s.Instances[1].Mesh, s.Instances[0].Mesh)
}

func TestGLTFRotationIsNotNormalized(t *testing.T) {
	s := load(t, "a.gltf", triangleAsset().with("nodes", `[{"mesh":0,"rotation":[-0.3,0,0,0.9]}]`).String())
	wantCorners(t, s, point{0, 0, 0}, point{1, 0, 0}, point{0, 0.82, -0.54})
}

func instancedAsset() asset {
	return triangleAsset().
		data(`"type":"VEC3","count":2`, []float32{0, 0, 1, 0, 0, 2}).
		data(`"type":"VEC4","count":2,"normalized":true`, []int16{0, 0, 0, 32767, 0, 0, 32767, 0}).
		with("nodes", `[{"mesh":0,"scale":[2,2,2],"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":1,"ROTATION":2}}}}]`)
}

func TestGLTFPrimitivesKeepOnlyTheirOwnVertices(t *testing.T) {
	s := load(t, "a.gltf", triangleAsset().with("accessors", "").
		data(`"type":"VEC3","count":4`, append([]float32{float32(math.NaN()), 0, 0}, triangleFloats...)).
		data(`"type":"SCALAR","count":3`, []uint8{1, 2, 3}).primitive(``, `,"indices":1`).String())
	wantCorners(t, s, unitTriangle...)
	wantEqual(t, "vertices", len(s.Instances[0].Mesh.Positions), 3)
}

func TestGLTFInstancing(t *testing.T) {
	wantCorners(t, load(t, "a.gltf", instancedAsset().String()),
		point{0, 0, 2}, point{2, 0, 2}, point{0, 2, 2},
		point{0, 0, 4}, point{-2, 0, 4}, point{0, -2, 4})
}

func morphedAsset() asset {
	return triangleAsset().data(`"type":"VEC3","count":3`, []float32{0, 0, 4, 0, 0, 0, 0, 0, 0}).
		primitive(``, `,"targets":[{"POSITION":1}]`).replace("meshes", `{`, `{"weights":[0.5],`).
		with("nodes", `[{"mesh":0,"children":[1]},{"mesh":0,"weights":[0.25]}]`)
}

func TestGLTFMorphTargets(t *testing.T) {
	wantCorners(t, load(t, "a.gltf", morphedAsset().String()),
		point{0, 0, 2}, point{1, 0, 0}, point{0, 1, 0},
		point{0, 0, 1}, point{1, 0, 0}, point{0, 1, 0})
}

// In skinnedAsset, joint 0 lifts by 1 in z, and joint 1 by 1 + 4 - 2.
func skinnedAsset() asset {
	return triangleAsset().
		data(`"type":"VEC4","count":3`, []uint8{0, 9, 9, 9, 1, 0, 0, 0, 0, 1, 0, 0}).
		data(`"type":"VEC4","count":3`, []float32{1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0.5, 0, 0}).
		data(`"type":"MAT4","count":2`, []float32{0: 1, 5: 1, 10: 1, 15: 1, 16: 1, 21: 1, 26: 1, 30: -2, 31: 1}).
		primitive(`,"JOINTS_0":1,"WEIGHTS_0":2`, ``).
		with("skins", `[{"joints":[1,2],"inverseBindMatrices":3}]`).
		with("nodes", `[{"mesh":0,"skin":0,"translation":[9,9,9]},{"translation":[0,0,1],"children":[2]},{"translation":[0,0,4]}]`)
}

func TestGLTFSkin(t *testing.T) {
	wantCorners(t, load(t, "a.gltf", skinnedAsset().String()), point{0, 0, 1}, point{1, 0, 3}, point{0, 1, 2})
}

func TestGLTFSkinTurnsNormals(t *testing.T) {
	a := skinnedAsset().data(`"type":"VEC3","count":3`, slices.Repeat([]float32{3, 2, 0}, 3)).
		replace("meshes", `"POSITION":0`, `"POSITION":0,"NORMAL":4`).
		replace("nodes", `"translation":[0,0,1]`, `"scale":[2,1,1]`)
	// Stretching a surface along x halves its normal's x: (1.5, 2, 0), at unit length.
	wantEqual(t, "normal", load(t, "a.gltf", a.String()).Instances[0].Mesh.Normals[0], [3]float32{0.6, 0.8, 0})
}

func cameraAsset() asset {
	return triangleAsset().with("cameras", `[
		{"name":"top\n","perspective":{"yfov":1.5707963267948966,"znear":0.1}},
		{"orthographic":{"xmag":1,"ymag":2,"znear":0,"zfar":9}},
		{"perspective":{"yfov":0}}]`).with("nodes", `[
		{"mesh":0,"translation":[1e7,0,0],"children":[1,2,3,4]},
		{"camera":0,"translation":[0,0,5],"scale":[3,3,3]},
		{"camera":1,"translation":[0,0,-5],"rotation":[0,1,0,0]},
		{"camera":0},
		{"camera":2}]`)
}

func TestGLTFCameras(t *testing.T) {
	s := load(t, "a.gltf", cameraAsset().String(), "the camera of node 4 is left out")
	if len(s.Cameras) != 3 {
		t.Fatalf("there are %d cameras, want 3", len(s.Cameras))
	}
	target, up := scene.Given(point{1e7, 0, 0}), scene.Given(point{0, 1, 0})
	wantSlice(t, "cameras", s.Cameras[:2],
		scene.NamedFraming{Name: `top\n`, Framing: scene.Framing{
			Eye: scene.Given(point{1e7, 0, 5}), Target: target, Up: up,
			FOV: scene.Given(90.0), Near: scene.Given(0.1), Far: scene.Given(math.Inf(1)),
		}},
		scene.NamedFraming{Name: "camera 2", Framing: scene.Framing{
			Eye: scene.Given(point{1e7, 0, -5}), Target: target, Up: up,
			Ortho: scene.Given(4.0), Near: scene.Given(0.0), Far: scene.Given(9.0),
		}})
	wantEqual(t, "a repeated name", s.Cameras[2].Name, `top\n (3)`)
}

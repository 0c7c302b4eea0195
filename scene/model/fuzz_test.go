package model

import (
	"encoding/binary"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// readBytes loads a model from memory, as if it lay in a directory with no side files.
func readBytes(t *testing.T, name, content string) (*scene.Scene, error) {
	job := &source.Job{Context: t.Context(), Warn: func(message string) { checkPlain(t, message) }}
	path := filepath.Join("testdata", "nowhere", name)
	return Loader{}.read(&source.File{Job: job, Path: path, Size: int64(len(content)), Data: strings.NewReader(content)})
}

// fuzz checks that any content gives an error or a scene that is safe to draw.
func fuzz(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if s, err := readBytes(t, name, content); err == nil {
			checkContract(t, s)
		}
	})
}

func FuzzOBJ(f *testing.F) {
	fuzz(f, "a.obj", objTriangle, objTextured, utf16(binary.BigEndian, objTriangle),
		"v 0 0 0 1 0 0\nv 2 1 0\nv 4,5 0 0\nv 2 3 nan\nv 2 3 0\nvn 0 0 1\nf 1//1 2 \\\n3 -1\nusemtl b\nf 1 2 4\np 1 2\nl 1 2 # end")
}

func FuzzPLY(f *testing.F) {
	fuzz(f, "a.ply", plyTriangle, plyBinary, plyPainted,
		plyFile("binary_big_endian", plyVertex+"element tristrips 1\nproperty list uchar char vertex_index\n",
			pack(binary.BigEndian, triangleFloats, []int8{5, 0, 1, 2, -1, 0})))
}

func FuzzSTL(f *testing.F) {
	fuzz(f, "a.stl", stlTriangle, binarySTL("solid", 2, triangleFloats, triangleFloats))
}

func FuzzGLTF(f *testing.F) { fuzz(f, "a.gltf", gltfSeeds()...) }

func gltfSeeds() []string {
	seeds := []string{glbTriangle()}
	for _, a := range []asset{instancedAsset(), morphedAsset(), skinnedAsset(), cameraAsset(), paintedAsset(texturedMaterial)} {
		seeds = append(seeds, a.String())
	}
	for _, name := range []string{"8-bit indices", "interleaved", "sparse over zeros", "meshopt"} {
		seeds = append(seeds, unitTriangles()[name].String())
	}
	return seeds
}

// Fuzzing bytes mostly breaks the JSON. This keeps it valid, and spoils each number in turn.
func TestGLTFWithEachNumberWrong(t *testing.T) {
	number := regexp.MustCompile(`[:\[,] ?(-?[0-9.]+)`)
	for _, seed := range gltfSeeds() {
		for _, match := range number.FindAllStringSubmatchIndex(seed, -1) {
			for _, wrong := range []string{"-1", "0", "1", "2", "99", "9223372036854775807", "1e38", "1e300", "null"} {
				if s, err := readBytes(t, "a.gltf", seed[:match[2]]+wrong+seed[match[3]:]); err == nil {
					checkContract(t, s)
				}
			}
		}
	}
}

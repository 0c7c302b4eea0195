package model

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	codeunits "unicode/utf16"

	"github.com/depthlookup/depthlookup/internal/terrain"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

func utf16(order binary.ByteOrder, s string) string { return pack(order, codeunits.Encode([]rune(s))) }

func textTriangles() files {
	return files{"a.obj": objTriangle, "a.ply": plyTriangle, "a.stl": stlTriangle, "a.gltf": triangleAsset().String()}
}

func allTriangles() files {
	all := textTriangles()
	all["a.glb"], all["b.ply"], all["b.stl"] = glbTriangle(), plyBinary, binarySTL("", 1, triangleFloats)
	return all
}

func TestTextVariants(t *testing.T) {
	replacing := func(old, replacement string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, replacement) }
	}
	for variant, change := range map[string]func(string) string{
		"CRLF":              replacing("\n", "\r\n"),
		"CR":                replacing("\n", "\r"),
		"tabs":              replacing(" ", "\t "),
		"trailing blanks":   replacing("\n", " \t\n"),
		"blank lines":       replacing("\n", "\n\n \n"),
		"no last newline":   strings.TrimSpace,
		"upper case":        strings.ToUpper,
		"byte-order mark":   func(s string) string { return "\ufeff" + s },
		"UTF-16LE":          func(s string) string { return utf16(binary.LittleEndian, "\ufeff"+s) },
		"UTF-16BE":          func(s string) string { return utf16(binary.BigEndian, "\ufeff"+s) },
		"UTF-16LE, no mark": func(s string) string { return utf16(binary.LittleEndian, s) },
		"UTF-32":            func(s string) string { return little([]rune("\ufeff" + s)) },
	} {
		for name, content := range textTriangles() {
			if variant == "upper case" && name == "a.gltf" {
				continue // that would change its base64
			}
			t.Run(variant+"/"+name, func(t *testing.T) { wantCorners(t, load(t, name, change(content)), unitTriangle...) })
		}
	}
}

func TestContentDecidesTheFormat(t *testing.T) {
	for kind, content := range allTriangles() {
		for _, name := range []string{"Mödel 1.OBJ", "m.Ply", "m.stl", "m.glb", "m"} {
			t.Run(kind+" as "+name, func(t *testing.T) {
				s := load(t, name, content)
				wantCorners(t, s, unitTriangle...)
				wantEqual(t, "name", s.Name, name)
				wantEqual(t, "origin", s.Origin, point{})
			})
		}
	}
}

func TestOtherContentIsNamed(t *testing.T) {
	refusals{
		"the file is empty":    "",
		"a Git LFS pointer":    "version https://git-lfs.github.com/spec/v1\n",
		"a web page":           "\n<!DOCTYPE html>",
		"compressed with gzip": "\x1f\x8b\x08\x00",
		"content is not glTF":  "\x7fELF\x02\x01\x01\x00\x00\x01",
	}.check(t, "a.obj")
}

// Cutting a file anywhere must not yield other geometry than the whole file's.
func TestTruncation(t *testing.T) {
	for name, content := range allTriangles() {
		if name == "a.obj" {
			continue // OBJ has no counts and no end: its first lines are a point cloud
		}
		for length := range len(content) {
			if s, err := readBytes(t, name, content[:length]); err == nil && !slices.Equal(corners(s), unitTriangle) {
				t.Errorf("the first %d bytes of %s gave %v", length, name, corners(s))
			}
		}
	}
}

func TestSurveyKeepsItsDetail(t *testing.T) {
	want := []point{{500000.001, 6200000.002, 0.003}, {500001.001, 6200000.002, 0.003}, {500000.001, 6200001.002, 0.003}}
	each := func(format string) (s string) {
		for _, p := range want {
			s += fmt.Sprintf(format, p[0], p[1], p[2])
		}
		return s
	}
	for name, content := range (files{
		"a.obj":  "v 0 0 0\n" + each("v %f %f %f\n") + "f 2 3 4",
		"a.ply":  plyFile("ascii", plyVertex+plyFace, each("%f %f %f\n")+"3 0 1 2"),
		"b.ply":  plyFile("binary_little_endian", strings.ReplaceAll(plyVertex, "float", "double"), little(want)),
		"a.stl":  "solid\nfacet\n" + each("vertex %f %f %f\n") + "endfacet\nendsolid",
		"a.gltf": triangleAsset().with("nodes", `[{"mesh":0,"translation":[500000.001,6200000.002,0.003]}]`).String(),
	}) {
		t.Run(name, func(t *testing.T) { wantCorners(t, load(t, name, content), want...) })
	}
}

func TestFarFloat32PositionsMoveToTheOrigin(t *testing.T) {
	s := load(t, "a.stl", binarySTL("", 1, []float32{4e6, 0, 0, 4e6 + 1, 0, 0, 4e6, 1, 0}))
	wantCorners(t, s, point{4e6, 0, 0}, point{4e6 + 1, 0, 0}, point{4e6, 1, 0})
	wantEqual(t, "origin", s.Origin, point{4e6 + 0.5, 0.5, 0})
	wantEqual(t, "first position", s.Instances[0].Mesh.Positions[0], [3]float32{-0.5, -0.5, 0})
}

func TestSideFileSpellings(t *testing.T) {
	for reference, path := range map[string]string{
		`Maps\Skin.PNG`:            "model/maps/skin.png",
		`..\maps\skin.png`:         "maps/skin.png",
		`C:\Users\me\skin.png`:     "model/skin.png",
		`D:\work\maps\skin.png`:    "model/maps/skin.png",
		`"my skin.png"`:            "model/my skin.png",
		"gr\xfcn.png":              "model/grün.png",
		"gru\u0308n.png":           "model/grün.png",
		"file:///gone/me/skin.png": "model/skin.png",
	} {
		t.Run(reference, func(t *testing.T) {
			s := files{"model/a.obj": objTextured, "model/m.mtl": "newmtl m\nmap_Kd " + reference, path: pngRow(red)}.load(t, "model/a.obj")
			wantTexels(t, s.Instances[0].Mesh.Material, red)
		})
	}
}

func TestTexturePastTheLimit(t *testing.T) {
	model := func(width int) files {
		return files{"a.obj": objTextured, "m.mtl": "newmtl m\nmap_Kd t.png", "t.png": pngRow(make([]color.NRGBA, width)...)}
	}
	wantEqual(t, "width", model(16384).load(t, "a.obj").Instances[0].Mesh.Material.Texture.Image.Rect.Dx(), 16384)
	model(16385).refuse(t, "a.obj", `texture "t.png": 16385x1 is too many pixels a side: the limit is 16384`)
}

func TestOpenedAndSkipTextures(t *testing.T) {
	dir := files{"a.obj": objTextured, "m.mtl": "newmtl m\nmap_Kd t.png", "t.png": pngRow(red)}.write(t)
	for skip, want := range map[bool][]string{false: {"a.obj", "m.mtl", "t.png"}, true: {"a.obj", "m.mtl"}} {
		var opened []string
		loader := Loader{SkipTextures: skip, Opened: func(path string) { opened = append(opened, filepath.Base(path)) }}
		s, err := loader.Load(t.Context(), filepath.Join(dir, "a.obj"))
		if err != nil {
			t.Fatal(err)
		}
		wantSlice(t, "opened", opened, want...)
		wantEqual(t, "no texture", s.Instances[0].Mesh.Material.Texture == nil, skip)
	}
}

func TestWarningsAreCapped(t *testing.T) {
	content := objVertices
	for i := range 100 {
		content += fmt.Sprintf("usemtl m%d\nf 1 2 3\n", i)
	}
	load(t, "a.obj", content, append(slices.Repeat([]string{"is not defined"}, 25), "further warnings are not shown")...)
}

func TestLineLimit(t *testing.T) {
	_, err := readBytes(t, "a.obj", objTriangle+strings.Repeat("#", limit.LineBytes+1))
	if err == nil || !strings.HasPrefix(err.Error(), "line 5: too many bytes in a line") {
		t.Errorf("error is %v", err)
	}
}

func TestMissingFile(t *testing.T) {
	_, err := Load(filepath.Join(t.TempDir(), "lost\x1b.obj"))
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), `lost\x1b.obj: `) {
		t.Errorf("error is %q", err)
	}
}

func writeTerrain(t testing.TB, extension string, triangles int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "terrain"+extension)
	file, err := os.Create(path)
	if err == nil {
		err = errors.Join(terrain.Formats[extension](terrain.New(triangles), file), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// These files are many times the size of the readers' buffers.
func TestLargeFiles(t *testing.T) {
	const triangles = 50_001
	reference, err := Load(writeTerrain(t, ".stl", triangles))
	if err != nil {
		t.Fatal(err)
	}
	for extension := range terrain.Formats {
		t.Run(extension, func(t *testing.T) {
			path := writeTerrain(t, extension, triangles)
			var progress []float64
			s, err := Loader{Progress: func(f float64) { progress = append(progress, f) }}.Load(t.Context(), path)
			if err != nil {
				t.Fatal(err)
			}
			count, _ := s.Counts()
			wantEqual(t, "triangles", count, triangles)
			if !slices.EqualFunc(corners(s), corners(reference), func(a, b point) bool { return a.Sub(b).Len() < 1e-5 }) {
				t.Error("the corners differ from those of the STL")
			}
			if len(progress) < 4 || !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
				t.Errorf("progress is %v, want several steps up to 1", progress)
			}

			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			s, err = Loader{Progress: func(float64) { cancel() }}.Load(ctx, path)
			if s != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("a cancelled load gave the error %v", err)
			}
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, extension := range []string{".obj", ".ply", ".stl"} {
		b.Run(extension[1:], func(b *testing.B) {
			const triangles = 200_000
			path := writeTerrain(b, extension, triangles)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Load(path); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*triangles), "ns/triangle")
		})
	}
}

package model

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
)

// files holds contents by slash-separated path.
type files map[string]string

// write puts the files in a new directory, and returns that.
func (f files) write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// load reads the named file, which must give one warning holding each of wantWarnings.
func (f files) load(t *testing.T, name string, wantWarnings ...string) *scene.Scene {
	t.Helper()
	dir := f.write(t)
	var warnings []string
	s, err := Loader{Warn: func(w string) { warnings = append(warnings, w) }}.Load(t.Context(), filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	matches := func(got, want string) bool { return strings.HasPrefix(got, dir) && strings.Contains(got, want) }
	if !slices.EqualFunc(warnings, wantWarnings, matches) {
		t.Errorf("warnings are %q, want %q", warnings, wantWarnings)
	}
	checkContract(t, s)
	return s
}

// refuse checks that the named file gives an error that starts with its path and holds want.
func (f files) refuse(t *testing.T, name, want string) {
	t.Helper()
	path := filepath.Join(f.write(t), name)
	_, err := Load(path)
	if err == nil {
		t.Fatalf("the file loaded; want an error with %q", want)
	}
	if cause, named := strings.CutPrefix(err.Error(), path+": "); !named || !strings.Contains(cause, want) {
		t.Errorf("error is %q, want the path and then %q", err, want)
	}
	checkPlain(t, err.Error())
}

func load(t *testing.T, name, content string, wantWarnings ...string) *scene.Scene {
	t.Helper()
	return files{name: content}.load(t, name, wantWarnings...)
}

// refusals are contents, by what their errors must say.
type refusals map[string]string

func (r refusals) check(t *testing.T, name string) {
	for want, content := range r {
		t.Run(want, func(t *testing.T) { files{name: content}.refuse(t, name, want) })
	}
}

func checkPlain(t *testing.T, message string) {
	t.Helper()
	if plain.Text(message) != message {
		t.Errorf("%q is not one line of plain text", message)
	}
}

// checkContract checks what the package promises of every scene.
func checkContract(t *testing.T, s *scene.Scene) {
	t.Helper()
	if len(s.Instances) == 0 {
		t.Fatal("the scene is empty")
	}
	checked := map[*scene.Mesh]bool{}
	for _, instance := range s.Instances {
		m := instance.Mesh
		checkFinite(t, instance.Transform[:])
		if checked[m] {
			continue
		}
		checked[m] = true
		if m.Corners() == 0 || m.Shape == scene.Triangles && m.Corners()%3 != 0 {
			t.Fatalf("a mesh has %d corners", m.Corners())
		}
		for _, length := range []int{len(m.Normals), len(m.UVs), len(m.Colors)} {
			if length != 0 && length != len(m.Positions) {
				t.Fatalf("an attribute has %d values for %d positions", length, len(m.Positions))
			}
		}
		if m.Indices != nil && int(slices.Max(m.Indices)) >= len(m.Positions) {
			t.Fatalf("index %d is beyond %d positions", slices.Max(m.Indices), len(m.Positions))
		}
		for _, v := range slices.Concat(m.Positions, m.Normals) {
			checkFinite(t, v[:])
		}
		for _, uv := range m.UVs {
			checkFinite(t, uv[:])
		}
	}
}

func checkFinite(t *testing.T, values []float32) {
	for _, v := range values {
		if math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
			t.Fatalf("%v is not finite", values)
		}
	}
}

type point = mgl64.Vec3

// unitTriangle is what most of the tests' files hold.
var unitTriangle = []point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}

// corners returns every corner that is drawn, in model space.
func corners(s *scene.Scene) (all []point) {
	for _, instance := range s.Instances {
		transform := vectors.WidenMatrix(instance.Transform)
		for _, p := range atCorners(instance.Mesh, instance.Mesh.Positions) {
			all = append(all, mgl64.TransformCoordinate(vectors.Widen(p), transform).Add(s.Origin))
		}
	}
	return all
}

func atCorners[T any](m *scene.Mesh, values []T) []T {
	if m.Indices == nil {
		return values
	}
	return geometry.Gather(values, m.Indices)
}

func wantCorners(t *testing.T, s *scene.Scene, want ...point) {
	t.Helper()
	if got := corners(s); !slices.EqualFunc(got, want, func(a, b point) bool { return a.Sub(b).Len() < 1e-6 }) {
		t.Errorf("corners are %v, want %v", got, want)
	}
}

// wantArea checks the sum of the triangles' areas, which overlaps would raise.
func wantArea(t *testing.T, s *scene.Scene, want float64) {
	t.Helper()
	var area float64
	for c := range slices.Chunk(corners(s), 3) {
		area += c[1].Sub(c[0]).Cross(c[2].Sub(c[0])).Len() / 2
	}
	if math.Abs(area-want) > 1e-6 {
		t.Errorf("area is %g, want %g", area, want)
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func wantSlice[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// pack encodes numbers and slices of them.
func pack(order binary.ByteOrder, values ...any) string {
	var out bytes.Buffer
	for _, v := range values {
		if err := binary.Write(&out, order, v); err != nil {
			panic(err)
		}
	}
	return out.String()
}

func little(values ...any) string { return pack(binary.LittleEndian, values...) }

var (
	red   = color.NRGBA{R: 255, A: 255}
	green = color.NRGBA{G: 255, A: 255}
	blue  = color.NRGBA{B: 255, A: 255}
	white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	black = color.NRGBA{A: 255}
)

// pngRow encodes an image one pixel high.
func pngRow(pixels ...color.NRGBA) string {
	img := image.NewNRGBA(image.Rect(0, 0, len(pixels), 1))
	for x, c := range pixels {
		img.SetNRGBA(x, 0, c)
	}
	var out bytes.Buffer
	if err := png.Encode(&out, img); err != nil {
		panic(err)
	}
	return out.String()
}

func wantTexels(t *testing.T, m *scene.Material, want ...color.NRGBA) {
	t.Helper()
	if m == nil || m.Texture == nil {
		t.Fatal("there is no texture")
	}
	var got []color.NRGBA
	for x := range m.Texture.Image.Rect.Dx() {
		got = append(got, m.Texture.Image.NRGBAAt(x, 0))
	}
	wantSlice(t, "texels", got, want...)
}

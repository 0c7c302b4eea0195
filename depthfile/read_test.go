package depthfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

func wantValues(t *testing.T, path string, width, height int, tolerance float64, want func(x, y int) float64) {
	t.Helper()
	m, err := Read(path, "")
	if err != nil || m.Width != width || m.Height != height || !Matches(path) {
		t.Errorf("%s: got %+v, %v; want a %d×%d image", filepath.Base(path), m, err, width, height)
		return
	}
	for i := range width * height {
		if x, y := i%width, i/width; !(math.Abs(m.At(x, y)-want(x, y)) <= tolerance) {
			t.Errorf("%s (%s): pixel %d,%d is %v, want %v", filepath.Base(path), m.Encoding, x, y, m.At(x, y), want(x, y))
			return
		}
	}
}

func TestFilesFromOIIO(t *testing.T) {
	for _, path := range fixtures(t, "terrain-*") {
		wantValues(t, path, terrainWidth, terrainHeight, 0, terrain)
	}
	for _, path := range fixtures(t, "wide-*") { // oiiotool widens 16 bits to 32 by way of a float
		wantValues(t, path, terrainWidth, terrainHeight, 8, func(x, y int) float64 { return 65537 * terrain(x, y) })
	}
	wantValues(t, fixture(t, "noise-piz.exr"), noise.Width, noise.Height, 0, func(x, y int) float64 { return float64(noise.At(x, y, 0)) })
}

// A reader that is never given a variant proves nothing about it.
func TestOIIOWroteEachVariant(t *testing.T) {
	for name, want := range map[string]string{
		"terrain-tiles-half-piz.exr":      "OpenEXR, float16, PIZ tiles",
		"terrain-lines-float-rle.exr":     "OpenEXR, float32, RLE scan lines",
		"wide-lines-zips.exr":             "OpenEXR, uint32, ZIPS scan lines",
		"noise-piz.exr":                   "OpenEXR, float32, PIZ scan lines",
		"terrain-tiles-float-lzw-3.tif":   "TIFF, float32, LZW tiles",
		"terrain-lines-uint16-zip-2.tif":  "TIFF, uint16, Deflate strips",
		"terrain-lines-uint16-none-1.tif": "TIFF, uint16, uncompressed strips",
		"terrain-rgb.png":                 "PNG, uint16, equal R, G and B",
	} {
		if m, err := Read(fixture(t, name), ""); err != nil || m.Encoding != want {
			t.Errorf("%s: got %+v, %v; want %s", name, m, err, want)
		}
	}
	if info, err := os.Stat(fixture(t, "noise-piz.exr")); err != nil || info.Size() >= int64(4*len(noise.Values)) {
		t.Errorf("the noise was stored uncompressed: %v", err)
	}
}

func TestFilesFromNumPy(t *testing.T) {
	for _, path := range fixtures(t, "ramp-*") {
		wantValues(t, path, 7, 5, 0, func(x, y int) float64 { return float64(1 + 7*y + x) })
	}
}

func TestChoosingAChannel(t *testing.T) {
	for _, c := range []struct {
		file, ask, channel string
		first              float64
	}{
		{"terrain-blender.exr", "", "View.Depth.Z", 100},
		{"terrain-blender.exr", "View.Mist", "View.Mist.Z", 2},
		{"terrain-blender.exr", "View.Normal.X", "View.Normal.X", 3},
		{"terrain-views.exr", "right", "right.Z", 5},
		{"terrain-parts.exr", "", "left.Z", 100},
		{"terrain-parts.exr", "right", "right.Z", 5},
		{"terrain-parts.exr", "2", "right.Z", 5},
		{"terrain-parts.exr", "G", "beauty.G", 2},
		{"two.npz", "right", "right", 101},
	} {
		if m, err := Read(fixture(t, c.file), c.ask); err != nil || m.Channel != c.channel || m.At(0, 0) != c.first {
			t.Errorf("%s, asked for %q: got %+v, %v; want %s", c.file, c.ask, m, err, c.channel)
		}
	}
}

func temporary(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func wantRefusal(t *testing.T, path, channel, want string) {
	t.Helper()
	_, err := Read(path, channel)
	if err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("%s: got %v, want one line with %q", filepath.Base(path), err, want)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for name, want := range map[string]string{
		"color.png": "colour-mapped", "color.tif": "colour-mapped", "color-planes.tif": "colour-mapped",
		"unnamed.exr": "one of u, w", "two.npz": "one of left, right",
		"pickled.npy": "pickled", "batch.npy": "(2, 5, 7)", "complex.npy": "c8",
		"rgba.dds": "32-bit colour", "dxt.dds": "DXT5", "normal-map.bin": "normal map",
		"missing.png": "no such file", "": "is a directory",
	} {
		wantRefusal(t, fixture(t, name), "", want)
	}
	wantRefusal(t, fixture(t, "terrain-views.exr"), "middle", "left.Z, right.Z")
	palette := image.NewPaletted(image.Rect(0, 0, 2, 2), color.Palette{color.RGBA{48, 18, 59, 255}})
	wantRefusal(t, temporary(t, "turbo.png", encodeToPNG(palette)), "", "colour-mapped")
	wantRefusal(t, temporary(t, "a.pfm", []byte("Pf\n1 1\n-1\n"+strings.Repeat("four", 3))), "", "8 more bytes")
	wantRefusal(t, temporary(t, "a.exr", nil), "", "empty")
}

func TestTheSuggestedCommandConverts(t *testing.T) {
	for name, cause := range map[string]string{"deep.exr": "deep", "pxr24.exr": "PXR24", "packbits.tif": "PackBits"} {
		path := temporary(t, "it's a "+name, contents(t, fixture(t, name)))
		_, err := Read(path, "")
		if err == nil || !strings.Contains(strings.TrimPrefix(err.Error(), path), cause) {
			t.Fatalf("%s: got %v", name, err)
		}
		_, command, _ := strings.Cut(err.Error(), "convert it with ")
		if out, err := exec.CommandContext(t.Context(), "sh", "-c", command).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, out)
		}
		wantValues(t, strings.TrimSuffix(path, filepath.Ext(name))+"-converted"+filepath.Ext(name), terrainWidth, terrainHeight, 0, terrain)
	}
}

func decodeBytes(data []byte) (*raster.Raster, error) {
	return decode(raster.File{SectionReader: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}, "")
}

// samples has one small file for each path through the readers.
var samples = []string{
	"terrain-grey.png", "terrain-lines-half-zip.exr", "terrain-tiles-half-piz.exr", "terrain-lines-half-rle.exr", "terrain-views.exr",
	"terrain-tiles-float-lzw-3.tif", "terrain-lines-uint16-zip-2.tif", "terrain-big.tif",
	"ramp-f2-big-fortran.npy", "ramp-named.npz", "ramp-big.pfm", "ramp-dxgi45.dds", "ramp-zbuffer.dds", "ramp-a.jpg.geometric.bin",
}

func TestACutFileIsNeverMisread(t *testing.T) {
	for _, name := range samples {
		data := contents(t, fixture(t, name))
		whole, _ := decodeBytes(data)
		for length := 0; length < len(data); length += 1 + length/40 {
			r, err := decodeBytes(data[:length])
			for i := 0; err == nil && i < r.Width*r.Height; i++ { // only what is never read may be missing
				if r.At(i) != whole.At(i) {
					t.Fatalf("%s cut to %d bytes was misread", name, length)
				}
			}
		}
	}
}

func TestAHeaderCannotClaimMuchMemory(t *testing.T) {
	patch := func(name string, at func(data []byte) int, order binary.ByteOrder, sizes ...uint32) []byte {
		data := contents(t, fixture(t, name))
		_, _ = binary.Encode(data[at(data):], order, sizes)
		return data
	}
	window := func(data []byte) int { return bytes.Index(data, []byte("dataWindow")) + len("dataWindow box2i size") }
	for side, want := range map[uint32]string{16384: "cut short", 16385: "limit is 16384"} {
		size := strings.Repeat(" 16384", 2)
		if side > 16384 {
			size = strings.Repeat(" 16385", 2)
		}
		for name, data := range map[string][]byte{
			"a.png": patch("terrain-grey.png", func([]byte) int { return 16 }, binary.BigEndian, side, side),
			"a.dds": patch("ramp-dxgi45.dds", func([]byte) int { return 12 }, binary.LittleEndian, side, side),
			"a.exr": patch("terrain-lines-half-zip.exr", window, binary.LittleEndian, 0, 0, side-1, side-1),
			"a.npy": bytes.Replace(contents(t, fixture(t, "ramp-f4-little.npy")), []byte("(5, 7), }        "), []byte("("+size[1:6]+","+size[6:]+"), }"), 1),
			"a.pfm": []byte("Pf" + size + " -1\n"),
			"a.bin": []byte(strings.ReplaceAll(size[1:], " ", "&") + "&1&"),
		} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			wantRefusal(t, temporary(t, name, data), "", want)
			runtime.ReadMemStats(&after)
			if after.TotalAlloc-before.TotalAlloc > 1<<20 {
				t.Errorf("%s: refusing it took %d bytes", name, after.TotalAlloc-before.TotalAlloc)
			}
		}
	}
}

func TestAChunkCannotExpandPastItsHeader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.exr")
	if _, err := (Writer{}).Write(path, row(make([]float32, 1000)...), 0); err != nil {
		t.Fatal(err)
	}
	var bomb bytes.Buffer
	w := zlib.NewWriter(&bomb)
	if _, err := w.Write(make([]byte, 1<<20)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	data := contents(t, path)
	data = bytes.Replace(data[:len(data)-4004], []byte("compression\x00\x01\x00\x00\x00\x00"), []byte("compression\x00\x01\x00\x00\x00\x02"), 1)
	wantRefusal(t, temporary(t, "b.exr", slices.Concat(appendInts(data, bomb.Len()), bomb.Bytes())), "", "expands past")
}

func TestContentDecides(t *testing.T) {
	stl := append([]byte("DDS model"), make([]byte, 84-9)...)
	for name, c := range map[string]struct {
		data []byte
		want bool
	}{
		"depth.obj": {contents(t, fixture(t, "terrain-grey.png")), true},
		"empty.exr": {nil, true},
		"model.png": {[]byte("v 0 0 0\nv 1 0 0\n"), false},
		"model.stl": {stl, false},
		"model.3mf": {[]byte("PK\x03\x04" + strings.Repeat("\x00", 40)), false},
	} {
		if got := Matches(temporary(t, name, c.data)); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

// fuzz checks that no change to a format's samples makes its reader panic, or return a raster with values missing.
func fuzz(f *testing.F, extensions ...string) {
	for _, name := range append(samples, "terrain-parts.exr", "terrain-planes.tif") {
		if slices.Contains(extensions, filepath.Ext(name)) {
			f.Add(contents(f, fixture(f, name)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decodeBytes(data)
		if err != nil {
			return
		}
		if raster.CheckSize(int64(r.Width), int64(r.Height)) != nil {
			t.Fatalf("the size is %d×%d", r.Width, r.Height)
		}
		d, err := Loader{}.Convert(&Image{Width: r.Width, Height: r.Height, raster: r})
		if err == nil && slices.ContainsFunc(d.Surface.Z, func(z float32) bool { return !(z >= 0 && z < math.MaxFloat32) }) {
			t.Fatal("a z is negative or not finite")
		}
	})
}

func FuzzPNG(f *testing.F)    { fuzz(f, ".png") }
func FuzzEXR(f *testing.F)    { fuzz(f, ".exr") }
func FuzzTIFF(f *testing.F)   { fuzz(f, ".tif") }
func FuzzNumPy(f *testing.F)  { fuzz(f, ".npy", ".npz") }
func FuzzPFM(f *testing.F)    { fuzz(f, ".pfm") }
func FuzzDDS(f *testing.F)    { fuzz(f, ".dds") }
func FuzzCOLMAP(f *testing.F) { fuzz(f, ".bin") }

package depthfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
)

// run returns the output of a program that the tests cannot do without.
func run(t *testing.T, debianPackage, program string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s failed (it needs the package %s): %v\n%s", program, debianPackage, err, out)
	}
	return string(out)
}

func readWithNumPy(t *testing.T, path string) (shape []int, values []float32) {
	t.Helper()
	const script = `
import json, sys, numpy
a = numpy.load(sys.argv[1], mmap_mode="r")
assert a.dtype == numpy.float32 and a.offset % 64 == 0
print(json.dumps([a.shape, a.ravel().tolist()]))`
	out := run(t, "python3-numpy", "/usr/bin/python3", "-c", script, path)
	if err := json.Unmarshal([]byte(out), &[]any{&shape, &values}); err != nil {
		t.Fatal(err)
	}
	return shape, values
}

// readWithOIIO returns OpenImageIO's account of a file, and its raw samples.
func readWithOIIO(t *testing.T, path string) (header string, samples []float64) {
	t.Helper()
	out := run(t, "openimageio-tools", "oiiotool", "--info", "-v", "--dumpdata", path)
	for line := range strings.Lines(out) {
		if !strings.Contains(line, "Pixel (") {
			header += strings.Join(strings.Fields(line), " ") + "\n"
			continue
		}
		_, pixel, _ := strings.Cut(line, ":")
		pixel, _, _ = strings.Cut(pixel, "(") // integers are repeated as fractions, in brackets
		for field := range strings.FieldsSeq(pixel) {
			sample, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			samples = append(samples, sample)
		}
	}
	return header, samples
}

func readPNG(t *testing.T, path string) image.Image {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func row(values ...float32) scene.Map {
	return scene.Map{Width: len(values), Height: 1, Channels: 1, Values: values}
}

func TestOtherProgramsReadTheSameValuesFromEveryFormat(t *testing.T) {
	for name, c := range map[string]struct {
		kind         scene.MapKind
		shape        []int
		values       []float32
		step, offset float64 // value = code × step + offset
		pngText      string
	}{
		"depth":     {scene.DepthMap, []int{2, 3}, []float32{0, 0.25, 1.2345678, 7, 100.001, 131.07}, 1.0 / 500, 0, `depth_scale: "500"`},
		"distance":  {scene.DistanceMap, []int{3, 1}, []float32{3, 0, 1}, 1.0 / 500, 0, "along the ray"},
		"share":     {scene.FractionMap, []int{2, 2}, []float32{0, 1, 0.5, 0.123}, 1.0 / 65535, 0, "share of light"},
		"direction": {scene.DirectionMap, []int{2, 2, 3}, []float32{0, 0, 0, -1, 0, 0, 0, 0, 1, 0.48, -0.6, 0.64}, 2.0 / 65535, -1, "view space"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			m := scene.Map{Width: c.shape[1], Height: c.shape[0], Channels: c.kind.Channels(), Values: c.values}
			for _, path := range []string{"map.npy", "map.EXR", "map.Png"} {
				if warning, err := (Writer{PNGScale: 500}).Write(path, m, c.kind); warning != "" || err != nil {
					t.Fatalf("%s: %q, %v", path, warning, err)
				}
			}
			if shape, values := readWithNumPy(t, "map.npy"); !slices.Equal(shape, c.shape) || !slices.Equal(values, c.values) {
				t.Errorf("NumPy read %v in shape %v", values, shape)
			}
			size := fmt.Sprintf("%d x %d, %d channel, ", m.Width, m.Height, m.Channels)
			header, floats := readWithOIIO(t, "map.EXR")
			if !strings.Contains(header, size+"float") {
				t.Fatalf("the EXR is %s", header)
			}
			header, codes := readWithOIIO(t, "map.Png")
			if !strings.Contains(header, size+"uint16") || !strings.Contains(header, c.pngText) {
				t.Fatalf("the PNG is %s", header)
			}
			for i, want := range c.values {
				if float32(floats[i]) != want || math.Abs(codes[i]*c.step+c.offset-float64(want)) > 0.501*c.step {
					t.Errorf("%v became %v in the EXR and code %v in the PNG", want, floats[i], codes[i])
				}
			}
		})
	}
}

func TestEXRChannelNamesDepthAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	for kind, want := range map[scene.MapKind]string{scene.DistanceMap: "my.depth", scene.FractionMap: "Y"} {
		if _, err := (Writer{EXRChannel: "my.depth"}).Write("d.exr", row(0.5, 1), kind); err != nil {
			t.Fatal(err)
		}
		if header, values := readWithOIIO(t, "d.exr"); !strings.Contains(header, "channel list: "+want+"\n") || !slices.Equal(values, []float64{0.5, 1}) {
			t.Errorf("want the channel %s, got %v in\n%s", want, values, header)
		}
	}
	for _, name := range []string{"a\x00b", strings.Repeat("z", 32)} {
		if _, err := (Writer{EXRChannel: name}).Write("d.exr", row(1), scene.DepthMap); err == nil {
			t.Errorf("the name %q was accepted", name)
		}
	}
}

func TestScaleAdvice(t *testing.T) {
	for name, c := range map[string]struct {
		depths       scene.Map
		warning, err string
	}{
		"a room":                  {depths: row(0, 1, 2, 3)},
		"the last code":           {depths: row(1, 65.535)},
		"nothing":                 {depths: row(0, 0)},
		"a wall":                  {depths: row(2, 2, 2.000001)},
		"one step too far":        {depths: row(1, 65.536), err: "use --png-scale 100,"},
		"a landscape":             {depths: row(1, 2e6), err: "use --png-scale 0.01,"},
		"a grain":                 {depths: row(0, 0.002, 0.003), warning: "use --png-scale 10000000,"},
		"a very near wall":        {depths: row(0.002, 0.002), warning: "use --png-scale 10000000,"},
		"a coin at arm's length":  {depths: row(0.5, 0.501, 0.503), warning: "use --png-scale 100000,"},
		"a coin across the court": {depths: row(30, 30.001, 30.003), warning: "steps: write .npy or .exr"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			warning, err := (Writer{PNGScale: 1000}).Write("d.png", c.depths, scene.DepthMap)
			if (warning == "") != (c.warning == "") || !strings.Contains(warning, c.warning) {
				t.Errorf("the warning is %q, want %q", warning, c.warning)
			}
			if (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
				t.Errorf("the error is %v, want %q", err, c.err)
			}
			if _, statErr := os.Stat("d.png"); (statErr == nil) != (err == nil) {
				t.Errorf("Write returned %v, and Stat %v", err, statErr)
			}
		})
	}
}

func TestACoveredPixelNeverBecomesBackground(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := (Writer{PNGScale: 1000}).Write("d.png", row(0, 1e-9, 65.535), scene.DepthMap); err != nil {
		t.Fatal(err)
	}
	want := &image.Gray16{Pix: []byte{0, 0, 0, 1, 255, 255}, Stride: 6, Rect: image.Rect(0, 0, 3, 1)}
	if got := readPNG(t, "d.png"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		path  string
		m     scene.Map
		kind  scene.MapKind
		scale float64
		want  string
	}{
		{"d.tiff", row(1), scene.DepthMap, 1, ".npy, .exr or .png"},
		{"d.npy", row(1), scene.DirectionMap, 1, "1×1×3"},
		{"d.exr", row(), scene.DepthMap, 1, "0×1×1"},
		{"d.png", row(1), scene.DepthMap, -1, "--png-scale -1"},
		{"d.png", row(-1), scene.DepthMap, 1, "the depth -1"},
		{"d.png", row(float32(math.Inf(1))), scene.DistanceMap, 1, "the depth +Inf"},
		{"d.png", row(float32(math.NaN())), scene.FractionMap, 1, "NaN"},
	} {
		_, err := (Writer{PNGScale: c.scale}).Write(c.path, c.m, c.kind)
		if err == nil || !strings.Contains(err.Error(), c.path) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s and %q", err, c.path, c.want)
		}
	}
}

func TestWritePicture(t *testing.T) {
	t.Chdir(t.TempDir())
	want := &image.RGBA{Pix: []byte{1, 2, 3, 255, 200, 100, 50, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 2)}
	if err := WritePicture("p.png", want); err != nil {
		t.Fatal(err)
	}
	if got := readPNG(t, "p.png"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

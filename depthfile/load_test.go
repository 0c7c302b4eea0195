package depthfile

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene"
)

// imageOf returns one row of values, as if from a file.
func imageOf(sample raster.Sample, values ...float64) *Image {
	r := raster.New(len(values), 1, sample)
	for i, value := range values {
		r.Set(i, value)
	}
	return &Image{Path: "d", Width: len(values), Height: 1, raster: r}
}

func converted(t *testing.T, l Loader, m *Image) *Depth {
	t.Helper()
	d, err := l.Convert(m)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func is(what string) Settings { return Settings{Is: scene.Given(what)} }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(b) }

func TestValuesBecomeZ(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	planes := scene.Framing{Near: scene.Given(1.0), Far: scene.Given(3.0)}
	endless, ortho := planes, planes
	endless.Far, ortho.Ortho = scene.Given(inf), scene.Given(2.0)
	for name, c := range map[string]struct {
		loader Loader
		image  *Image
		want   []float64
	}{
		"floats":      {Loader{}, imageOf(raster.Float32, 2.5, 0, -1, nan, inf, 1e9, 9e8, 65535), []float64{2.5, 0, 0, 0, 0, 0, 9e8, 65535}},
		"millimetres": {Loader{}, imageOf(raster.Uint16, 1500, 65535, 0), []float64{1.5, 0, 0}},
		"32-bit":      {Loader{}, imageOf(raster.Uint32, 65535), []float64{65535}},
		"TUM":         {Loader{Settings: Settings{Scale: scene.Given(5000.0), Invalid: scene.Given(7.0)}}, imageOf(raster.Uint16, 1500, 7), []float64{0.3, 0}},
		"rounded":     {Loader{Settings: Settings{Invalid: scene.Given(0.1)}}, imageOf(raster.Float32, 0.1, 1), []float64{0, 1}},
		"inverse":     {Loader{Settings: Settings{Is: scene.Given("inverse"), Scale: scene.Given(6.0)}}, imageOf(raster.Float32, 2, 0), []float64{3, 0}},
		"distance": {Loader{Settings: is("distance"), Intrinsics: camerafile.Intrinsics{FX: 4.0 / 3, FY: 1}},
			imageOf(raster.Float32, 5, 5), []float64{5, 4}},
		"stored":   {Loader{Settings: is("stored"), Camera: planes}, imageOf(raster.Float32, 0, 0.75, 1, 1.5, nan), []float64{1, 2, 0, 0, 0}},
		"codes":    {Loader{Settings: is("stored"), Camera: planes}, imageOf(raster.Uint16, 0, 65535/5*3, 65535), []float64{1, 5.0 / 3, 0}},
		"reversed": {Loader{Settings: is("stored"), Camera: endless, ReverseZ: true}, imageOf(raster.Float32, 0, 0.25, 1), []float64{0, 4, 1}},
		"ortho":    {Loader{Settings: is("stored"), Camera: ortho}, imageOf(raster.Float32, 0.25), []float64{1.5}},
	} {
		got := converted(t, c.loader, c.image).Surface.Z
		if !slices.EqualFunc(got, c.want, func(z float32, want float64) bool { return near(float64(z), want) }) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestOurOwnPNGCarriesItsScaleAndKind(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.png")
	if _, err := (Writer{PNGScale: 250}).Write(path, row(0, 2, 200), scene.DistanceMap); err != nil {
		t.Fatal(err)
	}
	d, err := Loader{}.Load(path)
	if err != nil || !slices.Equal(d.Surface.Z, []float32{0, 2, 200}) || !strings.Contains(strings.Join(d.Warnings, ""), "--depth-is distance") {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestRemarks(t *testing.T) {
	stored := Loader{Settings: is("stored"), Camera: scene.Framing{Near: scene.Given(1.0), Far: scene.Given(3.0)}}
	for _, c := range []struct {
		loader Loader
		image  *Image
		want   string
	}{
		{Loader{}, imageOf(raster.Float32, 1, 2), ""},
		{stored, imageOf(raster.Float32, 0.5, 1), ""},
		{Loader{}, imageOf(raster.Uint8, 1, 2), "only 8 bits"},
		{Loader{}, imageOf(raster.Float16, 1, 2, 65504), "--depth-invalid 65504"},
		{Loader{Settings: Settings{Channel: "Z"}}, imageOf(raster.Float32, 1), "plays no part"},
		{Loader{Settings: is("stored")}, imageOf(raster.Float32, 0.5), "give --near and --far"},
		{stored, imageOf(raster.Float32, 0.01, 0), "add --reverse-z"},
		{stored, imageOf(raster.Float32, 0.5, 7), "1 pixels are outside"},
		{Loader{}, imageOf(raster.Float32, 0, 0, math.NaN(), 1e10), "2 are 0, 1 are NaN, 1 are 1e+10"},
		{Loader{}, imageOf(raster.Float32, -1, -2), "from -2 to -1: depth counts up"},
		{stored, imageOf(raster.Float32, 4, 5), "try --depth-is z"},
	} {
		d, err := c.loader.Convert(c.image)
		var got string
		if err != nil {
			got = err.Error()
		} else {
			got = strings.Join(d.Warnings, "\n")
		}
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTheRangeLeavesOutOnlyOutliers(t *testing.T) {
	values := make([]float64, 1001)
	for i := range values {
		values[i] = 2 + float64(i)/1000
	}
	if got := converted(t, Loader{}, imageOf(raster.Float32, values...)).Surface.Range; got != (mgl64.Vec2{2, 3}) {
		t.Errorf("without outliers the range is %v", got)
	}
	s := converted(t, Loader{}, imageOf(raster.Float32, append(values, 0.001, 5e8, 40, 0, -3)...)).Surface
	if s.Range != (mgl64.Vec2{2, 3}) || s.View.Near > 0.001 || s.View.Far < 5e8 {
		t.Errorf("with outliers the range is %v, and the planes are %v and %v", s.Range, s.View.Near, s.View.Far)
	}
}

func TestMedianAgreesWithSorting(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var values []float64
		for _, v := range rapid.SliceOfN(rapid.IntRange(0, 20), 1, 60).Draw(t, "values") {
			values = append(values, float64(v))
		}
		sorted := slices.Sorted(slices.Values(values))
		if got, want := median(values), (sorted[(len(values)-1)/2]+sorted[len(values)/2])/2; got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestDiff(t *testing.T) {
	depth := func(values ...float64) *Depth { return converted(t, Loader{}, imageOf(raster.Float32, values...)) }
	b := depth(1, 2, 4, 0, 9, 9)
	got, err := Diff(depth(1, 3, 3.5, 9, 0, 0), b, AlignNone)
	want := Difference{
		Pixels: 3, OnlyA: 1, OnlyB: 2, Scale: 1, MAE: 0.5, RMSE: math.Sqrt(1.25 / 3), Max: 1,
		AbsRel: 0.625 / 3, SqRel: 0.5625 / 3, Delta1: 2.0 / 3, Delta2: 1, Delta3: 1,
	}
	if err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	if got, _ := Diff(depth(3, 6, 12, 50, 0, 0), b, AlignMedian); !near(got.Scale, 1.0/3) || got.Max > 1e-12 {
		t.Errorf("a multiple, aligned by medians, gave %+v", got)
	}
	if got, _ := Diff(depth(12, 14, 18, 50, 0, 0), b, AlignAffine); !near(got.Scale, 0.5) || !near(got.Shift, -5) || got.Max > 1e-12 {
		t.Errorf("a line, aligned by least squares, gave %+v", got)
	}
	if _, err := Diff(depth(1), b, AlignNone); err == nil || !strings.Contains(err.Error(), "1×1 and d is 6×1") {
		t.Errorf("different sizes gave %v", err)
	}
}

func TestWritePoints(t *testing.T) {
	picture := image.NewNRGBA(image.Rect(0, 0, 4, 2))
	picture.SetNRGBA(3, 1, color.NRGBA{10, 20, 30, 255})
	// The camera looks along +x from far away, and pixel 1 is one focal length to its right.
	seen := converted(t, Loader{Color: picture, Intrinsics: camerafile.Intrinsics{FX: 1, FY: 1}}, imageOf(raster.Float32, 0, 2)).Surface
	seen.View.Eye, seen.View.Target = mgl64.Vec3{5e6, 0.125, 0}, mgl64.Vec3{6e6, 0.125, 0}
	path := filepath.Join(t.TempDir(), "p.ply")
	if err := WritePoints(path, seen); err != nil {
		t.Fatal(err)
	}
	header, body, _ := strings.Cut(string(contents(t, path)), "end_header\n")
	var point struct {
		At    mgl64.Vec3
		Color [3]uint8
	}
	n, err := binary.Decode([]byte(body), binary.LittleEndian, &point)
	if err != nil || n != len(body) || !strings.Contains(header, "vertex 1\nproperty double x") ||
		point.At.Sub(mgl64.Vec3{5e6 + 2, 0.125, 2}).Len() > 1e-8 || point.Color != [3]uint8{10, 20, 30} {
		t.Errorf("got %v, %v after\n%s", point, err, header)
	}
}

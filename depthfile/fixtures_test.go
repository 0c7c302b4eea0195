package depthfile

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
)

// The terrain is odd in both directions, and taller than one PIZ chunk.
const terrainWidth, terrainHeight = 45, 37

// terrain has flat runs, slopes and noise, in whole numbers that a half float holds exactly.
func terrain(x, y int) float64 {
	if x < 12 {
		return float64(100 + y/8)
	}
	return float64(200 + 9*x + 4*y + x*y*y%7)
}

// noise has more than 2¹⁴ different halves of floats in a chunk, so PIZ needs its wider wavelet.
var noise = func() scene.Map {
	m, random := scene.Map{Width: 701, Height: 32, Channels: 1}, rand.New(rand.NewPCG(1, 2))
	for i := range m.Width * m.Height {
		m.Values = append(m.Values, 1+random.Float32()/128*float32(min(i%m.Width/20, 1)))
	}
	return m
}()

var fixtureFolder string

func TestMain(m *testing.M) {
	code := m.Run()
	if fixtureFolder != "" {
		_ = os.RemoveAll(fixtureFolder) // it is under the system's temporary folder
	}
	os.Exit(code)
}

var arraysScript, _ = filepath.Abs("testdata/arrays.py")

// fixture returns the path of a file that NumPy or oiiotool made. Each program runs once.
func fixture(t testing.TB, name string) string {
	t.Helper()
	if err := makeFixtures(); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(fixtureFolder, name)
}

func fixtures(t testing.TB, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(fixture(t, pattern))
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	return paths
}

var makeFixtures = sync.OnceValue(func() (err error) {
	if fixtureFolder, err = os.MkdirTemp("", "depthfile"); err != nil {
		return err
	}
	if err := writeSources(); err != nil {
		return err
	}
	for _, command := range [][]string{{"/usr/bin/python3", arraysScript}, strings.Fields("oiiotool " + conversions())} {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir = fixtureFolder
		if out, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%s failed (the tests need python3-numpy and openimageio-tools): %w\n%.400s", command[0], err, out)
		}
	}
	return nil
})

func writeSources() error {
	floats, codes := scene.Map{Width: terrainWidth, Height: terrainHeight, Channels: 1}, image.NewGray16(image.Rect(0, 0, terrainWidth, terrainHeight))
	for y := range terrainHeight {
		for x := range terrainWidth {
			floats.Values = append(floats.Values, float32(terrain(x, y)))
			codes.SetGray16(x, y, color.Gray16{Y: uint16(terrain(x, y))})
		}
	}
	for name, m := range map[string]scene.Map{"floats.exr": floats, "noise.exr": noise} {
		if _, err := (Writer{}).Write(filepath.Join(fixtureFolder, name), m, scene.DepthMap); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(fixtureFolder, "codes.png"), encodeToPNG(codes), 0o600)
}

func encodeToPNG(img image.Image) []byte {
	var data bytes.Buffer
	_ = png.Encode(&data, img) // a buffer takes any bytes
	return data.Bytes()
}

// conversions returns oiiotool's arguments. Every terrain-* file has the terrain as its depth.
func conversions() string {
	var args strings.Builder
	add := func(format string, values ...any) { fmt.Fprintf(&args, format+" ", values...) }
	layouts := map[string]string{"lines": "--scanline", "tiles": "--tile 16 16"}
	for name, layout := range layouts {
		for _, scheme := range []string{"none", "rle", "zips", "zip", "piz"} {
			for _, sample := range []string{"half", "float"} {
				add("floats.exr --ch A=0.5,Z,zz=7 --origin -5+9 %s -d %s --compression %s -o terrain-%s-%[2]s-%[3]s.exr", layout, sample, scheme, name)
			}
			add("codes.png %s -d uint32 --compression %s -o wide-%s-%[2]s.exr", layout, scheme, name)
		}
		for _, scheme := range []string{"none", "lzw", "zip"} {
			for _, predictor := range []int{1, 2} {
				add("codes.png %s -d uint16 --compression %s --attrib tiff:Predictor %d -o terrain-%s-uint16-%[2]s-%[3]d.tif", layout, scheme, predictor, name)
			}
			for _, predictor := range []int{1, 3} {
				add("floats.exr %s -d float --compression %s --attrib tiff:Predictor %d -o terrain-%s-float-%[2]s-%[3]d.tif", layout, scheme, predictor, name)
			}
		}
	}
	add(`--scanline -d float --compression zip
		noise.exr --compression piz -o noise-piz.exr --compression zip
		floats.exr --attrib tiff:bigtiff 1 -o terrain-big.tif
		floats.exr --ch R=Z,G=Z,B=Z -o terrain-rgb.tif
		floats.exr --ch R=Z,G=Z,B=Z --planarconfig separate -o terrain-planes.tif
		floats.exr --ch R=Z,G=Z,B=1.0 -o color-planes.tif --planarconfig contig -o color.tif
		floats.exr --ch R=Z,G=0.0,B=0.0,A=1.0 -o terrain-red.exr
		floats.exr --ch R=3.0,Y=Z -o terrain-luminance.exr
		floats.exr --ch metres=Z -o terrain-only.exr
		floats.exr --ch View.Combined.R=1.0,View.Denoising_Depth.Z=4.0,View.Depth.Z=Z,View.Mist.Z=2.0,View.Normal.X=3.0,View.Normal.Z=3.0 -o terrain-blender.exr
		floats.exr --ch N.X=3.0,N.Z=3.0,R=1.0,left.Z=Z,right.Z=5.0 -o terrain-views.exr
		floats.exr --ch R=1.0,G=2.0 --attrib name beauty floats.exr --attrib name left floats.exr --ch Z=5.0 --attrib name right --siappend --siappend -o terrain-parts.exr
		floats.exr --ch u=1.0,w=2.0 -o unnamed.exr
		floats.exr -otex terrain-mips.exr --scanline
		floats.exr --deepen -o deep.exr
		floats.exr --compression pxr24 -o pxr24.exr --compression packbits -o packbits.tif --compression zip
		-d uint16 codes.png -o terrain-grey.png --ch R=Y,G=Y,B=Y -o terrain-rgb.png --ch R,G,B=1.0 -o color.png
		codes.png --ch Y,A=1.0 -o terrain-alpha.png`)
	return args.String()
}

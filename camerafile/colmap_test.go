package camerafile

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// colmapTurned is the pose of sameCamera, as QW QX QY QZ TX TY TZ.
const colmapTurned = "0.5 0.5 0.5 -0.5 -2 3 1"

const (
	oneCamera = "# CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]\n7 SIMPLE_PINHOLE 20 10 5 10 5\n"
	twoImages = "# Two lines for each image\n9 " + colmapTurned + " 7 b 2.jpg\n1 2 -1 3 4 -1 5 6 -1 7 8 -1\n4 " + colmapTurned + " 7 1\n\n"
)

func writeModel(t testing.TB, folder, cameras, images string) string {
	t.Helper()
	if err := os.MkdirAll(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{"cameras": cameras, "images": images, "points3D": ""} {
		if err := os.WriteFile(filepath.Join(folder, name+".txt"), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// toBinary has COLMAP itself convert a model. It returns the folder, and what its two files hold.
func toBinary(t testing.TB, cameras, images string) (folder string, binaryCameras, binaryImages []byte) {
	t.Helper()
	text, folder := writeModel(t, t.TempDir(), cameras, images), t.TempDir()
	if out, err := exec.Command("colmap", "model_converter", "--input_path", text, "--output_path", folder, "--output_type", "BIN").CombinedOutput(); err != nil {
		t.Fatalf("colmap, which make test installs: %v\n%s", err, out)
	}
	binaryCameras, camerasErr := os.ReadFile(filepath.Join(folder, "cameras.bin"))
	binaryImages, imagesErr := os.ReadFile(filepath.Join(folder, "images.bin"))
	if camerasErr != nil || imagesErr != nil {
		t.Fatal(camerasErr, imagesErr)
	}
	return folder, binaryCameras, binaryImages
}

func TestCOLMAPsModelsInTextAndBinary(t *testing.T) {
	models := []struct {
		line string
		want Distortion
	}{
		{"SIMPLE_PINHOLE 20 10 5 10 5", Distortion{}},
		{"PINHOLE 20 10 5 5 10 5", Distortion{}},
		{"SIMPLE_RADIAL 20 10 5 10 5 1", Distortion{Radial: [4]float64{1}}},
		{"RADIAL 20 10 5 10 5 1 2", Distortion{Radial: [4]float64{1, 2}}},
		{"OPENCV 20 10 5 5 10 5 1 2 3 4", Distortion{Radial: [4]float64{1, 2}, Tangential: [2]float64{3, 4}}},
		{"OPENCV_FISHEYE 20 10 5 5 10 5 1 2 3 4", Distortion{Radial: [4]float64{1, 2, 3, 4}, Fisheye: true}},
		{"FULL_OPENCV 20 10 5 5 10 5 1 2 3 4 5 6 7 8", Distortion{Radial: [4]float64{1, 2, 5}, Tangential: [2]float64{3, 4}, Denominator: [3]float64{6, 7, 8}}},
	}
	// A camera that cannot be drawn does no harm if no image uses it.
	cameras, images := "99 THIN_PRISM_FISHEYE 20 10 5 5 10 5 0 0 0 0 0 0 0 0\n98 FOV 20 10 5 5 10 5 1\n", ""
	for i, m := range models {
		cameras += fmt.Sprintf("%d %s\n", 20-i, m.line)
		images = fmt.Sprintf("%d %s %d in/%d.jpg\n1 2 -1 3 4 -1\n", 3*i+1, colmapTurned, 20-i, i) + images
	}
	binary, binaryCameras, binaryImages := toBinary(t, cameras, images)
	project := t.TempDir()
	text := writeModel(t, filepath.Join(project, "sparse", "0"), cameras, images)
	for _, path := range []string{binary, filepath.Join(binary, "images.bin"), text, filepath.Join(text, "cameras.txt"), project} {
		opened := 0
		poses, err := Reader{Opened: func(string) { opened++ }}.Read(path)
		if err != nil || len(poses) != len(models) || opened != 2 {
			t.Fatalf("%s: read %d poses from %d files, %v", path, len(poses), opened, err)
		}
		for i, pose := range poses {
			checkTurned(t, pose)
			if pose.Distortion != models[i].want || pose.Name() != fmt.Sprint(i) || pose.Width != 20 {
				t.Errorf("%s: %s gives %+v", path, models[i].line, pose)
			}
		}
	}

	for size := range binaryCameras {
		if _, err := readBinaryCameras(bytes.NewReader(binaryCameras[:size])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("the first %d bytes of cameras.bin give %v", size, err)
		}
	}
	for size := range binaryImages {
		if _, err := readBinaryImages(bytes.NewReader(binaryImages[:size])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("the first %d bytes of images.bin give %v", size, err)
		}
	}
	if _, err := readBinaryImages(bytes.NewReader(append(binaryImages, 0))); err == nil {
		t.Error("a byte after the last image is accepted")
	}
}

func TestCOLMAPsTextAsEditorsSaveIt(t *testing.T) {
	replacing := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	for name, change := range map[string]func(string) string{
		"as it is":       replacing(),
		"CRLF":           replacing("\n", "\r\n"),
		"CR":             replacing("\n", "\r"),
		"tabs":           replacing("5 ", "5\t "),
		"no empty lines": strings.TrimSpace,
		"more of them":   replacing("\n", " \n\n"),
		"no points":      replacing("1 2 -1 3 4 -1 5 6 -1 7 8 -1\n", ""),
		"marked":         func(s string) string { return "\uFEFF" + s },
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
	} {
		poses, err := Reader{}.Read(writeModel(t, t.TempDir(), change(oneCamera), change(twoImages)))
		if err != nil || len(poses) != 2 || poses[0].Image != "1" || poses[1].Image != "b 2.jpg" {
			t.Fatalf("%s: read %+v, %v", name, poses, err)
		}
		checkTurned(t, poses[1])
	}
}

func TestCOLMAPRefusals(t *testing.T) {
	for _, c := range []struct{ cameras, images, want string }{
		{"7 FOV 20 10 5 5 10 5 1", twoImages, `cameras.txt: camera 7: the model "FOV" cannot be drawn`},
		{"7 OPENCV 20 10 5 5 10 5", twoImages, "OPENCV has 8 parameters"},
		{"7 PINHOLE 20 10 5,5 5 10 5", twoImages, `cameras.txt: line 1: "5,5" is not a number`},
		{"7 PINHOLE 20 0 5 5 10 5", twoImages, "camera 7: h is 0"},
		{oneCamera + oneCamera, twoImages, "camera 7 is listed twice"},
		{"", twoImages, "there is no camera 7"},
		{oneCamera, "", "there are no cameras"},
		{oneCamera, twoImages + "5 " + colmapTurned + " 7", "images.txt: line 6: an image is"},
		{oneCamera, "# Number of images: 3, mean: 2\n" + twoImages + "1 2 -1", "cut short after 2 of its 3 images"},
		{oneCamera, "1 0 0 0 0 1 2 3 7 a.jpg", "frame 0: the quaternion is zero"},
		{oneCamera, "1 nan 0 0 0 1 2 3 7 a.jpg", "every pose is lost"},
		{oneCamera, "\x01\x00\x00\x00\x00", "it is not text"},
	} {
		if _, err := (Reader{}).Read(writeModel(t, t.TempDir(), c.cameras, c.images)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q and %q give %v, want %q", c.cameras, c.images, err, c.want)
		}
	}
	if _, err := (Reader{}).Read(t.TempDir()); err == nil || !strings.Contains(err.Error(), "no COLMAP model") {
		t.Errorf("an empty folder gives %v", err)
	}
}

// FuzzCOLMAP holds that any two files give a one-line error or usable cameras, as text and as binary.
func FuzzCOLMAP(f *testing.F) {
	const one = "\x01\x00\x00\x00\x00\x00\x00\x00"
	const unit = "\x00\x00\x00\x00\x00\x00\xf0\x3f" // 1.0
	f.Add([]byte(oneCamera), []byte(twoImages))
	f.Add([]byte(strings.Repeat(one, 4)+strings.Repeat(unit, 3)), []byte(one+one[:4]+strings.Repeat(unit, 7)+one[:4]+"a\x00"+one+strings.Repeat(unit, 3)))
	f.Fuzz(func(t *testing.T, cameraData, imageData []byte) {
		check := func(cameras []colmapCamera, images []colmapImage) {
			found, err := joinCOLMAP(cameras, images)
			checkUsable(t, nil, err)
			poses, err := Reader{}.poses(found, "model")
			checkUsable(t, poses, err)
		}
		cameras, camerasErr := readTextCameras(bytes.NewReader(cameraData))
		images, _, imagesErr := readTextImages(bytes.NewReader(imageData))
		checkUsable(t, nil, camerasErr)
		checkUsable(t, nil, imagesErr)
		check(cameras, images)
		cameras, _ = readBinaryCameras(bytes.NewReader(cameraData))
		images, _ = readBinaryImages(bytes.NewReader(imageData))
		check(cameras, images)
	})
}

package camerafile

import (
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/scene"
)

// turned is a camera at (1,2,3) that looks down −x, with z up.
const turned = `"transform_matrix": [[0,0,1,1], [1,0,0,2], [0,1,0,3], [0,0,0,1]]`

// file returns a file of one frame. top ends in a comma, or is empty.
func file(top, frame string) string { return "{" + top + "\n\"frames\": [{\n" + frame + "}]}" }

func withMatrix(rows string) string { return file(`"fl_x": 9,`, `"transform_matrix": `+rows) }

func viewOf(t rapid.TB, p Pose, width, height int) scene.View {
	t.Helper()
	camera, err := p.Framing(width, height).Fit(scene.EmptyBox(), float64(width)/float64(height))
	if err != nil {
		t.Fatal(err)
	}
	return scene.View{Camera: camera, Width: width, Height: height}
}

// readText reads a file that is one piece of text.
func readText(text string, r Reader) ([]Pose, error) {
	found, err := parse([]byte(text))
	if err != nil {
		return nil, err
	}
	return r.poses(found, "c.json")
}

func parseOne(t *testing.T, text string) Pose {
	t.Helper()
	poses, err := readText(text, Reader{})
	if err != nil {
		t.Fatal(err)
	}
	return poses[0]
}

func TestIntrinsics(t *testing.T) {
	const full = `"w": 200.0, "h": 100, "fl_x": 300, "fl_y": 310, "cx": 90, "cy": 55,`
	const rightAngle = "1.5707963267948966,"
	for name, c := range map[string]struct {
		top, frame string
		want       mgl64.Vec4 // fx, fy, cx, cy at 200×100
	}{
		"complete":          {full, "", mgl64.Vec4{300, 310, 90, 55}},
		"another size":      {`"w": 400, "h": 50, "fl_x": 300, "fl_y": 310, "cx": 90, "cy": 20,`, "", mgl64.Vec4{150, 620, 45, 40}},
		"no size":           {`"fl_y": 300, "cx": 90,`, "", mgl64.Vec4{300, 300, 90, 50}},
		"Blender":           {`"camera_angle_x": ` + rightAngle, "", mgl64.Vec4{100, 100, 100, 50}},
		"two angles":        {`"camera_angle_x": ` + rightAngle + `"camera_angle_y": ` + rightAngle, "", mgl64.Vec4{100, 50, 100, 50}},
		"length over angle": {full + `"camera_angle_x": 1,`, "", mgl64.Vec4{300, 310, 90, 55}},
		"frame over file":   {full, `"cy": 10, "camera_angle_x": ` + rightAngle, mgl64.Vec4{100, 310, 90, 10}},
		"degrees":           {`"x_fov": 90,`, "", mgl64.Vec4{100, 100, 100, 50}},
		"degrees in frame":  {full, `"y_fov": 90,`, mgl64.Vec4{300, 50, 90, 55}},
		"length over x_fov": {full + `"x_fov": 90,`, "", mgl64.Vec4{300, 310, 90, 55}},
		"width and height":  {`"width": 400, "height": 200, "fl_x": 300,`, "", mgl64.Vec4{150, 150, 100, 50}},
		"w over width":      {full + `"width": 4, "height": 4,`, "", mgl64.Vec4{300, 310, 90, 55}},
		"no other lens":     {full + `"latlong": false, "s1": 0,`, "", mgl64.Vec4{300, 310, 90, 55}},
		"zero distortion":   {full + `"camera_model": "OPENCV", "k1": 0.1, "p2": -0.0,`, `"k1": 0,`, mgl64.Vec4{300, 310, 90, 55}},
	} {
		view := viewOf(t, parseOne(t, file(c.top, c.frame+turned)), 200, 100)
		var got mgl64.Vec4
		got[0], got[1] = view.Focal()
		got[2], got[3] = view.Principal()
		if got.Sub(c.want).Len() > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestMatrixIsCameraToWorldInOpenGLAxes(t *testing.T) {
	for _, rows := range []string{
		"[[0,0,1,1], [1,0,0,2], [0,1,0,3], [0,0,0,1]]",
		"[[0,0,1,1], [1,0,0,2], [0,1,0,3]]",
		"[[0,0,0.01,1], [0.01,0,0,2], [0,0.01,0,3]]",
	} {
		// The top right corner lies one unit right and up for each unit ahead.
		got := viewOf(t, parseOne(t, withMatrix(rows)), 18, 18).Point(18, 0, 10)
		if want := (mgl64.Vec3{-9, 12, 13}); got.Sub(want).Len() > 1e-9 {
			t.Errorf("%s: got %v, want %v", rows, got, want)
		}
	}
}

func TestUTF16(t *testing.T) {
	text := file(`"fl_x": 9,`, `"file_path": "café.png",`+turned)
	encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil || !reflect.DeepEqual(parseOne(t, encoded), parseOne(t, text)) {
		t.Errorf("UTF-16 changes the pose (%v)", err)
	}
}

var refusals = map[string]string{
	"":                          "the file is empty",
	"{\r\n\r\"w\": nan}":        "line 3: not valid JSON",
	"glTF\x02\x00":              "it is not text",
	"3":                         "line 1: the file has a JSON number where an object belongs",
	"[]":                        "there are no cameras",
	`[{"position": [1, 2, 3]}]`: `no "transform"`,
	"{}":                        "there are no cameras",

	file("", `"fl_x": "9",`+turned):        "line 3: fl_x has a JSON string where a finite number belongs",
	file("", turned):                       "frame 0: there is no focal length",
	file(`"fl_x": 9,`, turned+"}, {"):      "frame 1: transform_matrix is missing",
	file(`"fl_x": -9,`, turned):            "fl_x is -9",
	file(`"fl_x": 9, "cy": 1e99,`, turned): "cy is 1e+99",
	file(`"camera_angle_x": 40,`, turned):  "camera_angle_x is 40: give an angle in radians",

	file(`"fl_x": 9, "w": 9,`, turned):                                 "only one of w and h",
	file(`"fl_x": 9, "w": 9, "h": 9.5,`, turned):                       "h is 9.5",
	file(`"fl_x": NaN,`, turned):                                       "fl_x is not a finite number",
	file(`"fl_x": 9, "k1": -Infinity,`, turned):                        "k1 is not a finite number",
	file(`"x_fov": 180,`, turned):                                      "x_fov is 180: give an angle in degrees",
	file(`"fl_x": 9, "k5": 0.25,`, turned):                             "k5 is 0.25: only",
	file(`"fl_x": 9, "distortion_params": [0, 1],`, turned):            "these 2 distortion_params",
	file(`"fl_x": 9, "latlong": true,`, turned):                        "latlong asks for a panorama",
	file(`"fl_x": 9,`, `"equirectangular": 1,`+turned):                 "frame 0: equirectangular",
	file(`"fl_x": 9, "orthographic": [true],`, turned):                 "orthographic asks",
	file(`"ftheta_p0": 0, "ftheta_p1": 0.001,`, turned):                "ftheta_p0 asks",
	file(`"fl_x": 9, "camera_model": "FISHEYE624",`, turned):           `camera_model "FISHEYE624"`,
	file(`"fl_x": 9, "k1": 1, "camera_model": "ORTHOPHOTO",`, turned):  "cannot have lens distortion",
	file(`"camera_angle_x": 1, "camera_model": "ORTHOPHOTO",`, turned): "no angle of view",

	withMatrix("[[1,0,0], [0,1,0], [0,0,1]]"):                  "3 or 4 rows of 4 numbers",
	withMatrix("[[1,0,0,null], [0,1,0,0], [0,0,1,0]]"):         "every pose is lost",
	withMatrix("[[1,0,0,1e300], [0,1,0,0], [0,0,1,0]]"):        "too large",
	withMatrix("[[1,0,0,0], [0,1,0,0], [0,0,1,0], [4,5,6,1]]"): "transpose it",
	withMatrix("[[1,0,0,0], [0,1,0,0], [0,0,0,0]]"):            "no view direction",
	withMatrix("[[1,0.2,0,0], [0,1,0,0], [0,0,1,0]]"):          "sheared",
	withMatrix("[[1,0,0,0], [0,-1,0,0], [0,0,1,0]]"):           "mirrored",

	`{"camera_type": "fisheye", "camera_path": []}`:                                 `camera_type "fisheye"`,
	`{"camera_path": [{"camera_to_world": [1,0,0,0, 0,1,0,0, 0,0,1,0], "fov": 0}]}`: "frame 0: fov is 0",
	`[{"transform": [[1,0,0,0], [0,1,0,0], [0,0,1,0]]}]`:                            "give --intrinsics",
	`{"intrinsic_matrix": [9,0,4, 0,9,4, 0,0,1]}`:                                   "column by column",
	`{"intrinsic_matrix": [9,0,0, 2,9,0, 4,4,1]}`:                                   "skew of 2",
	`{"parameters": [{"extrinsic": [1]}]}`:                                          "frame 0: extrinsic must be 16 numbers",
	`{"class_name": "ViewTrajectory"}`:                                              "ViewTrajectory is not read",
	"0 0 1\n1 0 0 0\n0 1 0 0\n":                                                     "cut short in frame 0",
	"0 0 1\n1 0 0 0\n0 1 0\n":                                                       "line 3: each frame",
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := (Reader{}).Read("c.json"); err == nil || !strings.HasPrefix(err.Error(), "cannot read c.json: ") {
		t.Errorf("a missing file gives %v", err)
	}
	for text, want := range refusals {
		if err := os.WriteFile("c.json", []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := (Reader{}).Read("c.json"); err == nil || !strings.HasPrefix(err.Error(), "c.json: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

// FuzzParse holds that any input gives a one-line error or usable cameras.
func FuzzParse(f *testing.F) {
	f.Add([]byte(file(`"w": 64, "h": 48, "fl_x": 50, "fl_y": 51, "cx": 30, "cy": 20,`, turned)))
	f.Add([]byte(file(`"camera_angle_x": 0.7,`, turned)))
	f.Add([]byte(file(`"camera_model": "ORTHOPHOTO", "fl_y": 2,`, turned)))
	for _, text := range sameCamera {
		f.Add([]byte(text))
	}
	for text := range refusals {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		poses, err := readText(string(data), Reader{Intrinsics: Intrinsics{50, 50, 32, 24}, OriginalFrame: true})
		checkUsable(t, poses, err)
	})
}

func checkUsable(t *testing.T, poses []Pose, err error) {
	t.Helper()
	if err != nil && strings.ContainsAny(err.Error(), "\r\n\x1b") {
		t.Fatalf("the error is not one plain line: %q", err)
	}
	for _, pose := range poses {
		x, y, _ := pose.Distortion.Undistort(0.3, 0.2)
		if point := viewOf(t, pose, 64, 48).Point(x, y, 1); !(point.Len() < math.Inf(1)) {
			t.Fatalf("the corner of the picture is at %v", point)
		}
	}
}

package transforms

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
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

func parseOne(t *testing.T, text string) Pose {
	t.Helper()
	poses, err := parse([]byte(text))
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
	"":                   "line 1: not valid JSON",
	"{\r\n\r\"w\": NaN}": "line 3: not valid JSON",
	"glTF\x02\x00":       "it is not text",
	"[]":                 "line 1: the file has a JSON array where an object belongs",
	"{}":                 "there are no cameras",

	file("", `"fl_x": "9",`+turned):        "line 3: fl_x has a JSON string where a finite number belongs",
	file("", turned):                       "frame 0: there is no focal length",
	file(`"fl_x": 9,`, turned+"}, {"):      "frame 1: transform_matrix is missing",
	file(`"fl_x": -9,`, turned):            "fl_x is -9",
	file(`"fl_x": 9, "cy": 1e99,`, turned): "cy is 1e+99",
	file(`"camera_angle_x": 40,`, turned):  "camera_angle_x is 40: give an angle in radians",

	file(`"fl_x": 9, "w": 9,`, turned):                                 "only one of w and h",
	file(`"fl_x": 9, "w": 9, "h": 9.5,`, turned):                       "h is 9.5",
	file(`"fl_x": 9, "k2": 0.25,`, turned):                             "k2 is 0.25: lens distortion",
	file(`"fl_x": 9,`, `"p1": -1,`+turned):                             "p1 is -1: lens distortion",
	file(`"fl_x": 9, "distortion_params": [0, 1],`, turned):            "distortion_params is 1",
	file(`"fl_x": 9, "is_fisheye": true,`, turned):                     "is_fisheye",
	file(`"fl_x": 9, "camera_model": "OPENCV_FISHEYE",`, turned):       `camera_model "OPENCV_FISHEYE"`,
	file(`"camera_angle_x": 1, "camera_model": "ORTHOPHOTO",`, turned): "no angle of view",

	withMatrix("[[1,0,0], [0,1,0], [0,0,1]]"):                  "3 or 4 rows of 4 numbers",
	withMatrix("[[1,0,0,null], [0,1,0,0], [0,0,1,0]]"):         "3 or 4 rows of 4 numbers",
	withMatrix("[[1,0,0,1e300], [0,1,0,0], [0,0,1,0]]"):        "too large",
	withMatrix("[[1,0,0,0], [0,1,0,0], [0,0,1,0], [4,5,6,1]]"): "transpose it",
	withMatrix("[[1,0,0,0], [0,1,0,0], [0,0,0,0]]"):            "no view direction",
	withMatrix("[[1,0.2,0,0], [0,1,0,0], [0,0,1,0]]"):          "sheared",
	withMatrix("[[1,0,0,0], [0,-1,0,0], [0,0,1,0]]"):           "mirrored",
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := Read("c.json"); err == nil || !strings.HasPrefix(err.Error(), "cannot read c.json: ") {
		t.Errorf("a missing file gives %v", err)
	}
	for text, want := range refusals {
		if err := os.WriteFile("c.json", []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Read("c.json"); err == nil || !strings.HasPrefix(err.Error(), "c.json: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

func TestWriteUsesNerfstudiosKeys(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	camera := scene.Camera{Eye: mgl64.Vec3{1, 2, 3}, Target: mgl64.Vec3{0, 2, 3}, Up: mgl64.Vec3{0, 0, 1}, Ortho: 4, Shift: mgl64.Vec2{0.25, 0}}
	views := []scene.View{{Camera: camera, Width: 200, Height: 100}}
	if Write(path, nil, nil) == nil || Write(path, views, []string{"a", "b"}) == nil {
		t.Error("Write accepts no cameras, or too many names")
	}
	if err := Write(path, views, []string{"a.png"}); err != nil {
		t.Fatal(err)
	}
	expected := file(`"camera_model": "ORTHOPHOTO", "w": 200, "h": 100, "fl_x": 25, "fl_y": 25, "cx": 150, "cy": 50,`, `"file_path": "a.png",`+turned)
	written, err := os.ReadFile(path)
	var got, want any
	if err != nil || json.Unmarshal(written, &got) != nil || json.Unmarshal([]byte(expected), &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("wrote %s (%v), want %s", written, err, expected)
	}
}

var anyView = rapid.Custom(func(t *rapid.T) scene.View {
	number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
	eye := mgl64.Vec3{number(-1e4, 1e4), number(-1e4, 1e4), number(-1e4, 1e4)}
	turn := mgl64.AnglesToQuat(number(-4, 4), number(-4, 4), number(-4, 4), mgl64.XYZ)
	camera := scene.Camera{
		Eye: eye, Target: eye.Add(turn.Rotate(mgl64.Vec3{0, 0, -3})), Up: turn.Rotate(mgl64.Vec3{0, 2, 1}),
		FOV: number(1, 170), Shift: mgl64.Vec2{number(-1, 1), number(-1, 1)}, PixelAspect: number(0.5, 2),
	}
	if rapid.Bool().Draw(t, "orthographic") {
		camera.Ortho = number(0.001, 1000)
	}
	return scene.View{Camera: camera, Width: int(number(1, 4000)), Height: int(number(1, 4000))}
})

func TestWhatIsWrittenReadsBackAsTheSameRays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	property.Check(t, func(t *rapid.T) {
		views := rapid.SliceOfN(anyView, 1, 3).Draw(t, "views")
		if err := Write(path, views, nil); err != nil {
			t.Fatal(err)
		}
		poses, err := Read(path)
		if err != nil || len(poses) != len(views) {
			t.Fatalf("read %d poses, %v", len(poses), err)
		}
		for i, pose := range poses {
			got, want := viewOf(t, pose, pose.Width, pose.Height).Point(3, 7, 10), views[i].Point(3, 7, 10)
			if got.Sub(want).Len() > 1e-9*want.Sub(views[i].Eye).Len() {
				t.Fatalf("frame %d: got %v, want %v", i, got, want)
			}
		}
	})
}

// FuzzParse holds that any input gives a one-line error or usable cameras.
func FuzzParse(f *testing.F) {
	f.Add([]byte(file(`"w": 64, "h": 48, "fl_x": 50, "fl_y": 51, "cx": 30, "cy": 20,`, turned)))
	f.Add([]byte(file(`"camera_angle_x": 0.7,`, turned)))
	f.Add([]byte(file(`"camera_model": "ORTHOPHOTO", "fl_y": 2,`, turned)))
	for text := range refusals {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		poses, err := parse(data)
		if err != nil && strings.ContainsAny(err.Error(), "\r\n\x1b") {
			t.Fatalf("the error is not one plain line: %q", err)
		}
		for _, pose := range poses {
			if point := viewOf(t, pose, 64, 48).Point(0, 0, 1); !(point.Len() < math.Inf(1)) {
				t.Fatalf("the corner of the picture is at %v", point)
			}
		}
	})
}

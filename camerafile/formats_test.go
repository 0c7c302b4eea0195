package camerafile

import (
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
)

// sameCamera holds the camera of turned in each format. Its picture is 20×10, with a focal length of 5.
var sameCamera = map[string]string{
	"transforms.json": file(`"w": 20, "h": 10, "fl_x": 5,`, turned),
	"camera path": `{"camera_type": "perspective", "render_width": 20, "render_height": 10,
		"camera_path": [{"camera_to_world": [0,0,1,1, 1,0,0,2, 0,1,0,3, 0,0,0,1], "fov": 90, "aspect": 1.5}]}`,
	"exported poses":    `[{"file_path": "a.png", "transform": [[0,0,1,1], [1,0,0,2], [0,1,0,3]]}]`,
	"Open3D camera":     open3DTurned,
	"Open3D trajectory": `{"class_name": "PinholeCameraTrajectory", "parameters": [` + open3DTurned + `]}`,
	"Open3D log":        "0\t0\t1\n0 0 -1 1\n1 0 0 2\n0 -1 0 3\n0 0 0 1\n\n",
	// The camera was turned from y up to z up and raised by 1, and then the scene was halved.
	"applied_transform": file(`"fl_x": 5, "applied_transform": [[1,0,0,0], [0,0,-1,0], [0,1,0,1]], "applied_scale": 0.5,`,
		`"transform_matrix": [[0,0,1,0.5], [0,-1,0,-1.5], [1,0,0,1.5]]`),
}

const open3DTurned = `{"extrinsic": [0,0,-1,0, 1,0,0,0, 0,-1,0,0, -2,3,1,1],
	"intrinsic": {"width": 20, "height": 10, "intrinsic_matrix": [5,0,0, 0,5,0, 9.5,4.5,1]}}`

// checkTurned checks that a pose is the camera of sameCamera.
func checkTurned(t *testing.T, pose Pose) {
	t.Helper()
	// The top right corner lies two units right and one up for each unit ahead.
	if got, want := viewOf(t, pose, 20, 10).Point(20, 0, 10), (mgl64.Vec3{-9, 22, 13}); got.Sub(want).Len() > 1e-9 {
		t.Errorf("the picture's corner is at %v, want %v", got, want)
	}
}

func TestEveryFormatGivesTheSameCamera(t *testing.T) {
	for name, text := range sameCamera {
		t.Run(name, func(t *testing.T) {
			poses, err := readText(text, Reader{Intrinsics: Intrinsics{5, 5, 9.5, 4.5}, OriginalFrame: true})
			if err != nil || len(poses) != 1 {
				t.Fatalf("read %d poses, %v", len(poses), err)
			}
			checkTurned(t, poses[0])
		})
	}
}

func TestIntrinsicsAloneLeaveThePositionOpen(t *testing.T) {
	var typed Intrinsics
	if err := typed.UnmarshalText([]byte("500, 510,319.5,200")); err != nil {
		t.Fatal(err)
	}
	pose := parseOne(t, `{"width": 640, "height": 480, "intrinsic_matrix": [500,0,0, 0,510,0, 319.5,200,1]}`)
	if got := pose.Framing(640, 480); got != typed.Framing(640, 480) || got.Eye.Given || got.Shift.Value[0] != 0 {
		t.Errorf("the file gives %+v, and the same numbers typed give %+v", got, typed.Framing(640, 480))
	}
	for _, text := range []string{"1,2,3", "1,2,3,x", "0,1,2,3", "1,1,nan,3", ","} {
		if typed.UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func TestLostPosesAreSkippedAndTheRestKeepTheirNumbers(t *testing.T) {
	frames := []string{`"file_path": "NaN \" Infinity.png",` + turned}
	for _, entry := range []string{"NaN", "-Infinity", "Infinity", "null"} {
		frames = append(frames, `"fl_x": NaN, "transform_matrix": [[1,0,0,`+entry+`], [0,1,0,0], [0,0,1,0]]`)
	}
	var warnings []string
	poses, err := readText(file(`"fl_x": 90,`, strings.Join(append(frames, turned), "}, {")), Reader{Warn: func(w string) { warnings = append(warnings, w) }})
	if err != nil || len(poses) != 2 || poses[1].Number != 5 || poses[0].Image != `NaN " Infinity.png` {
		t.Fatalf("read %+v, %v", poses, err)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "skipping frames 1, 2, 3 and 4") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestWarnings(t *testing.T) {
	const applied = `"fl_x": 90, "applied_transform": `
	for _, c := range []struct {
		top    string
		reader Reader
		want   string
	}{
		{`"w": 16, "h": 16, "fl_x": 1.25, "cx": 0.5, "cy": 0.5,`, Reader{}, "look normalised"},
		{`"fl_x": 1.25,`, Reader{}, "look normalised"},
		{`"w": 640, "h": 480, "fl_x": 500, "cx": 0.5, "cy": 0.5,`, Reader{}, "look normalised"},
		{`"w": 4, "h": 4, "fl_x": 2,`, Reader{}, ""},
		{`"w": 640, "h": 480, "fl_x": 1, "camera_model": "ORTHOPHOTO",`, Reader{}, ""},
		{applied + `[[0,1,0,0], [1,0,0,0], [0,0,-1,0]],`, Reader{}, "add --original-frame"},
		{applied + `[[0,1,0,0], [1,0,0,0], [0,0,-1,0]],`, Reader{OriginalFrame: true}, ""},
		{applied + `[[1,0,0,0], [0,1,0,0], [0,0,1,0]],`, Reader{}, ""},
		{`"fl_x": 90,`, Reader{OriginalFrame: true}, "ignoring --original-frame"},
		{`"fl_x": 90,`, Reader{Intrinsics: Intrinsics{9, 9, 4, 4}}, "ignoring --intrinsics"},
	} {
		var got []string
		c.reader.Warn = func(w string) { got = append(got, w) }
		_, err := readText(file(c.top, turned+"}, {"+turned), c.reader)
		if err != nil || len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%s: got %q and %v, want %q", c.top, got, err, c.want)
		}
	}
}

func TestName(t *testing.T) {
	for image, want := range map[string]string{
		"./train/r_0": "r_0", `C:\shots\IMG 1.JPG`: "IMG 1", "../../a.b.jpeg": "a.b", "rgb/1305031102.175304": "1305031102.175304",
		"": "", "..": "", "a/...png": "", "/": "",
	} {
		if got := (Pose{Image: image}).Name(); got != want {
			t.Errorf("%q is named %q, want %q", image, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	poses := []Pose{{Image: "left/1.jpg"}, {Image: "right/1.jpg"}, {Image: "images/2.jpg", depthImage: "depth/3.png"}, {Image: "images/3.jpg"}, {}}
	for i := range poses {
		poses[i].Number = i
	}
	for path, want := range map[string]int{"maps/right/1.npy": 1, "2.exr": 2, "3.png": 2, "images/3.png": 3, "stereo/left/1.jpg.geometric.bin": 0} {
		if got, err := Find(poses, path); err != nil || got.Number != want {
			t.Errorf("%s: found frame %d and %v, want frame %d", path, got.Number, err, want)
		}
	}
	for path, want := range map[string]string{"1.png": "frames 0 and 1 each have", "4.png": "none of its 5 frames"} {
		if _, err := Find(poses, path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	if got, err := Find(slices.Clone(poses[3:4]), "other.png"); err != nil || got.Number != 3 {
		t.Errorf("the only frame is not found: %v", err)
	}
}

package camerafile

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene"
)

func TestWriteUsesNerfstudiosKeys(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	view := func(ortho float64) scene.View {
		camera := scene.Camera{Eye: mgl64.Vec3{1, 2, 3}, Target: mgl64.Vec3{0, 2, 3}, Up: mgl64.Vec3{0, 0, 1}, Ortho: ortho, Shift: mgl64.Vec2{0.25, 0}}
		return scene.View{Camera: camera, Width: 200, Height: 100}
	}
	const model, size = `"camera_model": "ORTHOPHOTO",`, `"w": 200, "h": 100, "cx": 150, "cy": 50,`
	for expected, frames := range map[string][]Frame{
		file(model+size+`"fl_x": 25, "fl_y": 25,`, `"file_path": "a.png",`+turned): {{View: view(4), Image: "a.png"}},
		file(model, size+`"fl_x": 25, "fl_y": 25, "file_path": "a.png", "depth_file_path": "a.npy",`+turned+"}, {"+
			size+`"fl_x": 50, "fl_y": 50, "file_path": "b.npy", "depth_file_path": "b.npy",`+turned): {
			{View: view(4), Image: "a.png", Depth: "a.npy"}, {View: view(2), Depth: "b.npy"},
		},
	} {
		if err := Write(path, frames); err != nil {
			t.Fatal(err)
		}
		written, err := os.ReadFile(path)
		var got, want any
		if err != nil || json.Unmarshal(written, &got) != nil || json.Unmarshal([]byte(expected), &want) != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("wrote %s (%v), want %s", written, err, expected)
		}
	}
	if Write(path, nil) == nil || Write(path, []Frame{{View: view(4), Distortion: Distortion{Fisheye: true}}}) == nil {
		t.Error("Write accepts no cameras, or an orthographic fisheye")
	}
}

var anyFrame = rapid.Custom(func(t *rapid.T) Frame {
	number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
	eye := mgl64.Vec3{number(-1e4, 1e4), number(-1e4, 1e4), number(-1e4, 1e4)}
	turn := mgl64.AnglesToQuat(number(-4, 4), number(-4, 4), number(-4, 4), mgl64.XYZ)
	camera := scene.Camera{
		Eye: eye, Target: eye.Add(turn.Rotate(mgl64.Vec3{0, 0, -3})), Up: turn.Rotate(mgl64.Vec3{0, 2, 1}),
		FOV: number(1, 170), Shift: mgl64.Vec2{number(-1, 1), number(-1, 1)}, PixelAspect: number(0.5, 2),
	}
	frame := Frame{View: scene.View{Camera: camera, Width: int(number(1, 4000)), Height: int(number(1, 4000))}}
	switch rapid.IntRange(0, 2).Draw(t, "lens") {
	case 1:
		frame.View.Ortho = number(0.001, 1000)
	case 2:
		frame.Distortion = anyDistortion.Draw(t, "distortion")
	}
	return frame
})

func TestWhatIsWrittenReadsBackAsTheSameRays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	property.Check(t, func(t *rapid.T) {
		frames := rapid.SliceOfN(anyFrame, 1, 3).Draw(t, "frames")
		if err := Write(path, frames); err != nil {
			t.Fatal(err)
		}
		poses, err := Reader{}.Read(path)
		if err != nil || len(poses) != len(frames) {
			t.Fatalf("read %d poses, %v", len(poses), err)
		}
		for i, pose := range poses {
			got, want := viewOf(t, pose, pose.Width, pose.Height).Point(3, 7, 10), frames[i].View.Point(3, 7, 10)
			if got.Sub(want).Len() > 1e-9*want.Sub(frames[i].View.Eye).Len() || pose.Distortion != frames[i].Distortion {
				t.Fatalf("frame %d: got %v through %v, want %v through %v", i, got, pose.Distortion, want, frames[i].Distortion)
			}
		}
	})
}

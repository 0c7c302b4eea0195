package camerafile_test

import (
	"fmt"

	"github.com/depthlookup/depthlookup/camerafile"
)

func ExampleIntrinsics_Framing() {
	kinect := camerafile.Intrinsics{FX: 525, FY: 525, CX: 319.5, CY: 239.5}
	fmt.Printf("%.1f degrees\n", kinect.Framing(640, 480).FOV.Value)
	// Output: 49.1 degrees
}

func ExampleDistortion_Undistort() {
	// At half a focal length from its centre, a fisheye looks half a radian to the side.
	x, y, ok := camerafile.Distortion{Fisheye: true}.Undistort(0.5, 0)
	fmt.Printf("%.4f %.4f %v\n", x, y, ok)
	// Output: 0.5463 0.0000 true
}

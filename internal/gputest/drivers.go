package gputest

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
)

// OnSwiftShader reports whether the tests run on SwiftShader, as they do under
// scripts/swiftshader.sh. Prefer asking the device what it supports.
func OnSwiftShader() bool { return strings.Contains(driverManifest(), "swiftshader") }

// Tolerance returns the bound for the driver that the tests run on. The last
// argument is for the reader: it says why SwiftShader needs a bound of its own.
//
//	limit := gputest.Tolerance(1e-5, 2e-3, gputest.CoarseVertices)
func Tolerance[T any](usual, onSwiftShader T, _ Reason) T {
	if OnSwiftShader() {
		return onSwiftShader
	}
	return usual
}

// A Reason explains a difference between drivers.
type Reason string

// CoarseVertices is the most common reason. It moves edges by up to 1/32 of a
// pixel, and depth by as much as the surface changes over that distance.
const CoarseVertices Reason = "SwiftShader snaps vertices to 1/16 of a pixel, and lavapipe to 1/256"

// D24S8 returns that format or, on SwiftShader, which lacks it, the other one with a stencil.
func D24S8() gpu.Format {
	if OnSwiftShader() {
		return gpu.D32S8
	}
	return gpu.D24S8
}

// TwoDevices makes the Vulkan loader list the tests' driver twice, as devices 0 and 1.
func TwoDevices(tb testing.TB) {
	tb.Helper()
	first := driverManifest()
	var manifest struct {
		Version string `json:"file_format_version"`
		ICD     struct {
			Library string `json:"library_path"`
			API     string `json:"api_version"`
		}
	}
	text, err := os.ReadFile(first)
	if err == nil {
		err = json.Unmarshal(text, &manifest)
	}
	if err != nil {
		tb.Fatalf("reading the driver's manifest: %v (make test installs lavapipe)", err)
	}
	if strings.HasPrefix(manifest.ICD.Library, ".") {
		manifest.ICD.Library = filepath.Join(filepath.Dir(first), manifest.ICD.Library)
	}
	// The loader skips a manifest that is named twice, so the second is a copy.
	second := filepath.Join(tb.TempDir(), "second.json")
	if text, err = json.Marshal(manifest); err == nil {
		err = os.WriteFile(second, text, 0o600)
	}
	if err != nil {
		tb.Fatal(err)
	}
	for _, variable := range []string{"VK_DRIVER_FILES", "VK_ICD_FILENAMES"} {
		tb.Setenv(variable, first+string(filepath.ListSeparator)+second)
	}
}

// driverManifest returns the first driver that the environment names, or else lavapipe.
func driverManifest() string {
	manifests := filepath.SplitList(cmp.Or(os.Getenv("VK_DRIVER_FILES"), os.Getenv("VK_ICD_FILENAMES")))
	if len(manifests) == 0 {
		manifests, _ = filepath.Glob("/usr/share/vulkan/icd.d/lvp_icd*.json") // the pattern is valid
	}
	return cmp.Or(manifests...)
}

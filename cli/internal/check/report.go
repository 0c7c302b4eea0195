package check

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
)

// An Outcome is how one check went.
type Outcome struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	// Skipped is what the device lacks, if the check could not be made.
	Skipped string `json:"skipped,omitempty"`
	// Detail is the error that was measured and its limit, and then anything that went wrong.
	Detail string `json:"detail,omitempty"`
}

func (o Outcome) verdict() string {
	switch {
	case o.Passed:
		return "passed"
	case o.Skipped != "":
		return "skipped"
	}
	return "FAILED"
}

// String returns the check's line.
func (o Outcome) String() string {
	return fmt.Sprintf("%-7s  %-58s  %s", o.verdict(), o.Name, plain.Text(cmp.Or(o.Skipped, o.Detail)))
}

// A Report is all that a bug report needs.
type Report struct {
	Checks []Outcome `json:"checks"`
	// Version is the program's. It is for the caller to fill in.
	Version string `json:"version"`
	System  string `json:"system"`
	Device  Device `json:"device"`
	// Validation says whether the checks ran under the validation layer, and NoValidation why not.
	Validation   bool        `json:"validation"`
	NoValidation string      `json:"no_validation,omitempty"`
	Frames       []FrameTime `json:"frames"`
}

// A Device is the one that was checked.
type Device struct {
	Name   string `json:"name"`
	Kind   string `json:"kind"`
	Driver string `json:"driver"`
	Vulkan string `json:"vulkan"`
	index  int
}

func newReport(device *gpu.Device, unvalidated error) *Report {
	a := device.Adapter()
	r := &Report{System: runtime.GOOS + "/" + runtime.GOARCH, Device: Device{a.Name, a.Kind, device.Driver(), a.Vulkan, a.Index}, Validation: unvalidated == nil}
	if unvalidated != nil {
		r.NoValidation = unvalidated.Error()
	}
	return r
}

func (r *Report) add(o Outcome, finished func(Outcome)) {
	r.Checks = append(r.Checks, o)
	finished(o)
}

func (r *Report) count(verdict string) (n int) {
	for _, o := range r.Checks {
		if o.verdict() == verdict {
			n++
		}
	}
	return n
}

// Err is nil unless a check failed. One that was skipped did not.
func (r *Report) Err() error {
	if failed := r.count("FAILED"); failed > 0 {
		return fmt.Errorf("%d of %d checks failed on %s: please put all that was printed in a bug report", failed, len(r.Checks), r.Device.Name)
	}
	return nil
}

// Summary returns the lines that follow those of the checks.
func (r *Report) Summary() string {
	var text strings.Builder
	line := func(label, format string, args ...any) {
		fmt.Fprintf(&text, "%-12s%s\n", label, plain.Text(fmt.Sprintf(format, args...)))
	}
	line("checks", "%d passed, %d failed, %d skipped", r.count("passed"), r.count("FAILED"), r.count("skipped"))
	if r.Validation {
		line("validation", "on")
	} else {
		line("validation", "off (%s)", r.NoValidation)
	}
	line("program", "depthlookup %s on %s", r.Version, r.System)
	line("device", "%s, %s", r.Device.Name, r.Device.Kind)
	line("driver", "%s, Vulkan %s", r.Device.Driver, r.Device.Vulkan)
	for _, frame := range r.Frames {
		line("frame", "%.2f ms with %s", frame.Milliseconds, frame.Flags)
	}
	return text.String()
}

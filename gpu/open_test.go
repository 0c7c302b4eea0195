package gpu_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

func TestAFailingDeviceGivesWayUnlessItWasNamed(t *testing.T) {
	gputest.TwoDevices(t)
	for _, c := range []struct {
		name, device, call string
		failures           int
		wantIndex          int // or -1 for an error
		want               string
	}{
		{"no fault", "", "vkCreateDevice", 0, 0, ""},
		{"the first fails", "", "vkCreateDevice", 1, 1, `vkCreateDevice returned "initialization failed"; drawing on device 1`},
		{"the first fails late", "", "vkCreateSemaphore", 1, 1, "cannot use device 0"},
		{"both fail", "", "vkCreateDevice", 2, -1, "; cannot use device 1"},
		{"named by index", "0", "vkCreateDevice", 1, -1, "cannot use device 0"},
		{"named by a part of both names", "e", "vkCreateDevice", 1, -1, "cannot use device 0"},
	} {
		var lines []string
		stop := fault.Inject(fault.First(c.failures, c.call, fault.InitializationFailed))
		dev, err := gpu.Open(gpu.Options{
			Device: c.device, Validate: true,
			OnMessage: func(message string) { t.Error(message) },
			OnWarning: func(message string) { lines = append(lines, message) },
		})
		stop()
		index := -1
		if err != nil {
			lines = append(lines, err.Error())
		} else {
			index = dev.Adapter().Index
			if err := errors.Join(dev.SubmitNow(func(*gpu.Commands) {}), dev.Close()); err != nil {
				t.Errorf("%s: %v", c.name, err)
			}
		}
		said := strings.Join(lines, "\n")
		if index != c.wantIndex || strings.Contains(said, "\n") || !strings.Contains(said, c.want) || (said == "") != (c.want == "") {
			t.Errorf("%s: opened device %d and said %q, want device %d and %q", c.name, index, said, c.wantIndex, c.want)
		}
	}
}

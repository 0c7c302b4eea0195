// Package gputest opens devices for tests.
package gputest

import (
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
)

// Open returns a device under core and synchronization validation. Any message
// fails the test, those about what is left unreleased at its end included. A
// process has one device at a time, so tests that call Open cannot be parallel.
func Open(tb testing.TB) *gpu.Device {
	tb.Helper()
	device, err := gpu.Open(gpu.Options{Validate: true, OnMessage: func(message string) { tb.Error(message) }})
	if err != nil {
		tb.Fatalf("%v (make test installs what the tests need)", err)
	}
	tb.Cleanup(func() {
		if err := device.Close(); err != nil {
			tb.Error(err)
		}
	})
	return device
}

// Package platforms tests the built programs on Wayland, on Windows (under Wine) and
// with no display. Its tests have the build tag "platforms": run make test-platforms.
package platforms

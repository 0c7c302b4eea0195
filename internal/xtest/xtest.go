//go:build unix

// Package xtest drives real windows on an X display, for tests.
package xtest

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience bounds each wait. It is no measure of speed: it only ends a test that would hang.
const patience = time.Minute

// Display gives a test the display, and so the focus and the pointer, to itself.
func Display(tb testing.TB) {
	tb.Helper()
	display := os.Getenv("DISPLAY")
	if display == "" {
		tb.Fatal("this test needs an X display with a window manager: run it with make test, or under scripts/xvfb.sh")
	}
	lock, err := os.Create(filepath.Join(os.TempDir(), fmt.Sprintf("depthlookup-%d-%x.lock", os.Getuid(), display)))
	if err == nil {
		err = syscall.Flock(int(lock.Fd()), syscall.LOCK_EX)
	}
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = lock.Close() })
	Run(tb, "xdotool", "mousemove", "0", "0") // clear of the windows, which open in the middle
}

// Run runs one of the X tools and returns what it printed.
func Run(tb testing.TB, tool string, args ...string) string {
	tb.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(tb.Context(), tool, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%s %s: %v: %s", tool, strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

// Eventually waits until done returns true.
func Eventually(tb testing.TB, what string, done func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Rests waits until a process stops using the CPU, as Linux counts it.
func Rests(tb testing.TB, pid int) {
	tb.Helper()
	ticks := func() string {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if err != nil {
			tb.Fatal(err)
		}
		return strings.Join(strings.Fields(string(stat))[13:15], "+") // in user mode, and in the kernel
	}
	Eventually(tb, "the program rests", func() bool {
		before := ticks()
		time.Sleep(400 * time.Millisecond)
		return ticks() == before
	})
}

// Clipboard waits until the clipboard holds a text with the given start, and returns it.
func Clipboard(tb testing.TB, prefix string) (text string) {
	tb.Helper()
	Eventually(tb, "the clipboard holds "+prefix, func() bool {
		out, _ := exec.CommandContext(tb.Context(), "xclip", "-o", "-selection", "clipboard").Output()
		text = string(out)
		return strings.HasPrefix(text, prefix)
	})
	return text
}

// A Window is one on the display.
type Window struct {
	tb testing.TB
	id string
}

// Find waits for a process's window to appear, and gives it the focus.
func Find(tb testing.TB, pid int) Window {
	tb.Helper()
	return find(tb, "--pid", fmt.Sprint(pid))
}

// FindByTitle is [Find] for a window whose title matches a regular expression.
func FindByTitle(tb testing.TB, pattern string) Window {
	tb.Helper()
	return find(tb, "--name", pattern)
}

// FindByClass is [Find] for a window whose class matches a regular expression.
func FindByClass(tb testing.TB, pattern string) Window {
	tb.Helper()
	return find(tb, "--class", pattern)
}

func find(tb testing.TB, by, value string) Window {
	tb.Helper()
	w := Window{tb: tb}
	Eventually(tb, "the window appears", func() bool {
		out, _ := exec.CommandContext(tb.Context(), "xdotool", "search", "--onlyvisible", by, value).Output()
		w.id = strings.TrimSpace(string(out))
		return w.id != ""
	})
	w.Activate()
	return w
}

// Activate restores the window if it is minimised, and waits until keys will reach it.
func (w Window) Activate() {
	w.tb.Helper()
	w.Do("windowactivate --sync WINDOW")
	Eventually(w.tb, "the window has the focus", func() bool { return w.Do("getwindowfocus -f") == w.id })
}

// Do runs xdotool commands, in which WINDOW stands for the window, and returns what they printed.
func (w Window) Do(format string, args ...any) string {
	w.tb.Helper()
	return strings.TrimSpace(Run(w.tb, "xdotool", strings.Fields(strings.ReplaceAll(fmt.Sprintf(format, args...), "WINDOW", w.id))...))
}

// Drag holds a button from one pixel to another.
func (w Window) Drag(button int, from, to image.Point) {
	w.tb.Helper()
	w.Do("mousemove --window WINDOW %d %d mousedown %d mousemove --window WINDOW %d %d mouseup %d", from.X, from.Y, button, to.X, to.Y, button)
}

// Picture returns what the window shows.
func (w Window) Picture() *image.RGBA {
	w.tb.Helper()
	dump := []byte(Run(w.tb, "xwd", "-silent", "-nobdrs", "-id", w.id))
	field := func(i int) int { return int(binary.BigEndian.Uint32(dump[4*i:])) }
	header, width, height, bits, stride, colors := field(0), field(4), field(5), field(11), field(12), field(19)
	pixels := dump[header+12*colors:]
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			bgr := pixels[y*stride+x*bits/8:]
			picture.SetRGBA(x, y, color.RGBA{bgr[2], bgr[1], bgr[0], 255})
		}
	}
	return picture
}

// Shows waits until the picture satisfies a test, and returns it.
func (w Window) Shows(what string, test func(*image.RGBA) bool) (picture *image.RGBA) {
	w.tb.Helper()
	Eventually(w.tb, "the window shows "+what, func() bool {
		picture = w.Picture()
		return test(picture)
	})
	return picture
}

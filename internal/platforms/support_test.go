//go:build platforms

package platforms

import (
	"bytes"
	"context"
	"image"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

// patience only ends a program that would hang. It is no measure of speed.
const patience = 2 * time.Minute

// tetrahedron is a model in OBJ format.
const tetrahedron = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n"

var (
	root     = must(filepath.Abs("../.."))
	native   = command{filepath.Join(root, "bin/depthlookup")}
	wayland  = command{filepath.Join(root, "bin/depthlookup-wayland")}
	headless = command{filepath.Join(root, "bin/depthlookup-headless")}
	windows  = command{"wine", filepath.Join(root, "bin/depthlookup.exe")}

	// smallPicture gives the range, because a window fits one from fewer pixels than render does.
	smallPicture = command{"--size=480x360", "--range=1,4"}
)

// must is for steps that a test is not about.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A command is a program and its arguments.
type command []string

func (c command) with(args ...string) command { return slices.Concat(c, args) }

// under puts a program that sets the scene, such as env, in front.
func (c command) under(wrapper ...string) command { return slices.Concat(wrapper, c) }

// A process is a running command.
type process struct {
	*exec.Cmd
	t   *testing.T
	log string
}

// start runs the command in a folder, until the test ends at the latest.
func (c command) start(t *testing.T, folder string) process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	p := process{exec.CommandContext(ctx, c[0], c[1:]...), t, filepath.Join(t.TempDir(), "log")}
	// A pipe would stay open for as long as any helper that the program starts.
	log := must(os.Create(p.log))
	defer func() { _ = log.Close() }()
	p.Dir, p.Stdout, p.Stderr = folder, log, log
	if err := p.Start(); err != nil {
		t.Fatalf("%v (make test-platforms builds and installs what these tests need)", err)
	}
	t.Cleanup(func() {
		cancel()
		_ = p.Wait() // it may have been waited for already
		if t.Failed() {
			t.Logf("%v printed: %s", c, p.output())
		}
	})
	return p
}

func (p process) output() string { return string(must(os.ReadFile(p.log))) }

func (p process) signal(signal syscall.Signal) {
	p.t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
}

// succeeds waits for the process to end well, and returns what it printed.
func (p process) succeeds() string {
	p.t.Helper()
	if err := p.Wait(); err != nil {
		p.t.Fatalf("%v: %v", p.Args, err)
	}
	return p.output()
}

func (c command) run(t *testing.T, folder string) string {
	t.Helper()
	return c.start(t, folder).succeeds()
}

// failsWith expects exit status 1, and one line that holds the given text.
func (c command) failsWith(t *testing.T, want string) {
	t.Helper()
	p := c.start(t, t.TempDir())
	_ = p.Wait() // the status tells more
	said := []byte(p.output())
	if status := p.ProcessState.ExitCode(); status != 1 || bytes.Count(said, []byte("\n")) != 1 || !bytes.Contains(said, []byte(want)) {
		t.Errorf("%v exits with %d, want 1 and one line with %q", c, status, want)
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// rendered returns the picture that the default build draws offscreen.
func rendered(t *testing.T, args ...string) *image.RGBA {
	t.Helper()
	folder := t.TempDir()
	native.with("render").with(args...).run(t, folder)
	return readPicture(filepath.Join(folder, "depthlookup.png"))
}

func readPicture(path string) *image.RGBA {
	decoded := must(png.Decode(bytes.NewReader(must(os.ReadFile(path)))))
	picture := image.NewRGBA(decoded.Bounds())
	draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
	return picture
}

// locate finds where a screen shows exactly the given picture.
func locate(screen, picture *image.RGBA) (corner image.Point, found bool) {
	size := picture.Rect.Size()
	matches := func(x, y int) bool {
		for i := range size.Y {
			row := (i + size.Y/2) % size.Y // the middle rows are the quickest to differ
			if !bytes.Equal(screen.Pix[screen.PixOffset(x, y+row):][:4*size.X], picture.Pix[row*picture.Stride:][:4*size.X]) {
				return false
			}
		}
		return true
	}
	for y := 0; y+size.Y <= screen.Rect.Dy(); y++ {
		for x := 0; x+size.X <= screen.Rect.Dx(); x++ {
			if matches(x, y) {
				return image.Pt(x, y), true
			}
		}
	}
	return image.Point{}, false
}

func contains(picture *image.RGBA) func(*image.RGBA) bool {
	return func(screen *image.RGBA) bool {
		_, found := locate(screen, picture)
		return found
	}
}

func lacks(picture *image.RGBA) func(*image.RGBA) bool {
	return func(screen *image.RGBA) bool { return !contains(picture)(screen) }
}

// expectSameFiles compares two folders.
func expectSameFiles(t *testing.T, got, want string) {
	t.Helper()
	files := must(os.ReadDir(want))
	if n := len(must(os.ReadDir(got))); n != len(files) {
		t.Errorf("%d files were written, want %d", n, len(files))
	}
	for _, file := range files {
		contents, err := os.ReadFile(filepath.Join(got, file.Name()))
		if err != nil || !bytes.Equal(contents, must(os.ReadFile(filepath.Join(want, file.Name())))) {
			t.Errorf("%s differs from the default build's: %v", file.Name(), err)
		}
	}
}

//go:build unix

package main

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/depthlookup/depthlookup/internal/xtest"
)

var (
	white = color.RGBA{255, 255, 255, 255}
	// panelCorner is in the overlay's padding.
	panelCorner = image.Pt(10, 10)
)

// A session is the program with its window open.
type session struct {
	*process
	xtest.Window
	folder string
}

func openWindow(t *testing.T, folder string, args ...string) session {
	t.Helper()
	if testing.Short() {
		t.Skip("package viewer runs the window under the race detector")
	}
	if !slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--size") }) {
		args = append(args, "--size=640x480")
	}
	p := start(t, folder, "depthlookup", append([]string{"--validate"}, args...)...)
	return session{p, xtest.Find(t, p.cmd.Process.Pid), folder}
}

// quit presses Esc, and expects a clean exit: so no validation message, and no leak.
func (s session) quit() {
	s.t.Helper()
	s.Do("key Escape")
	if s.end(0) != 0 {
		s.t.Errorf("the exit status is %d", s.cmd.ProcessState.ExitCode())
	}
}

func pixelIs(at image.Point, want color.RGBA) func(*image.RGBA) bool {
	return func(picture *image.RGBA) bool { return near(picture.RGBAAt(at.X, at.Y), want) }
}

func near(a, b color.RGBA) bool {
	within := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 1 }
	return within(a.R, b.R) && within(a.G, b.G) && within(a.B, b.B)
}

// showsPanel is true once the overlay is over a depth view.
func showsPanel(picture *image.RGBA) bool {
	return picture.RGBAAt(panelCorner.X, panelCorner.Y).R < 60 && picture.RGBAAt(2, 2) == white
}

// rests waits until the program stops using the CPU.
func (s session) rests() {
	s.t.Helper()
	xtest.Eventually(s.t, "the program rests", func() bool {
		before := s.ticks()
		time.Sleep(400 * time.Millisecond)
		return s.ticks() == before
	})
}

// copiedCommand presses Ctrl-C and returns what it put on the clipboard.
func (s session) copiedCommand(unlike string) (command string) {
	s.t.Helper()
	s.Do("key ctrl+c")
	xtest.Eventually(s.t, "a new command is on the clipboard", func() bool {
		out, _ := exec.CommandContext(s.t.Context(), "xclip", "-o", "-selection", "clipboard").Output()
		command = string(out)
		return command != "" && command != unlike
	})
	return command
}

func readPicture(t *testing.T, path string) *image.RGBA {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	picture := image.NewRGBA(decoded.Bounds())
	draw.Draw(picture, picture.Rect, decoded, image.Point{}, draw.Src)
	return picture
}

func samePicture(want *image.RGBA) func(*image.RGBA) bool {
	return func(got *image.RGBA) bool { return got.Rect == want.Rect && bytes.Equal(got.Pix, want.Pix) }
}

func TestKeysDragsResizesAndMinimising(t *testing.T) {
	xtest.Display(t)
	s := openWindow(t, t.TempDir())
	if title := s.Do("getwindowname WINDOW"); title != "depthlookup - cube" {
		t.Errorf("the title is %q", title)
	}
	s.Shows("the overlay over depth", showsPanel)
	s.Do("key Tab")
	s.Shows("no overlay", pixelIs(panelCorner, white))
	s.Do("key d")
	grey := color.RGBA{77, 77, 77, 255}
	turning := s.Shows("colour", pixelIs(panelCorner, grey))
	s.Shows("the cube turning", func(p *image.RGBA) bool { return !samePicture(turning)(p) })

	s.Do("windowminimize --sync WINDOW")
	s.rests()
	s.Activate()
	s.Do("key space")
	s.rests()
	still := s.Shows("colour again", pixelIs(panelCorner, grey))
	s.Drag(1, image.Pt(300, 200), image.Pt(380, 230))
	s.Shows("another side", func(p *image.RGBA) bool { return !samePicture(still)(p) })
	s.Do("key f")
	s.Shows("the first side", samePicture(still))

	s.Do("key space key d key l key l key Tab")
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		s.Do("windowsize WINDOW %d %d", 1+random.IntN(900), 1+random.IntN(700))
	}
	s.Do("windowsize WINDOW 800 400")
	s.Shows("an inset at the new size", func(p *image.RGBA) bool {
		return p.Rect.Dx() == 800 && p.RGBAAt(600, 399) == white && near(p.RGBAAt(599, 399), grey)
	})

	s.Do("key F12 key F12")
	s.quit()
	if names, _ := filepath.Glob(filepath.Join(s.folder, "*")); len(names) != 2 || readPicture(t, names[0]).Rect.Dx() != 800 {
		t.Errorf("the folder holds %v, want two screenshots and nothing else", names)
	}
}

// The overlay's controls are where they are drawn, and keep their input, at any scale.
func TestTheOverlayTakesItsOwnInput(t *testing.T) {
	xtest.Display(t)
	for scale, dpi := range map[int]string{1: "96", 2: "192"} {
		t.Run(dpi, func(t *testing.T) {
			xtest.Run(t, "xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi:\t"+dpi)
			defer xtest.Run(t, "xprop", "-root", "-remove", "RESOURCE_MANAGER")
			s := openWindow(t, t.TempDir(), "--paused", "--size=900x600")
			s.Shows("the overlay", func(p *image.RGBA) bool { return p.RGBAAt(10*scale, 10*scale).R < 60 && p.RGBAAt(2, 2) == white })
			s.Drag(1, image.Pt(260, 20).Mul(scale), image.Pt(800, 500))
			s.Do("mousemove --window WINDOW %d %d click 4", 260*scale, 20*scale)
			s.Drag(1, image.Pt(20, 308).Mul(scale), image.Pt(100, 308).Mul(scale)) // the histogram's black point
			s.Do("mousemove --window WINDOW %d %d click 1", 130*scale, 244*scale)  // Invert
			s.Shows("an inverted picture", pixelIs(image.Pt(2, 2), color.RGBA{A: 255}))
			if command := s.copiedCommand(""); !strings.Contains(command, "--invert") || strings.Contains(command, "--eye") {
				t.Errorf("the settings are %s, want --invert and a camera that has not moved", command)
			}
			s.Do("mousemove --window WINDOW %d %d click 1", 153*scale, 60*scale) // Export
			s.quit()
			if names, _ := filepath.Glob(filepath.Join(s.folder, "*")); len(names) != 4 {
				t.Errorf("the export wrote %v, want a picture, two maps and a camera", names)
			}
		})
	}
}

func TestACopiedCommandReproducesThePicture(t *testing.T) {
	xtest.Display(t)
	folder, model := t.TempDir(), `it's a "$wedge" & more.obj`
	write(t, filepath.Join(folder, model), "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n")
	for _, args := range [][]string{{model, "--mapping=log", "--colormap=turbo", "--reverse-z"}, {"--time=7", "--layout=split"}} {
		s := openWindow(t, folder, append(args, "--overlay=off")...)
		s.Shows("depth", pixelIs(image.Pt(638, 2), white))
		s.Drag(1, image.Pt(400, 200), image.Pt(430, 220))
		s.Do("key space")
		command := s.copiedCommand("")
		for _, flag := range []string{"--range=", "--time=", "--eye="} {
			if !strings.Contains(command, flag) {
				t.Errorf("%s has no %s", command, flag)
			}
		}
		elsewhere := t.TempDir()
		runIn(t, elsewhere, "sh", "-c", command)
		s.Shows("what the command rendered", samePicture(readPicture(t, filepath.Join(elsewhere, "depthlookup.png"))))
		s.quit()
	}
}

func TestEditingBreakingAndMendingAShader(t *testing.T) {
	xtest.Display(t)
	folder := t.TempDir()
	shader := filepath.Join(folder, "fill.glsl")
	save := func(result string) { // by renaming, as many editors do
		write(t, shader+"~", "vec4 effect(vec2 uv) {\n    return "+result+";\n}\n")
		if err := os.Rename(shader+"~", shader); err != nil {
			t.Fatal(err)
		}
	}
	top := image.Pt(600, 20)
	plain := func(want color.RGBA) func(*image.RGBA) bool {
		return func(p *image.RGBA) bool { return pixelIs(top, want)(p) && pixelIs(image.Pt(320, 400), want)(p) }
	}
	red, green, blue := color.RGBA{R: 255}, color.RGBA{G: 255}, color.RGBA{B: 255}

	save("early")
	s := openWindow(t, folder, "--shader=fill.glsl", "--paused", "--overlay=stats")
	s.Shows("depth, for want of a shader", pixelIs(top, white))
	save("vec4(1, 0, 0, 1)")
	s.Shows("red", plain(red))
	save("vec4(0, 1, 0, 1)")
	s.Shows("green", plain(green))
	save("nonsense")
	s.Shows("an error over green", func(p *image.RGBA) bool { return pixelIs(top, green)(p) && !plain(green)(p) })
	if out := s.output.String(); strings.Count(out, "fill.glsl:2: 'early'") != 1 || strings.Count(out, "fill.glsl:2: 'nonsense'") != 1 {
		t.Errorf("it printed %q, want each error once, with its file and line", &s.output)
	}
	save("vec4(0, 0, 1, 1)")
	s.Shows("blue, and no error", plain(blue))
	save("vec4(1, 0, 0, dFdy(uv.y))")
	s.Shows("red", pixelIs(top, red))
	save("vec4(0, 1, 0, dFdy(uv.y))")
	s.Shows("green", pixelIs(top, green))
	if strings.Count(s.output.String(), "fill.glsl:2: dFdy") != 1 {
		t.Errorf("it printed %q, want the hint once", &s.output)
	}
	s.quit()
}

func TestSignalsAndFrameCountsCloseTheWindowCleanly(t *testing.T) {
	xtest.Display(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		s := openWindow(t, t.TempDir(), "--paused")
		s.Shows("the overlay", showsPanel)
		if signal == syscall.SIGTERM {
			s.rests()
		}
		if status := s.end(signal); status != 0 || s.output.String() != "" {
			t.Errorf("after %v the status is %d", signal, status)
		}
	}
	if out := runIn(t, t.TempDir(), "depthlookup", "--validate", "--size=64x64", "--paused", "--frames=20"); out != "" {
		t.Errorf("it printed %q", out)
	}
}

func TestTheCustomPassExampleDrawsItsBands(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a program")
	}
	folder := t.TempDir()
	runIn(t, "../../examples/custompass", "go", "build", "-o", folder, ".")
	xtest.Display(t)
	p := start(t, folder, filepath.Join(folder, "custompass"))
	s := session{p, xtest.Find(t, p.cmd.Process.Pid), folder}
	s.Shows("bands across the floor", func(p *image.RGBA) bool {
		bands, inBand := 0, false
		for y := 450; y < 720; y++ {
			was := inBand
			inBand = near(p.RGBAAt(420, y), color.RGBA{0, 231, 255, 255})
			if inBand && !was {
				bands++
			}
		}
		return bands >= 3
	})
	s.quit()
}

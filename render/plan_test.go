package render_test

import (
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// halfGreenVeil covers 64×64 pixels, clipped to a rectangle, with green that is half transparent.
func halfGreenVeil(clip image.Rectangle) *passes.DrawList {
	list := &passes.DrawList{
		Vertices: make([]passes.OverlayVertex, 1), // for BaseVertex to skip
		Indices:  []uint16{0, 0, 0, 0, 1, 2, 2, 1, 3},
		Batches:  []passes.Batch{{Clip: clip, Indices: gpu.Range{First: 3, Count: 6}, BaseVertex: 1}},
		Atlas:    &image.Alpha{Pix: []byte{128}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)},
	}
	for _, corner := range []mgl32.Vec2{{0, 0}, {64, 0}, {0, 64}, {64, 64}} {
		list.Vertices = append(list.Vertices, passes.OverlayVertex{Position: corner, Color: color.NRGBA{G: 255, A: 255}})
	}
	return list
}

func TestTheThreePassFrame(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	r.Settings.Picture.Mapping, r.Settings.Picture.Layout = "raw", "inset"
	if err := r.Prepare(render.Request{Size: geometrySize, WindowFormat: gpu.BGRA8, Overlay: halfGreenVeil(image.Rectangle{})}); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, pass := range r.Result().Plan.Passes() {
		for _, b := range pass.Barriers {
			if b.Resource == "depth" {
				got = append(got, b.String())
			}
		}
		got = append(got, pass.Name+": "+strings.Join(pass.Uses, "; "))
	}
	want := []string{
		"depth: UNDEFINED -> DEPTH_STENCIL_ATTACHMENT_OPTIMAL",
		"opaque: draws to picture: CLEAR, STORE; draws to depth: CLEAR, STORE",
		"depth: DEPTH_STENCIL_ATTACHMENT_OPTIMAL -> SHADER_READ_ONLY_OPTIMAL",
		"lookup: samples depth; draws to picture: LOAD, STORE",
		"depth: SHADER_READ_ONLY_OPTIMAL -> DEPTH_STENCIL_ATTACHMENT_OPTIMAL",
		"overlay: samples font; draws to picture: LOAD, STORE; draws to depth: LOAD, DONT_CARE",
	}
	if !slices.Equal(got, want) || !strings.Contains(r.Result().Plan.String(), "picture: COLOR_ATTACHMENT_OPTIMAL -> PRESENT_SRC_KHR") {
		t.Errorf("the plan is:\n%s", r.Result().Plan)
	}
}

func TestOnlyThePassesThatARequestNeedsRun(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	for _, c := range []struct {
		flags   string
		request render.Request
		want    string
	}{
		{"", render.Request{Depth: true}, "opaque read-depth"},
		{"", render.Request{WindowFormat: gpu.BGRA8}, "opaque measure lookup"},
		{"range=1,2", render.Request{WindowFormat: gpu.BGRA8, Legend: true}, "opaque lookup"},
		{"range=1,2", render.Request{WindowFormat: gpu.BGRA8, Histogram: true}, "opaque measure lookup read-range"},
		{"view=color", render.Request{WindowFormat: gpu.BGRA8}, "lit:opaque"},
		{"view=color msaa=4", render.Request{WindowFormat: gpu.BGRA8}, "lit:opaque display"},
		{"msaa=4", render.Request{Depth: true}, "depth-center read-depth"},
	} {
		setFlags(t, r, c.flags)
		c.request.Size = geometrySize
		if err := r.Prepare(c.request); err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, pass := range r.Result().Plan.Passes() {
			if pass.Name == "opaque" && len(pass.Uses) > 1 {
				pass.Name = "lit:opaque"
			}
			names = append(names, pass.Name)
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("with %q: got %s, want %s", c.flags, got, c.want)
		}
	}
}

func TestTheOverlayIsBlendedAndClipped(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	clip := image.Rect(-5, 10, 50, 200)
	for _, r.Settings.Depth.Samples = range []int{1, 4} {
		plain := mustPicture(t, r, geometrySize)
		veiled := mustRender(t, r, render.Request{Size: geometrySize, Picture: true, Overlay: halfGreenVeil(clip)}).Picture
		expectPixels(t, "overlay", veiled, func(x, y int) color.RGBA {
			c := plain.RGBAAt(x, y)
			if image.Pt(x, y).In(clip) {
				return color.RGBA{c.R / 2, c.G/2 + 128, c.B / 2, 255}
			}
			return c
		})
	}
}

// A texture stands in for the swapchain's image.
func TestEveryWindowFormatShowsTheSamePicture(t *testing.T) {
	dev, err := gpu.Open(gpu.Options{
		Validate: true, OnMessage: func(message string) { t.Error(message) },
		NewSurface: func(unsafe.Pointer) (uint64, error) { return 0, nil }, // for the layout that presenting takes
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = dev.Close() }) // OnMessage reports what it would
	r := mustNew(t, dev, builtin(t, "quads"))
	r.Settings.Picture.Layout, r.Settings.Picture.Colormap = "split", scene.Given("viridis")
	request := render.Request{Size: geometrySize, Picture: true, Overlay: halfGreenVeil(image.Rect(0, 0, 64, 30))}
	want := mustRender(t, r, request).Picture

	request.Picture = false
	for _, request.WindowFormat = range []gpu.Format{gpu.BGRA8, gpu.BGRA8SRGB, gpu.RGBA8SRGB, gpu.BGR10A2} {
		texels := drawToStandIn(t, dev, r, request)
		expectPixels(t, request.WindowFormat.String(), want, func(x, y int) color.RGBA {
			channel := func(c int) float32 { return float32(request.WindowFormat.Value(texels, y*geometrySize.X+x, c)) }
			return shownColor(mgl32.Vec3{channel(0), channel(1), channel(2)})
		})
	}
}

func drawToStandIn(t *testing.T, dev *gpu.Device, r *render.Renderer, request render.Request) []byte {
	window, windowErr := dev.NewTexture(gpu.TextureDesc{Size: request.Size, Format: request.WindowFormat, Usage: gpu.Attachment | gpu.CopySource})
	defer window.Release()
	texels, texelsErr := dev.NewBuffer(gpu.BufferDesc{Size: 4 * request.Size.X * request.Size.Y, Usage: gpu.CopyDestination, Memory: gpu.Download})
	defer texels.Release()
	prepareErr := r.Prepare(request)
	cmd, err := dev.Begin()
	if err := errors.Join(windowErr, texelsErr, prepareErr, err); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(r.Draw(cmd, window), r.Finish(), dev.SubmitNow(func(c *gpu.Commands) {
		c.Barrier(gpu.Barrier{Texture: window, From: gpu.AsPresented, To: gpu.AsCopySource})
		c.CopyToBuffer(window.View(), image.Rectangle{Max: request.Size}, texels)
		c.Barrier(gpu.Barrier{Buffer: texels, From: gpu.AsCopyDestination, To: gpu.AsHostRead})
	})); err != nil {
		t.Fatal(err)
	}
	return slices.Clone(texels.Mapped())
}

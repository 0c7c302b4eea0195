package render_test

import (
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// setFlags gives the renderer the default settings, changed by words of the form NAME=VALUE.
func setFlags(tb testing.TB, r *render.Renderer, flags string) {
	tb.Helper()
	r.Settings = render.DefaultSettings()
	settings, err := setting.Of(&r.Settings)
	for flag := range strings.FieldsSeq(flags) {
		name, value, _ := strings.Cut(flag, "=")
		err = errors.Join(err, settings[slices.IndexFunc(settings, func(s *setting.Setting) bool { return s.Name == name })].Set(value))
	}
	if err != nil {
		tb.Fatal(err)
	}
}

func TestEachRefusalSaysWhyAndLeavesTheRendererWorking(t *testing.T) {
	dev, cube := gputest.Open(t), builtin(t, "cube")
	cube.Cameras = []scene.NamedFraming{{Name: "side"}}
	r, adapter := mustNew(t, dev, cube), dev.Adapter()
	good := mustPicture(t, r, geometrySize)
	// The least capable device, whatever this one can do.
	adapter.Samples, adapter.DepthBounds, adapter.MaxSize = []int{1, 4}, false, 4096

	type change = func(*render.Settings, *render.Request)
	for _, c := range []struct {
		flags  string
		change change
		usage  bool // no device could do it
		want   string
	}{
		{"ortho=2 far=inf", nil, true, "--ortho cannot be used with --far inf"},
		{"near=3 far=2", nil, true, "--near 3 is not less than --far 2"},
		{"near=0", nil, true, "a near plane above 0"},
		{"eye=1,2,3 target=1,2,3", nil, true, "--eye equals --target"},
		{"view=stencil depth-format=d32", nil, true, "--view stencil cannot be used with --depth-format d32"},
		{"view=deep", nil, true, `--view "deep" is no view or texture of this frame: choose from depth, color, `},
		{"mapping=log range=0,1", nil, true, "--mapping log cannot be used with --range from 0"},
		{"camera=top", nil, true, "choose from 0 (side)"},
		{"msaa=8 eye=0,0,9", nil, false, "--msaa 8 is a sample count that " + adapter.Name + " lacks: choose from 1, 4"},
		{"depth-bounds=0,1", nil, false, "--depth-bounds needs the depthBounds feature"},
		{"", func(_ *render.Settings, q *render.Request) { q.Size.X = 0 }, true, "--size 0x64 has no pixels"},
		{"", func(_ *render.Settings, q *render.Request) { q.Size.X = 4097 }, false, "allows 4096 pixels a side"},
		{"", func(_ *render.Settings, q *render.Request) { q.Probe = scene.Given(image.Pt(96, 0)) }, true, "--probe 96,0 is outside the 96x64 picture"},
		{"", func(_ *render.Settings, q *render.Request) { q.Reference = &render.Reference{Map: "depth"} }, true, "at the frame's size"},
		{"", func(_ *render.Settings, q *render.Request) {
			flat := scene.Map{Width: 96, Height: 64, Channels: 1, Values: make([]float32, 96*64)}
			q.Reference = &render.Reference{Map: "ao", Want: scene.Map{Width: 96, Height: 64, Channels: 1}, Depth: flat}
		}, true, "at the frame's size"},
		{"", func(s *render.Settings, _ *render.Request) { s.Picture.Layout = "tiled" }, true, "full, split"},
		{"", func(s *render.Settings, _ *render.Request) { s.Time = math.NaN() }, true, "--time"},
		{"", func(s *render.Settings, _ *render.Request) { s.Light = scene.Given(mgl64.Vec3{}) }, true, "--light"},
	} {
		setFlags(t, r, c.flags)
		request := render.Request{Size: geometrySize, Picture: true}
		if c.change != nil {
			c.change(&r.Settings, &request)
		}
		_, err := r.Render(request)
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") || errors.As(err, new(render.SettingsError)) != c.usage {
			t.Errorf("got %#v, want %q, as wrong usage: %t", err, c.want, c.usage)
		}
		setFlags(t, r, "")
		expectPixels(t, "after "+c.want, mustPicture(t, r, geometrySize), good.RGBAAt)
	}
}

func TestACameraMayLookStraightAlongUp(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	setFlags(t, r, "eye=0,3,0 target=0,0,0 up=0,1,0")
	if got := mustRender(t, r, render.Request{Size: image.Pt(3, 3), Depth: true}).Depth.At(1, 1, 0); math.Abs(float64(got)-2.5) > 1e-5 {
		t.Errorf("the top face is at %g", got)
	}
}

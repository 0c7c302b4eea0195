package ui

import (
	"image"
	"math"
	"strings"
	"testing"
	"unsafe"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A bench is a full overlay that reports on a real frame of the cube.
type bench struct {
	*Overlay
	t     *testing.T
	state State
}

func newBench(t *testing.T, extensions ...render.Extension) *bench {
	t.Helper()
	device := gputest.Open(t)
	cube, _ := scene.Builtin("cube")
	r, err := render.New(device, cube)
	if err == nil {
		t.Cleanup(r.Release)
		err = r.SetExtensions(extensions...)
	}
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{New(1), t, State{
		Session: Session{Overlay: "full"}, Renderer: r, Extensions: extensions, Adapter: device.Adapter(), Size: image.Pt(1280, 720),
	}}
	t.Cleanup(b.Close)
	b.draw()
	return b
}

func (b *bench) draw() {
	b.t.Helper()
	request := render.Request{Size: image.Pt(160, 90), Picture: true}
	b.Ask(&b.state, &request)
	if _, err := b.state.Renderer.Render(request); err != nil {
		b.t.Fatal(err)
	}
	b.Update(&b.state)
	b.Update(&b.state)
}

func (b *bench) drag(fromX, toX, y float32) {
	b.MoveMouse(fromX, y)
	b.Update(&b.state)
	b.SetButton(0, true)
	b.Update(&b.state)
	b.MoveMouse(toX, y)
	b.Update(&b.state)
	b.SetButton(0, false)
	b.draw()
}

// panelBottom returns the lowest row that the panel draws on.
func (b *bench) panelBottom() (bottom float32) {
	for _, v := range b.list.Vertices {
		if v.Position[0] <= panelWidth+margin {
			bottom = max(bottom, v.Position[1])
		}
	}
	return bottom
}

func TestVerticesAreLaidOutAsImGuisAre(t *testing.T) {
	var v passes.OverlayVertex
	size, position, uv, color := imgui.VertexBufferLayout()
	want := [...]uintptr{unsafe.Sizeof(v), unsafe.Offsetof(v.Position), unsafe.Offsetof(v.UV), unsafe.Offsetof(v.Color), 2}
	if got := [...]uintptr{uintptr(size), uintptr(position), uintptr(uv), uintptr(color), uintptr(imgui.IndexBufferLayout())}; got != want {
		t.Errorf("ImGui's layout is %v, and ours %v", got, want)
	}
}

func TestEverySettingHasAControlAndATooltip(t *testing.T) {
	b := newBench(t)
	controlled := map[string]bool{}
	for _, g := range b.bound.groups {
		for _, c := range g.controls {
			controlled[c.Name] = c.Help != ""
		}
	}
	all, _ := setting.Of(new(render.DefaultSettings()))
	for _, s := range all {
		if !controlled[s.Name] {
			t.Errorf("--%s has no control, or no help", s.Name)
		}
	}
}

func TestThePanelFitsWithEverySectionOpen(t *testing.T) {
	b := newBench(t)
	closed := b.panelBottom()
	// Opening from the bottom up leaves the headings above where they were.
	const rowHeight = 23
	for y := closed - 18; y > 360; y -= rowHeight {
		b.drag(100, 100, y)
	}
	if !b.wantTimes || closed >= 720-margin { // with its sections closed, it needs no scrolling
		t.Errorf("the last section is open: %t, and the closed panel ended at row %g", b.wantTimes, closed)
	}
	// ImGui clips everything to the window, so only the margin can tell a panel that fits from one that is cut off.
	for _, batch := range b.list.Batches {
		if clip := batch.Clip; clip.Min.X > 0 && clip.Min.X < panelWidth && (clip.Max.X > panelWidth+margin || clip.Max.Y > 720-margin) {
			t.Errorf("the panel reaches %v", clip)
		}
	}
}

func TestDraggingTheBlackPointSetsTheRange(t *testing.T) {
	b := newBench(t)
	visible := b.result.Histogram.Visible
	b.drag(22, margin+panelWidth/2, 285)
	got, middle := b.state.Renderer.Settings.Picture.Range, float64(visible[0]+visible[1])/2
	if !got.Given || math.Abs(got.Value[0]-middle) > 0.01 || got.Value[1] != float64(visible[1]) {
		t.Errorf("the range is %v, want %g to %g", got, middle, visible[1])
	}
}

func TestAnExtensionsSettingsGetControls(t *testing.T) {
	settings := struct {
		Gain float32 `min:"2" max:"4"`
	}{Gain: 3}
	b := newBench(t, render.Extension{Name: "Mine ## too", Settings: &settings, Declare: func(*render.Frame) graph.Texture { return graph.Texture{} }})
	b.drag(220, 600, 106)
	if settings.Gain != 4 {
		t.Errorf("after a drag to the right end the gain is %g, want 4", settings.Gain)
	}
}

func TestWhatTheDeviceLacksIsExplained(t *testing.T) {
	b := newBench(t)
	b.state.Adapter = new(*b.state.Adapter)
	b.state.Adapter.Samples, b.state.Adapter.DepthBounds, b.state.Adapter.MaxSize = []int{1, 4}, false, 4096
	settings, err := setting.Of(&b.state.Renderer.Settings)
	if err != nil {
		t.Fatal(err)
	}
	before := b.state.Renderer.Settings
	for choice, lacking := range map[[2]string]bool{
		{"msaa", "2"}: true, {"msaa", "4"}: false, {"shadow-size", "8192"}: true, {"depth-bounds", "0,1"}: true, {"reverse-z", "true"}: false,
	} {
		if reason := b.unsupported(setting.Named(settings, choice[0]), choice[1]); (reason != "") != lacking {
			t.Errorf("%v is ruled out by %q", choice, reason)
		}
	}
	if b.state.Renderer.Settings != before {
		t.Error("asking changed the settings")
	}
	b.state.Adapter = &gpu.Adapter{Name: "Toy", Samples: []int{1}}
	if reason := b.unsupported(setting.Named(settings, "depth-format"), "d24s8"); !strings.Contains(reason, "--depth-format d24s8") {
		t.Errorf("a format that the device lacks is ruled out by %q", reason)
	}
}

func TestTicksTellARangesEndsApart(t *testing.T) {
	for want, c := range map[string][2]float64{"3050": {1, 3050.2}, "30.4": {5.85, 30.376}, "0.9999": {0.9991, 0.9999}, "5000.5": {5000, 5000.5}} {
		if got := tickText(c[1], digitsToTell(c[0], c[1])); got != want {
			t.Errorf("the end of %v reads %s, want %s", c, got, want)
		}
	}
}

func TestALongNameKeepsBothItsEnds(t *testing.T) {
	o := New(1)
	defer o.Close()
	o.io.SetDisplaySize(xy(100, 100))
	imgui.NewFrame() // text has a width only within a frame
	defer imgui.EndFrame()
	const name = "Gebäude-Süd-Aufmaß-2024-final.glb"
	for width := textWidth("…"); width < textWidth(name); width++ {
		got := shortened(name, width)
		head, tail, cut := strings.Cut(got, "…")
		if spare := width - textWidth(got); !cut || !strings.HasPrefix(name, head) || !strings.HasSuffix(name, tail) || spare < 0 || spare > fontSize {
			t.Errorf("in %g pixels it reads %q, which takes %g", width, got, textWidth(got))
		}
	}
	for want, width := range map[string]float32{name: textWidth(name), "Gebä….glb": textWidth("Gebä….glb"), "…": -1} {
		if got := shortened(name, width); got != want {
			t.Errorf("in %g pixels it reads %q, want %q", width, got, want)
		}
	}
}

func TestAPositionGetsDigitsForItsDistanceFromZero(t *testing.T) {
	// An orthographic camera's near plane may cut the model at a distance of 0.
	for lengths, want := range map[[2]float64]int{{3, 10}: 5, {7e6, 20}: 10, {3, 0}: 15, {0, 0}: 5} {
		if got := worldDigits(lengths[0], lengths[1]); got != want {
			t.Errorf("%g from zero and %g from the camera: got %d digits, want %d", lengths[0], lengths[1], got, want)
		}
	}
}

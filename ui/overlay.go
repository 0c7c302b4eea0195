// Package ui is depthlookup's overlay: Dear ImGui panels that read what a frame
// reports and edit its settings. What comes out is plain triangles, so it needs
// neither a window nor a device.
//
//	overlay := ui.New(1)
//	defer overlay.Close()
//	overlay.Update(&state)           // after passing on any input
//	overlay.Ask(&state, &request)    // then prepare and draw the request
//
// A process has one Overlay at a time, used by one goroutine at a time.
package ui

import (
	"image"
	"time"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
)

// A Session is the settings of a window, as opposed to those of its picture.
type Session struct {
	Overlay string `flag:"overlay" needs:"picture|--overlay=off" group:"Picture" choices:"full,stats,off" help:"the controls, a small box of figures, or nothing; Tab hides and shows it"`
	VSync   bool   `flag:"vsync" needs:"window" label:"VSync" group:"Running" help:"keep the window in step with the display"`
	Paused  bool   `flag:"paused" needs:"window" group:"Running" help:"hold the animation still; Space does too"`
	Trace   bool   `flag:"trace" needs:"window" otherwise:"only the window traces as it draws: use compare" label:"Compare with ray tracing" group:"Running" help:"in the window, trace the right answer for the map on show, and show its error"`
}

// DefaultSession returns the settings that a window starts with.
func DefaultSession() Session { return Session{Overlay: "full", VSync: true} }

// State is what the overlay shows and edits.
type State struct {
	Session  Session
	Renderer *render.Renderer
	// Extensions is not read: the overlay has controls for all the Renderer's effects.
	Extensions []render.Extension
	Adapter    *gpu.Adapter
	// Image says how the scene was read, if it is a depth image. The program around the overlay acts on a change.
	Image depthfile.Options
	// Size is the picture's, in pixels.
	Size      image.Point
	FrameTime time.Duration
	// Pins are up to two readings to measure between.
	Pins []render.Reading
	// Sides labels the left and right of the divider, if a second version lies beyond it.
	Sides [2]string
	// Problem is shown as an error, Note as news, and Busy as work under way.
	Problem, Note, Busy string
}

// HasDivider reports whether the picture has two sides.
func (s *State) HasDivider() bool {
	return s.Sides[1] != "" || s.Renderer.Settings.Picture.Layout == "split" && s.Renderer.Result().View != "color"
}

// Actions are what the user asked of the program around the overlay.
type Actions struct {
	CopyCommand, Export bool
	// Scene is a built-in scene to open.
	Scene string
}

// An Overlay holds the panels' own state.
type Overlay struct {
	context *imgui.Context
	io      imgui.IO
	// scale is the display's. Everything is laid out in pixels, so text is drawn at its true size.
	scale  float32
	list   passes.DrawList
	sorter triangleSorter

	state   *State
	result  *render.Result
	actions Actions
	bound   bindings

	lastUpdate               time.Time
	stats                    statsKey
	statsRedraws             int
	wantHistogram, wantTimes bool
	draggedEnd               int
}

// New makes an overlay for a display of the given scale, 1 being 96 pixels an inch.
func New(scale float32) *Overlay {
	context := imgui.CreateContext(nil) //nolint:staticcheck // the notice is about the whole binding, which is the project's choice
	o := &Overlay{context: context, io: imgui.CurrentIO(), scale: scale, wantHistogram: true}
	o.io.SetIniFilename("")
	o.io.SetBackendFlags(imgui.BackendFlagsRendererHasVtxOffset)
	for _, key := range keyNames {
		o.io.KeyMap(key, key)
	}
	o.list.Atlas = loadFont(o.io.Fonts(), scale)
	applyTheme(imgui.CurrentStyle(), scale)
	return o
}

// Close frees the overlay.
func (o *Overlay) Close() { o.context.Destroy() }

// Ask adds the overlay to a request, with the measurements that its open panels show.
func (o *Overlay) Ask(state *State, request *render.Request) {
	if state.Session.Overlay != "off" {
		request.Overlay = &o.list
	}
	if state.Session.Overlay == "full" {
		request.Legend, request.Histogram, request.Times = true, o.wantHistogram, o.wantTimes
	}
}

// Update lays the panels out and applies the input so far to them. A panel finds
// its size in the first update that shows it, and appears in the second.
func (o *Overlay) Update(state *State) Actions {
	o.state, o.result, o.actions = state, state.Renderer.Result(), Actions{}
	full := state.Session.Overlay == "full"
	if !full && !o.statsAreStale() {
		return Actions{}
	}
	now := time.Now()
	o.io.SetDeltaTime(float32(min(max(now.Sub(o.lastUpdate).Seconds(), 1e-5), 1)))
	o.io.SetDisplaySize(vec(state.Size))
	o.lastUpdate = now

	imgui.NewFrame()
	if full {
		o.stats = statsKey{}
		o.light()
		o.panel()
		o.keys()
		o.legend()
		o.pins()
		o.probe()
	} else if state.Session.Overlay == "stats" {
		o.statsBox()
	}
	if state.Session.Overlay != "off" {
		o.divider()
	}
	if full || state.Session.Overlay == "stats" {
		o.messages()
	}
	imgui.Render()
	var sorter *triangleSorter
	if full { // the small box would not repay the making of a second pipeline
		sorter = &o.sorter
	}
	copyDrawData(&o.list, imgui.RenderedDrawData(), sorter)
	return o.actions
}

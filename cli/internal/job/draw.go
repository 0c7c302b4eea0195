package job

import (
	"context"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A frame is all that was drawn for one pose. Later drawing changes none of it.
type frame struct {
	pose pose
	// view is the camera, with all that was fitted. It leaves out the pose's distortion.
	view scene.View
	// image is the depth image that was drawn, or nil for a model.
	image *scene.DepthImage

	// These are empty unless the request asked for them.
	picture  *image.RGBA
	maps     map[string]scene.Map
	distance scene.Map
	reading  render.Reading

	// empty says that the camera sees nothing, and notice is any other remark on its depth.
	empty    bool
	notice   string
	warnings []string
	advice   advice
}

// A drawer turns poses into frames.
type drawer struct {
	*Job
	device *gpu.Device
	r      *render.Renderer
	// lens is that of the last distorted pose. Most files have one for all their frames.
	lens cachedLens
	// warnings wait for the end of the frame, so that those of a batch come out in order.
	warnings []string
}

// draw draws what a request asks for, from one pose.
func (d *drawer) draw(ctx context.Context, p pose, request render.Request) (*frame, error) {
	drawThrough := d.drawThroughPinhole
	if p.distorted() {
		drawThrough = d.drawThroughLens
	}
	f, err := drawThrough(ctx, p, request)
	if err == nil {
		f.warnings, d.warnings = slices.Concat(d.warnings, d.nonFinite()), nil
	}
	return f, err
}

func (d *drawer) drawThroughPinhole(ctx context.Context, p pose, request render.Request) (*frame, error) {
	result, err := d.render(ctx, p.framing, request)
	if err != nil {
		return nil, err
	}
	f := &frame{
		pose: p, view: result.Shot.View, image: result.Shot.Scene.Image, empty: result.NothingInView(),
		picture: result.Picture, maps: map[string]scene.Map{}, distance: result.Distance, reading: result.Probe.Reading,
	}
	for _, name := range mapNames(request) {
		f.maps[name] = result.Map(name)
	}
	f.takeNotice(&result, request)
	return f, nil
}

// render draws a pinhole's picture as many times as --frames says, and returns the last.
func (d *drawer) render(ctx context.Context, camera scene.Framing, request render.Request) (result render.Result, err error) {
	d.setCamera(d.r, camera)
	err = d.addOverlay(ctx, d.device, d.r, &request)
	for i := 0; i < max(d.Frames, 1) && err == nil; i++ {
		result, err = d.r.RenderContext(ctx, request)
	}
	return result, err
}

// takeNotice keeps the renderer's advice, and its warning about depth unless only the lit picture is wanted.
func (f *frame) takeNotice(result *render.Result, request render.Request) {
	f.advice.take(result)
	onlyLit := request.Picture && result.View == "color" && request.Maps == "" && !request.Distance
	if result.Notice != "" && !result.NothingInView() && !onlyLit {
		f.notice = result.Notice
	}
}

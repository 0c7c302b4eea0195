package job

import (
	"context"
	"image"
	"image/draw"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/cli/internal/warp"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// warpPicture gives a frame its picture. A pixel with no ray is black.
func (d *drawer) warpPicture(ctx context.Context, f *frame) error {
	defer func(own render.PictureSettings) { d.r.Settings.Picture = own }(d.r.Settings.Picture)
	pinholes := d.pinholes(warp.Matched)
	if len(pinholes) > 1 {
		if err := d.shareScale(ctx, f, pinholes); err != nil {
			return err
		}
	}
	f.picture = image.NewRGBA(image.Rectangle{Max: f.pose.size})
	draw.Draw(f.picture, f.picture.Rect, image.Black, image.Point{}, draw.Src)
	empty := true
	for _, pinhole := range pinholes {
		result, err := d.renderPinhole(ctx, f, pinhole, render.Request{Picture: true, Depth: true})
		if err != nil {
			return err
		}
		// A blend of two depths is a surface that is not there.
		if result.Scale != nil && result.Scale.Quantity != passes.QuantityValue {
			pinhole.CopyPicture(f.picture, result.Picture)
		} else {
			pinhole.BlendPicture(f.picture, result.Picture)
		}
		empty = empty && result.NothingInView()
	}
	f.empty = f.empty || empty
	return nil
}

// shareScale sets one scale for all the pinholes. Each would otherwise fit its own, and the seams would show.
func (d *drawer) shareScale(ctx context.Context, f *frame, pinholes []warp.Pinhole) error {
	picture := &d.r.Settings.Picture
	if picture.Mapping == "equalize" {
		picture.Mapping = "log"
		if !d.lens.warnedOfMapping {
			d.lens.warnedOfMapping = true
			d.warnings = append(d.warnings, "using --mapping log: equalize cannot be drawn through a lens this wide")
		}
	}
	if picture.Range.Given {
		return nil
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, pinhole := range pinholes {
		result, err := d.renderPinhole(ctx, f, pinhole, render.Request{Picture: true, DrawOnly: true, Legend: true, Histogram: true})
		if err != nil || result.Scale == nil {
			return err
		}
		if result.Histogram.Visible != (mgl32.Vec2{}) {
			low, high = min(low, result.Scale.Low), max(high, result.Scale.High)
		}
	}
	if low < high {
		picture.Range = scene.Given(mgl64.Vec2{low, high})
	}
	return nil
}

// drawOtherCamerasView handles a --view that the camera did not draw, such as the
// shadow map. The lens plays no part in its picture or its probe, so they are
// drawn as usual, and taken out of the request.
func (d *drawer) drawOtherCamerasView(ctx context.Context, f *frame, request *render.Request) error {
	if !d.Settings.Picture.View.Given || !request.Picture && !request.Probe.Given {
		return nil
	}
	// Only such a texture keeps its own shape in a picture this narrow.
	narrow := image.Rect(0, 0, 16, 256)
	d.r.Settings.Camera = f.pose.framing
	if err := d.r.Prepare(render.Request{Size: narrow.Max, Picture: true}); err != nil {
		return err
	}
	if box := d.r.Result().Placement.Box; box == narrow || box == (image.Rectangle{}) {
		return nil
	}
	result, err := d.render(ctx, f.pose.framing, render.Request{Size: request.Size, Picture: request.Picture, Probe: request.Probe})
	f.picture, f.reading = result.Picture, result.Probe.Reading
	request.Picture, request.Probe.Given = false, false
	return err
}

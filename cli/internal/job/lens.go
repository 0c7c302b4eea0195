package job

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/cli/internal/warp"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A cachedLens keeps a lens's rays, which take longer to find than a frame does to draw.
type cachedLens struct {
	*warp.Lens
	intrinsics scene.View
	distortion camerafile.Distortion
	// These are set once the user has been told of pixels with no ray, and of a mapping that was replaced.
	warnedOfBlind, warnedOfMapping bool
}

// checkLens refuses a picture that has more in it than the camera's view, since the lens would bend that too.
func (j *Job) checkLens(p pose, request render.Request) error {
	const remedy = " cannot be drawn through a lens with distortion: leave it out, or add --undistort"
	switch overlay := j.Session.Overlay; {
	case !p.distorted() || !request.Picture:
		return nil
	case j.Settings.Picture.Layout != "full":
		return usage("--layout %s"+remedy, j.Settings.Picture.Layout)
	case j.Against != nil:
		return usage("--against" + remedy)
	case overlay != "" && overlay != "off":
		return usage("--overlay %s"+remedy, overlay)
	}
	return nil
}

// useLens makes d.lens that of a pose.
func (d *drawer) useLens(p pose, request render.Request) error {
	intrinsics := p.pinhole()
	intrinsics.Eye, intrinsics.Target, intrinsics.Up = mgl64.Vec3{}, mgl64.Vec3{}, mgl64.Vec3{}
	l := &d.lens
	if l.intrinsics == intrinsics && l.distortion == p.distortion() {
		return nil
	}
	if err := d.checkLens(p, request); err != nil {
		return err
	}
	// This refuses a size or a probe as it would for a pinhole, before any memory goes to rays.
	d.r.Settings.Camera = p.framing
	if err := d.r.Prepare(request); err != nil {
		return err
	}
	l.Lens, l.intrinsics, l.distortion = warp.New(intrinsics, p.distortion()), intrinsics, p.distortion()
	if l.Blind() > 0 && !l.warnedOfBlind {
		l.warnedOfBlind = true
		d.warnings = append(d.warnings, fmt.Sprintf("%s: frame %d: the lens's coefficients give no forward ray for %d of the %d pixels, so those are left as background",
			d.Cameras.File, p.source.Number, l.Blind(), p.size.X*p.size.Y))
	}
	return nil
}

// drawThroughLens is draw for a pose with distortion. It draws pinhole pictures, and warps them.
func (d *drawer) drawThroughLens(ctx context.Context, p pose, request render.Request) (*frame, error) {
	if err := d.useLens(p, request); err != nil {
		return nil, err
	}
	f := &frame{pose: p, view: p.pinhole(), maps: map[string]scene.Map{}}
	if err := d.drawOtherCamerasView(ctx, f, &request); err != nil {
		return nil, err
	}
	// Depth and directions are drawn finely, so that they fall on the right side of
	// each edge. The rest cost too much for that, or are measured in pixels.
	var fine, matched []string
	for _, name := range mapNames(request) {
		m, _ := d.r.Map(name)
		f.maps[name] = backgroundMap(m, p.size)
		if m.Kind == scene.DirectionMap {
			fine = append(fine, name)
		} else if name != effects.Depth {
			matched = append(matched, name)
		}
	}
	if len(f.maps) > 0 || request.Distance || request.Probe.Given {
		if err := d.warpDepth(ctx, f, fine, request); err != nil {
			return nil, err
		}
	}
	if len(matched) > 0 {
		if err := d.warpMaps(ctx, f, matched); err != nil {
			return nil, err
		}
	}
	if request.Picture {
		return f, d.warpPicture(ctx, f)
	}
	return f, nil
}

// backgroundMap returns a map in which nothing is seen.
func backgroundMap(m effects.Map, size image.Point) scene.Map {
	channels := m.Kind.Channels()
	return scene.Map{Width: size.X, Height: size.Y, Channels: channels, Values: slices.Repeat([]float32{m.Background}, size.X*size.Y*channels)}
}

func (d *drawer) pinholes(resolution warp.Resolution) []warp.Pinhole {
	return d.lens.Pinholes(resolution, d.device.Adapter().MaxSize)
}

func (d *drawer) renderPinhole(ctx context.Context, f *frame, pinhole warp.Pinhole, request render.Request) (render.Result, error) {
	settings := &d.r.Settings
	defer func(size float64) { settings.PointSize = size }(settings.PointSize)
	settings.PointSize = max(settings.PointSize*pinhole.Density, 1)
	request.Size = pinhole.Size
	result, err := d.render(ctx, pinhole.Framing(f.pose.framing), request)
	f.takeNotice(&result, request)
	return result, err
}

// warpDepth gives a frame its depth and the named maps, and the distance and the probe if the request asks for them.
func (d *drawer) warpDepth(ctx context.Context, f *frame, names []string, request render.Request) error {
	depth, probed := backgroundMap(effects.Map{}, f.pose.size), request.Probe.Value
	if request.Probe.Given {
		f.reading.Background = true // unless a pinhole serves the pixel
	}
	for _, pinhole := range d.pinholes(warp.Fine) {
		part := render.Request{Depth: true, Maps: strings.Join(names, ",")}
		if request.Probe.Given {
			part.Probe.Value, part.Probe.Given = pinhole.TexelAt(probed)
		}
		result, err := d.renderPinhole(ctx, f, pinhole, part)
		if err != nil {
			return err
		}
		pinhole.CopyDepth(depth, result.Depth)
		for _, name := range names {
			pinhole.CopyMap(f.maps[name], result.Map(name))
		}
		if part.Probe.Given {
			f.reading = result.Probe.Reading
		}
	}
	f.maps[effects.Depth] = depth
	f.empty = f.notice == "" && !slices.ContainsFunc(depth.Values, func(z float32) bool { return z != 0 })
	if request.Distance {
		f.distance = d.lens.Distances(depth)
	}
	if reading := &f.reading; request.Probe.Given {
		reading.X, reading.Y = probed.X, probed.Y
		if !reading.Background {
			reading.Z = float64(depth.At(probed.X, probed.Y, 0))
			point := d.lens.ViewPoint(probed, reading.Z)
			reading.Distance, reading.World = point.Len(), f.view.Eye.Add(mgl64.Mat3FromCols(f.view.Axes()).Mul3x1(point))
		}
	}
	return nil
}

// warpMaps fills the named maps of a frame that already has its depth.
func (d *drawer) warpMaps(ctx context.Context, f *frame, names []string) error {
	for _, pinhole := range d.pinholes(warp.Matched) {
		result, err := d.renderPinhole(ctx, f, pinhole, render.Request{Depth: true, Maps: strings.Join(names, ",")})
		if err != nil {
			return err
		}
		for _, name := range names {
			pinhole.CopyMapByDepth(f.maps[name], result.Map(name), f.maps[effects.Depth], result.Depth)
		}
	}
	return nil
}

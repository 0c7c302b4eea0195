package job

import (
	"context"
	"image"
	"io"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
)

func windowRequest(size image.Point) render.Request {
	return render.Request{Size: size, WindowFormat: gpu.BGRA8, Coarse: true}
}

// Graph prints the window's frame or, if there are outputs, the one that would render them.
func (j *Job) Graph(ctx context.Context, out Outputs, dot bool) error {
	poses, err := j.poses()
	if err != nil {
		return err
	}
	if err := out.checkFlags(poses); err != nil {
		return err
	}
	if poses[0].distorted() {
		j.warn("this is the frame for the camera's pinhole part: render draws lens distortion by warping larger frames like it")
	}
	request := out.request(poses[0])
	if out.empty() {
		request = windowRequest(request.Size)
	}
	return j.withPicture(ctx, func(device *gpu.Device, r *render.Renderer) error {
		j.setCamera(r, poses[0].framing)
		if err := j.addOverlay(ctx, device, r, &request); err != nil {
			return err
		}
		if err := r.Prepare(request); err != nil {
			return err
		}
		own := out.facts()
		own["frames"] = "graph prints one frame"
		j.warnOfIdleFlags(r, request, own)
		text := r.Result().Plan.String()
		if dot {
			text = r.Result().Plan.Dot()
		}
		_, err := io.WriteString(j.Stdout, text)
		return err
	})
}

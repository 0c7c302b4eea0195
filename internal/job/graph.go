package job

import (
	"context"
	"io"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
)

// Graph prints the window's frame or, if there are outputs, the one that would render them.
func (j *Job) Graph(ctx context.Context, out Outputs, dot bool) error {
	return j.withRenderer(ctx, func(device *gpu.Device, r *render.Renderer) error {
		request := out.request()
		if request.Size = j.size(); out.empty() {
			request.WindowFormat, request.Coarse = gpu.BGRA8, true
		}
		if err := j.addOverlay(device, r, &request); err != nil {
			return err
		}
		if err := r.Prepare(request); err != nil {
			return err
		}
		text := r.Result().Plan.String()
		if dot {
			text = r.Result().Plan.Dot()
		}
		_, err := io.WriteString(j.Stdout, text)
		return err
	})
}

package job

import (
	"cmp"
	"context"
	"encoding/json"
	"image"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Render writes the outputs for one camera, or for each of a file of poses.
func (j *Job) Render(ctx context.Context, out Outputs) error {
	if out.empty() {
		out.Picture = "depthlookup.png"
	}
	poses, err := j.poses(&out)
	if err != nil {
		return err
	}
	return j.withRenderer(ctx, func(device *gpu.Device, r *render.Renderer) error {
		if err := out.checkPaths(len(poses), j.inputs); err != nil {
			return err
		}
		if out.Cameras != "" && !r.Settings.Light.Given {
			// The default sun follows the up direction, and must not move with each pose's.
			r.Settings.Camera = scene.Framing{}
			if err := r.Prepare(render.Request{Size: image.Pt(1, 1)}); err != nil {
				return err
			}
			r.Settings.Light = scene.Given(r.Result().Shot.ToLight)
		}
		views, err := j.renderPoses(ctx, device, r, &out, poses)
		if err != nil || out.Camera == "" {
			return err
		}
		frames := make([]camerafile.Frame, len(views))
		for i, view := range views {
			frames[i].View = view
		}
		for i, name := range out.pictureNames(len(views)) {
			frames[i].Image = name
		}
		return camerafile.Write(out.Camera, frames)
	})
}

// renderPoses draws each pose while the files of the one before are being written.
func (j *Job) renderPoses(ctx context.Context, device *gpu.Device, r *render.Renderer, out *Outputs, poses []pose) (views []scene.View, err error) {
	progress := newProgress(j.Stderr, len(poses))
	written := make(chan error, 1)
	written <- nil
	warned := ""
	defer func() {
		err = cmp.Or(<-written, err)
		progress.clear()
	}()
	for i, p := range poses {
		request := out.request(p.size)
		r.Settings.Camera = p.framing
		result, err := j.renderFrame(ctx, device, r, request)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			j.warnOfIdleFlags(r, request, out.facts())
		}
		if result.Notice != "" && result.Notice != warned && (result.View != "color" || !request.Picture || out.depth() != "") {
			warned = result.Notice
			j.warn(warned)
		}
		j.warnOfNonFinite()
		if request.Probe.Given {
			if err := json.NewEncoder(j.Stdout).Encode(result.Probe.Reading); err != nil {
				return nil, err
			}
		}
		views = append(views, result.Shot.View)
		if err := <-written; err != nil {
			written <- err
			return nil, err
		}
		go func() {
			err := out.write(&result, i, j.warn)
			progress.show(i + 1)
			written <- err
		}()
	}
	return views, nil
}

func (j *Job) renderFrame(ctx context.Context, device *gpu.Device, r *render.Renderer, request render.Request) (result render.Result, err error) {
	err = j.addOverlay(device, r, &request)
	for frame := 0; frame < max(j.Frames, 1) && err == nil; frame++ {
		if err = ctx.Err(); err == nil {
			result, err = r.Render(request)
		}
	}
	return result, err
}

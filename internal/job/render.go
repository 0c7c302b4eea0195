package job

import (
	"cmp"
	"context"
	"encoding/json"
	"image"
	"path/filepath"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/transforms"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Render writes the outputs for one camera, or for each of a file of poses.
func (j *Job) Render(ctx context.Context, out Outputs) error {
	if out.empty() {
		out.Picture = "depthlookup.png"
	}
	poses, err := j.poses(out.Cameras)
	if err != nil {
		return err
	}
	if err := out.checkNames(len(poses)); err != nil {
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
		return transforms.Write(out.Camera, views, out.pictureNames(len(views)))
	})
}

// A pose is a camera and the size of its picture.
type pose struct {
	framing scene.Framing
	size    image.Point
}

func (j *Job) poses(file string) ([]pose, error) {
	given := j.Settings.Camera
	if file == "" {
		return []pose{{given, j.size()}}, nil
	}
	if (given != scene.Framing{Near: given.Near, Far: given.Far}) || j.Settings.FileCamera != "" {
		return nil, usage("--cameras sets the position and the lens: of the camera flags, give only --near and --far with it")
	}
	read, err := transforms.Read(file)
	if err != nil {
		return nil, err
	}
	j.inputs = append(j.inputs, file)
	poses := make([]pose, len(read))
	for i, p := range read {
		size := cmp.Or(j.Size, image.Pt(p.Width, p.Height), defaultSize)
		poses[i] = pose{p.Framing(size.X, size.Y), size}
		poses[i].framing.Near, poses[i].framing.Far = given.Near, given.Far
	}
	return poses, nil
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
		request := out.request()
		r.Settings.Camera, request.Size, request.Legend = p.framing, p.size, true // the measured range tells of an empty view
		result, err := j.renderFrame(ctx, device, r, request)
		if err != nil {
			return nil, err
		}
		if result.Notice != "" && result.Notice != warned && (result.View != "color" || !request.Picture || request.Depth || request.Distance) {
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

// pictureNames returns the pictures' paths as the camera file gives them: from its own folder.
func (o *Outputs) pictureNames(poses int) (names []string) {
	if o.Picture == "" {
		return nil
	}
	folder, _ := filepath.Abs(filepath.Dir(o.Camera)) // checkPaths has seen Abs succeed
	for pose := range poses {
		path, _ := filepath.Abs(o.path(o.Picture, pose))
		if relative, err := filepath.Rel(folder, path); err == nil {
			path = relative
		}
		names = append(names, filepath.ToSlash(path))
	}
	return names
}

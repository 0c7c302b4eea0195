package job

import (
	"cmp"
	"context"
	"encoding/json"
	"image"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Render writes the outputs for one camera, or for each of a file of poses.
func (j *Job) Render(ctx context.Context, out Outputs) error {
	if out.empty() {
		out.Picture = "depthlookup.png"
	}
	poses, err := j.poses()
	if err != nil {
		return err
	}
	if err := out.checkFlags(poses); err != nil {
		return err
	}
	return j.withPicture(ctx, func(device *gpu.Device, r *render.Renderer) error {
		if err := out.checkPaths(poses, j.inputs); err != nil {
			return err
		}
		b := batch{drawer: drawer{Job: j, device: device, r: r}, out: &out}
		if err := b.prepare(poses[0]); err != nil {
			return err
		}
		if err := b.run(ctx, poses); err != nil {
			return err
		}
		if err := out.saveCameras(poses, b.views); err != nil {
			return err
		}
		return b.warnOfEmptyViews(ctx, b.empty)
	})
}

// A batch draws poses and saves their frames.
type batch struct {
	drawer
	out *Outputs

	// views has an entry for each frame so far, and empty one for each that showed nothing.
	views      []scene.View
	empty      []pose
	lastNotice string
}

// prepare settles what all the poses share, and reports the flags that play no part.
func (b *batch) prepare(first pose) error {
	settings := &b.r.Settings
	if first.source != nil && !settings.Light.Given {
		// The default sun follows the up direction, and must not move with each pose's.
		if err := b.r.Prepare(render.Request{Size: image.Pt(1, 1)}); err != nil {
			return err
		}
		settings.Light = scene.Given(b.r.Result().Shot.ToLight)
	}
	request := b.out.request(first)
	if err := b.checkLens(first, request); err != nil {
		return err
	}
	b.setCamera(b.r, first.framing)
	if err := b.r.Prepare(request); err != nil {
		return err
	}
	b.warnOfIdleFlags(b.r, request, b.out.facts())
	return nil
}

// run has the lanes draw the poses, and saves their frames in order meanwhile.
func (b *batch) run(ctx context.Context, poses []pose) (err error) {
	lanes, release := b.openLanes(b.laneCount(poses))
	defer func() { err = cmp.Or(err, release()) }()
	progress := newProgress(b.Stderr, len(poses))
	defer progress.clear()
	for f, err := range drawInLanes(ctx, lanes, poses, b.out.request) {
		if err == nil {
			err = b.report(f)
		}
		if err == nil {
			err = b.out.save(f, b.warn)
		}
		if err != nil {
			return err
		}
		progress.show(len(b.views))
	}
	return nil
}

// report prints a frame's warnings and its probe, and keeps what the end of the batch needs. Frames must come in order.
func (b *batch) report(f *frame) error {
	b.views = append(b.views, f.view)
	if f.empty {
		b.empty = append(b.empty, f.pose)
	}
	if f.notice != "" && f.notice != b.lastNotice {
		b.lastNotice = f.notice
		b.warn(f.notice)
	}
	b.advise(f.advice)
	b.warnOfAll(f.warnings)
	if !b.out.Probe.given {
		return nil
	}
	return json.NewEncoder(b.Stdout).Encode(f.reading)
}

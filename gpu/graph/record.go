package graph

import (
	"image"

	"github.com/depthlookup/depthlookup/gpu"
)

// A segment is all that lies between two Draw passes: the steps from first up to
// end, and the barriers before end. Its commands follow from the steps' areas
// alone, so they are recorded again only when one changes or timing does.
type segment struct {
	// Recording is nil between adjacent Draw passes. They then share one command
	// buffer, where recording the barriers apart would take two more for each pass.
	*gpu.Recording
	first, end int
	timed      bool
}

func (in *instance) divide() {
	first := 0
	for end := range len(in.steps) + 1 {
		if end < len(in.steps) && !in.steps[end].varies {
			continue
		}
		st := segment{first: first, end: end}
		if adjacent := first == end && first > 0 && end < len(in.steps); !adjacent {
			st.Recording = own(in, in.device.NewRecording())
		}
		in.segments, first = append(in.segments, st), end+1
	}
}

// recordFrame stops at a failure. It reports whether a part of the frame may be on the device already.
func (r *Runner) recordFrame(cmd *gpu.Commands, sl *slot) (flushed bool) {
	in := r.current
	for i := range in.segments {
		st := &in.segments[i]
		r.recordSegment(cmd, sl, st)
		if st.end == len(in.steps) || cmd.Fail(nil) {
			break
		}
		in.update(cmd, sl, st.end)
		if in.steps[st.end].flushes && !in.passes[st.end].Area.Empty() {
			cmd.Flush()
			flushed = true
		}
		r.recordStep(cmd, sl, st.end)
	}
	return flushed
}

func (r *Runner) recordSegment(cmd *gpu.Commands, sl *slot, st *segment) {
	in := r.current
	if st.Recording == nil {
		in.recordBarriers(cmd, sl, st.end)
		return
	}
	changed := st.timed != (sl.timer != nil)
	for step := st.first; step < st.end; step++ {
		changed = in.update(cmd, sl, step) || changed
	}
	st.timed = sl.timer != nil
	if changed {
		st.Forget()
	}
	cmd.Replay(st.Recording, func() {
		for step := st.first; step < st.end; step++ {
			in.recordBarriers(cmd, sl, step)
			r.recordStep(cmd, sl, step)
		}
		in.recordBarriers(cmd, sl, st.end)
	})
}

// update does the CPU's part of a step, and reports whether its area has changed.
func (in *instance) update(cmd *gpu.Commands, sl *slot, i int) (changed bool) {
	s, ss, area := in.steps[i], &sl.steps[i], in.steps[i].bounds()
	changed, in.passes[i].Area = area != in.passes[i].Area, area
	switch {
	case area.Empty():
		ss.texels.Data = nil
	case s.kind == downloadPass:
		in.expectDownload(cmd, s.accesses[0].Texture, area, ss)
	default:
		for _, block := range ss.blocks {
			block.fill(block.mapped)
		}
	}
	return changed
}

// bounds returns the pixels that the step touches in this frame, which are none if it sits out.
func (s *step) bounds() image.Rectangle {
	switch {
	case s.when != nil && !s.when():
		return image.Rectangle{}
	case s.area != nil:
		return s.area().Intersect(s.whole)
	}
	return s.whole
}

// recordBarriers records those before a step, or after the last. They run even
// if the step sits out, so that later ones find what they expect.
func (in *instance) recordBarriers(cmd *gpu.Commands, sl *slot, i int) {
	if sl.timer != nil {
		cmd.Mark(sl.timer, i)
	}
	barriers := in.final
	if i < len(in.steps) {
		barriers = in.steps[i].barriers
	}
	in.barriers = in.barriers[:0]
	for _, b := range barriers {
		at := in.storeOf[b.resource].index
		in.barriers = append(in.barriers, gpu.Barrier{Texture: in.textures[at], Buffer: in.buffers[at], Mip: b.mip, Mips: b.mips, From: b.from, To: b.to})
	}
	cmd.Barrier(in.barriers...)
}

func (r *Runner) recordStep(cmd *gpu.Commands, sl *slot, i int) {
	in := r.current
	s, ss, pass := in.steps[i], &sl.steps[i], &in.passes[i]
	r.context = Context{Commands: cmd, runner: r, pass: s.pass, group: ss.group}
	switch {
	case pass.Area.Empty():
	case s.kind == downloadPass:
		in.recordDownload(cmd, s.accesses[0].Texture, ss)
	case s.kind == computePass:
		s.record(&r.context)
	default:
		r.context.targets = pass.Targets()
		if s.elsewhere != nil {
			pass.Colors[0].Clear = s.elsewhere()
		}
		cmd.BeginPass(pass)
		s.record(&r.context)
		cmd.EndPass()
	}
}

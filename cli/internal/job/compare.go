package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A Comparison says how a map is scored against ray tracing.
type Comparison struct {
	Picture string `flag:"output" placeholder:"FILE.png" help:"write the result, the reference and the error side by side"`
	Rays    int    `flag:"rays" needs:"rays" min:"1" max:"65536" help:"the reference's AO rays a pixel"`
	Sweep   Sweep  `flag:"sweep" placeholder:"NAME=FROM:TO:STEPS" help:"score each of several values of a shader's slider, or of a numeric flag"`
}

// DefaultComparison has enough rays to keep the reference's own noise under 0.01.
func DefaultComparison() Comparison { return Comparison{Rays: 256} }

type score struct {
	View  string   `json:"view"`
	Value *float64 `json:"value,omitempty"`
	RMS   float64  `json:"rms"`
	Max   float64  `json:"max"`
	// GPU is the time of the passes after the scene's own, or of those for depth.
	GPU    float64 `json:"gpu_ms"`
	Pixels int     `json:"pixels"`
	// Without is the error of a map of fractions that is 1 everywhere.
	Without *float64 `json:"rms_without,omitempty"`

	got, errors scene.Map
}

// Compare scores the view against ray tracing.
func (j *Job) Compare(ctx context.Context, c Comparison) error {
	if err := j.UseFirstPose(); err != nil {
		return err
	}
	if view := j.Settings.Picture.View; view.Given {
		if err := render.CheckTraceable(view.Value, render.Maps(j.Effects...)); err != nil {
			return err
		}
	}
	if c.Picture != "" {
		if err := checkPictureName(c.Picture); err != nil {
			return err
		}
	}
	return j.withRenderer(ctx, func(device *gpu.Device, r *render.Renderer) error {
		if c.Picture != "" {
			if err := outfile.Check(c.Picture, j.inputs); err != nil {
				return err
			}
		}
		if err := r.Prepare(render.Request{Size: j.size()}); err != nil {
			return err
		}
		name := r.ScoredMap()
		if j.Shader.File != "" && !slices.Contains(r.Result().Replaced, name) {
			return usage("--shader would play no part in --view %s: give --shader-as ao or shadow, and the same view or none", name)
		}
		key, err := r.ReferenceKey(name, c.Rays)
		if err != nil {
			return err
		}
		m, _ := r.Map(name)
		s := scorer{Job: j, device: device, r: r, kind: m.Kind, rays: c.Rays, key: key}
		best, err := s.run(ctx, c.Sweep)
		if err != nil || c.Picture == "" {
			return err
		}
		return depthfile.WritePicture(c.Picture, sideBySide(s.answer, s.kind, best, r.Result().Shot.Bounds.Radius()))
	})
}

var errNothingToScore = errors.New("no ray hits the scene, so there is nothing to score: check the camera; points are not traced")

// A scorer scores a renderer's settings against one traced answer.
type scorer struct {
	*Job
	device *gpu.Device
	r      *render.Renderer
	kind   scene.MapKind
	rays   int
	key    render.ReferenceKey
	answer *render.Reference
}

func (s *scorer) run(ctx context.Context, sweep Sweep) (score, error) {
	if sweep.name != "" {
		return s.sweep(ctx, sweep)
	}
	result, err := s.score(ctx)
	if err != nil {
		return result, err
	}
	if s.JSON {
		return result, s.printJSON(result)
	}
	unit := map[scene.MapKind]string{scene.DepthMap: " model units", scene.DistanceMap: " model units", scene.DirectionMap: " degrees"}[s.kind]
	text := fmt.Sprintf("view\t%s\npixels\t%d\nRMS error\t%.4g%s\nworst error\t%.4g%s\nGPU time\t%.3f ms\n",
		result.View, result.Pixels, result.RMS, unit, result.Max, unit, result.GPU)
	if result.Without != nil {
		text += fmt.Sprintf("RMS with no effect\t%.4g\n", *result.Without)
	}
	return result, s.printTable(text)
}

func (s *scorer) score(ctx context.Context) (score, error) {
	name := s.key.Map
	request := render.Request{Size: s.size(), Maps: name}
	t, err := measure(ctx, s.device, s.r, request, cmp.Or(s.Frames, 5), false)
	if err != nil {
		return score{}, err
	}
	frame, first := s.r.Result(), s.answer == nil
	if first {
		s.Flags = slices.DeleteFunc(s.Flags, func(f Flag) bool { return f.Name == "view" }) // it picks the map
		withMoreRays, _ := s.r.ReferenceKey(name, s.rays+1)
		s.warnOfIdleFlags(s.r, request, facts{"rays": unless(withMoreRays != s.key, "this reference takes one ray a pixel")})
		if s.answer, err = new(render.ReferenceTracer).Trace(ctx, s.key); err != nil {
			return score{}, err
		}
	}
	s.warnOfNonFinite()
	got := frame.Map(name)
	diff, err := reference.CompareAs(s.kind, got, s.answer.Want, s.answer.Depth)
	if err != nil || diff.Covered == 0 {
		return score{}, cmp.Or(err, errNothingToScore)
	}
	if first && frame.Notice != "" {
		s.warn(frame.Notice)
	}
	result := score{View: name, RMS: diff.RMS, Max: diff.Max, Pixels: diff.Covered, got: got, errors: diff.Error}
	for _, pass := range t.Passes {
		if name == effects.Depth || !slices.Contains([]string{"opaque", "depth-center", "count-non-finite"}, pass.Name) {
			result.GPU = addTimes(result.GPU, pass.GPU)
		}
	}
	if s.kind == scene.FractionMap {
		open := got
		open.Values = slices.Repeat([]float32{1}, len(got.Values))
		diff, err = reference.Compare(open, s.answer.Want, s.answer.Depth)
		result.Without = &diff.RMS
	}
	return result, err
}

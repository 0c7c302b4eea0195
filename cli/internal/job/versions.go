package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/variant"
)

// An Against is a second version of a job.
type Against struct {
	*variant.Variant
	// Size and Frames take the place of the job's. Size is zero if neither gives one.
	Size   image.Point
	Frames int
	// Flags are those that it sets to other than their defaults.
	Flags []Flag
}

// second returns the job as an Against changes it, with its shader loaded.
func (j *Job) second(ctx context.Context, a *Against) (_ *Job, err error) {
	second := *j
	second.Size, second.Frames, second.Flags = cmp.Or(a.Size, j.Size), a.Frames, slices.Concat(j.Flags, a.Flags)
	a.Apply(&second.Settings)
	a.Apply(&second.Shader)
	second.shader, err = a.LoadShader(ctx, j.Shader, j.shader)
	if second.shader != nil {
		j.inputs = append(j.inputs, second.shader.Files()...)
		if j.shader == nil || second.Shader.File != j.Shader.File {
			j.warnOfAll(second.shader.Hints())
		}
	}
	return &second, err
}

// A version is one row of a comparison.
type version struct {
	job *Job
	// variant is nil for the job itself. swept has its value for each of the sweeps.
	variant *variant.Variant
	swept   []sweptValue

	// key is that of the first frame's reference. averagesRays says that it takes many rays a pixel, and so has noise.
	key          render.ReferenceKey
	averagesRays bool
	kind         scene.MapKind

	score score
	maps  scoredMaps
}

// plan lists the versions, and prepares a frame of each. So a mistake in the last
// one is reported before any time is spent on the first.
func (s *scorer) plan(ctx context.Context) (err error) {
	if s.own, err = s.grid(); err != nil {
		return err
	}
	for i := range s.Against {
		job, err := s.second(ctx, &s.Against[i])
		if err != nil {
			return err
		}
		s.against = append(s.against, &version{job: job, variant: s.Against[i].Variant})
	}
	var idle idleFlags
	for _, v := range s.versions() {
		if err := s.as(v, func() error { return s.inspect(v, &idle) }); err != nil {
			return err
		}
	}
	s.shareReferences()
	if err := s.checkComparable(); err != nil {
		return err
	}
	idle.warn(s.Job)
	return nil
}

// as runs work while the renderer is set up for a version.
func (s *scorer) as(v *version, work func() error) error {
	s.r.Settings = v.job.Settings
	if err := v.job.installEffects(s.r); err != nil {
		return err
	}
	if v.variant != nil {
		defer v.variant.ApplyToEffects()()
		return v.variant.Blame(work())
	}
	for _, value := range v.swept {
		defer value.apply()()
	}
	return work()
}

// inspect finds the map that a version is scored on, and its reference.
func (s *scorer) inspect(v *version, idle *idleFlags) (err error) {
	if s.Orbit && v.job.Frames == 1 {
		return usage("--orbit compares each frame with the one before: give --frames 2 or more")
	}
	request := render.Request{Size: v.job.size()}
	if err := s.r.Prepare(request); err != nil {
		return err
	}
	name := s.r.ScoredMap()
	if v != s.own[0] && (v.variant == nil || v.variant.DropsShader() && !s.r.Settings.Picture.View.Given) {
		name = s.own[0].key.Map
	}
	if v.job.shader != nil && !slices.Contains(s.r.Result().Replaced, name) {
		return usage("--shader would play no part in --view %s: give --shader-as ao or shadow, and the same view or none", name)
	}
	if v.key, err = s.r.ReferenceKey(name, s.Rays); err != nil {
		return err
	}
	m, _ := s.r.Map(name)
	v.kind, request.Maps = m.Kind, name
	if err := s.r.Prepare(request); err != nil {
		return err
	}
	withMoreRays, _ := s.r.ReferenceKey(name, s.Rays+1)
	v.averagesRays = withMoreRays != v.key
	idle.note(v.job, s.r, request, facts{
		"rays": reasonUnless(v.averagesRays, "this reference takes one ray a pixel"),
		"png":  reasonUnless(isLength(m.Kind) && hasExtension(s.Reference, ".png"), "it is for the depth map in --reference-out FILE.png"),
	})
	idle.clear("view") // it picks the map
	idle.clear("against")
	for _, flag := range v.job.Flags {
		if idle.reasons[flag.Name] != "" && s.shapesReference(flag.Name, v.key, request) {
			idle.clear(flag.Name)
		}
	}
	return nil
}

// shapesReference reports whether the reference would be another if a flag had its default.
// The light's size is one such flag, even with a filter that does not read it.
func (s *scorer) shapesReference(flag string, key render.ReferenceKey, request render.Request) (differs bool) {
	current, _ := setting.Of(&s.r.Settings) // the renderer has accepted these tags
	defaults, _ := setting.Of(new(render.DefaultSettings()))
	if usual := setting.Named(defaults, flag); usual != nil {
		setting.Named(current, flag).Try(usual.String(), func() {
			if s.r.Prepare(request) == nil {
				other, _ := s.r.ReferenceKey(key.Map, s.Rays)
				differs = other != key
			}
		})
	}
	return differs
}

// shareReferences gives versions that have the same light and camera the same reference.
// It is the soft one if any of them asks for that.
func (s *scorer) shareReferences() {
	versions := s.versions()
	for _, v := range versions {
		for _, other := range versions {
			if shared := v.key.SharedWith(other.key); shared != v.key {
				v.key, v.averagesRays = shared, other.averagesRays
			}
		}
	}
}

// checkComparable refuses a sweep whose best would mean nothing, and a plot whose points would have different units.
func (s *scorer) checkComparable() error {
	truthOf := map[render.ReferenceKey]effects.Truth{}
	for _, v := range s.own {
		view := v.key
		view.Truth = nil
		// Truths that can be shared differ only where each version is entitled to its own, as two lights are.
		_, canShare := v.key.Truth.(effects.SharedTruth)
		if other, seen := truthOf[view]; seen && other != v.key.Truth && !canShare {
			return usage("--sweep %s would change the reference, so that no value could be called the best: give each value with --against instead", s.sweptNames())
		}
		truthOf[view] = v.key.Truth
	}
	for _, v := range s.against {
		if first := s.own[0].key.Map; s.Plot != "" && v.key.Map != first {
			return usage("--plot has one axis for error, but --against %q scores %s and not %s: choose one with --view", v.variant, v.key.Map, first)
		}
	}
	return nil
}

// label names a version in a table or a plot.
func (s *scorer) label(v *version) string {
	switch {
	case v.variant != nil:
		return v.variant.String()
	case v.swept != nil:
		return joinValues(v.swept, " ", func(value sweptValue) string { return value.setting.Name + "=" + value.text })
	case s.Against != nil:
		return s.baseline()
	case s.shader != nil:
		return s.Shader.File
	}
	return "built-in " + v.key.Map
}

// baseline names the job itself, by its values for the flags that its other versions change.
func (j *Job) baseline() string {
	variants := make([]*variant.Variant, len(j.Against))
	for i, a := range j.Against {
		variants[i] = a.Variant
	}
	own := struct {
		Size   string `flag:"size"`
		Frames int    `flag:"frames"`
	}{fmt.Sprintf("%dx%d", j.size().X, j.size().Y), max(j.Frames, 1)}
	return cmp.Or(variant.Baseline(j.Settings, j.shader, &own, variants...), "as given")
}

package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/cli/internal/flicker"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

const (
	// timedFrames and orbitFrames stand in for --frames if it is not given.
	timedFrames, orbitFrames = 5, 8
	orbitDegrees             = 0.5
	// mostAnswers limits the memory for the references of an orbit's frames.
	mostAnswers = 32
)

var errNothingToScore = errors.New("no ray hits the scene, so there is nothing to score: check the camera; points are not traced")

type score struct {
	View string `json:"view"`
	// Flags are those of an --against. Values are those of the sweeps, and Value that of the only one.
	Flags  string         `json:"flags,omitempty"`
	Value  *float64       `json:"value,omitempty"`
	Values map[string]any `json:"values,omitempty"`

	RMS float64 `json:"rms"`
	Max float64 `json:"max"`
	// GPU is the time of the passes after the scene's own, or of those for depth.
	GPU    float64 `json:"gpu_ms"`
	Pixels int     `json:"pixels"`
	// Without is the error of a map of fractions that is 1 everywhere.
	Without *float64 `json:"rms_without,omitempty"`
	Flicker *float64 `json:"flicker,omitempty"`
	// Reference is the truth's name for itself, and Rays how many it averages for a pixel.
	Reference string `json:"reference"`
	Rays      int    `json:"rays"`
}

// scoredMaps are what a score was worked out from.
type scoredMaps struct {
	got, errors scene.Map
	answer      *render.Reference
}

// scoreAll takes together the versions that share a reference, so that it is traced once and then dropped.
func (s *scorer) scoreAll(ctx context.Context) error {
	groups := map[render.ReferenceKey][]*version{}
	for _, v := range s.versions() {
		groups[v.key] = append(groups[v.key], v)
	}
	progress, done := newLoggedProgress(s.Stderr, len(s.versions())), 0
	defer progress.clear()
	for _, first := range s.versions() {
		s.answers = map[render.ReferenceKey]*render.Reference{}
		for _, v := range groups[first.key] {
			if done > 0 {
				// A new scene is the one thing that clears the history of every effect.
				if err := s.r.SetScene(v.key.Scene); err != nil {
					return err
				}
			}
			if err := s.as(v, func() error { return s.score(ctx, v) }); err != nil {
				return err
			}
			s.keepIfBest(v)
			done++
			progress.show(done)
		}
		delete(groups, first.key)
	}
	return nil
}

func (s *scorer) keepIfBest(v *version) {
	loser := v
	if v.variant == nil && (s.best == nil || v.score.RMS < s.best.score.RMS) {
		loser, s.best = s.best, v
	}
	if loser != nil {
		loser.maps = scoredMaps{}
	}
}

// score draws a version from an empty history, and scores the frame that render would write.
// The frames after that one are only timed.
func (s *scorer) score(ctx context.Context, v *version) error {
	scored, timed := max(v.job.Frames, 1), cmp.Or(v.job.Frames, timedFrames)
	if s.Orbit {
		scored = cmp.Or(v.job.Frames, orbitFrames)
		timed = scored
	}
	var meter flicker.Meter
	t, err := measure(ctx, s.device, s.r, render.Request{Size: v.job.size(), Maps: v.key.Map}, timed, func(frame int) (err error) {
		if frame == scored-1 {
			err = s.scoreFrame(ctx, v)
		}
		if s.Orbit && frame < scored && err == nil {
			err = s.addToMeter(ctx, v, &meter)
		}
		if s.Orbit {
			turnCamera(s.r, orbitDegrees)
		}
		return err
	})
	if err != nil {
		return err
	}
	for _, pass := range t.Passes {
		isOverhead := pass.Name == "opaque" || pass.Name == "depth-center" || strings.Contains(pass.Name, "non-finite")
		if v.key.Map == effects.Depth || !isOverhead {
			v.score.GPU = addTimes(v.score.GPU, pass.GPU)
		}
	}
	if s.Orbit {
		if meter.Points() == 0 {
			return errors.New("no surface point is seen in two frames running, so there is no flicker to measure: check the camera and --size")
		}
		v.score.Flicker = new(meter.RMS())
	}
	return nil
}

// keyNow returns a version's reference key for the frame that was just drawn, whose camera may have turned.
func (s *scorer) keyNow(v *version) render.ReferenceKey {
	key, _ := s.r.ReferenceKey(v.key.Map, s.Rays) // the plan has checked the name
	planned := v.key
	planned.View = key.View
	return key.SharedWith(planned)
}

func (s *scorer) trace(ctx context.Context, key render.ReferenceKey, keep bool) (*render.Reference, error) {
	if answer := s.answers[key]; answer != nil {
		return answer, nil
	}
	answer, err := s.tracer.Trace(ctx, key)
	if keep && err == nil {
		s.answers[key] = answer
	}
	return answer, err
}

func (s *scorer) scoreFrame(ctx context.Context, v *version) error {
	key, frame := s.keyNow(v), s.r.Result()
	answer, err := s.trace(ctx, key, true)
	if err != nil {
		return err
	}
	s.adviseOn(frame)
	v.job.warnOfAll(v.job.nonFinite())
	got := frame.Map(key.Map)
	diff, err := reference.CompareAs(v.kind, got, answer.Want, answer.Depth)
	if err != nil || diff.Covered == 0 {
		return cmp.Or(err, errNothingToScore)
	}
	if frame.Notice != "" && !slices.Contains(s.notices, frame.Notice) {
		s.notices = append(s.notices, frame.Notice)
		s.warn(frame.Notice)
	}
	v.maps = scoredMaps{got, diff.Error, answer}
	v.score = score{View: key.Map, RMS: diff.RMS, Max: diff.Max, Pixels: diff.Covered, Reference: "traced", Rays: 1}
	if named, ok := key.Truth.(fmt.Stringer); ok {
		v.score.Reference = named.String()
	}
	if v.averagesRays {
		v.score.Rays = s.Rays
	}
	if v.kind == scene.FractionMap {
		open := got
		open.Values = slices.Repeat([]float32{1}, len(got.Values))
		diff, err = reference.Compare(open, answer.Want, answer.Depth)
		v.score.Without = &diff.RMS
	}
	return err
}

// addToMeter adds the frame that was just drawn. If the map does not depend on the
// camera, the reference's change is exactly zero, and only depth is traced.
func (s *scorer) addToMeter(ctx context.Context, v *version, meter *flicker.Meter) error {
	key := s.keyNow(v)
	m, _ := s.r.Map(key.Map)
	isFixed := m.OfSurface
	if isFixed {
		key.Truth = key.Coverage
	}
	answer, err := s.trace(ctx, key, len(s.answers) < mostAnswers)
	if err != nil {
		return err
	}
	frame := flicker.Frame{View: key.View, Depth: answer.Depth, Got: s.r.Result().Map(key.Map)}
	if !isFixed {
		frame.Want = answer.Want
	}
	meter.Add(frame)
	return nil
}

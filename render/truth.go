package render

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// A ReferenceKey holds all that decides a map's right answer. Equal keys have the same answer.
type ReferenceKey struct {
	Map   string
	Scene *scene.Scene
	Time  float64
	View  scene.View
	// Peel is how many surfaces each camera ray passes through.
	Peel int
	// Truth traces the map, and Coverage the depth that says which pixels count.
	Truth, Coverage effects.Truth
}

// SharedWith returns the key of a reference that is fair to both of two versions, such
// as the soft shadow if either asks for it. If they can have none in common, it returns k.
func (k ReferenceKey) SharedWith(other ReferenceKey) ReferenceKey {
	truth, canShare := k.Truth.(effects.SharedTruth)
	theirs := other.Truth
	other.Truth = k.Truth
	if canShare && other == k {
		if shared, ok := truth.Share(theirs); ok {
			k.Truth = shared
		}
	}
	return k
}

// ScoredMap returns the map that a comparison with ray tracing is about. That is the
// view if one was given. Otherwise it is the map that was last replaced, or else that
// of the last effect that is on, or else depth.
func (r *Renderer) ScoredMap() string {
	if view := r.Settings.Picture.View; view.Given {
		return view.Value
	}
	if replaced := r.Result().Replaced; len(replaced) > 0 {
		return replaced[len(replaced)-1]
	}
	for _, e := range slices.Backward(r.list.effects) {
		if len(e.Maps) > 0 && e.Maps[0].Truth != nil && e.IsOn() {
			return e.Maps[0].Name
		}
	}
	return effects.Depth
}

// ReferenceKey returns the key for a map of the prepared frame, with up to so many rays a pixel.
func (r *Renderer) ReferenceKey(name string, rays int) (ReferenceKey, error) {
	if r.scene.Image != nil {
		return ReferenceKey{}, ErrNothingToTrace
	}
	if err := CheckTraceable(name, r.list.maps); err != nil {
		return ReferenceKey{}, err
	}
	m, _ := r.Map(name)
	depth, _ := r.Map(effects.Depth)
	key := ReferenceKey{Map: name, Scene: r.scene, View: r.shot.View, Truth: m.Truth(&r.shot, rays), Coverage: depth.Truth(&r.shot, rays)}
	key.View.ReverseZ, key.Peel = false, r.Settings.Effects.Layers.Peel
	if r.scene.Spin.Len() > 0 {
		key.Time = r.shot.Time
	}
	return key, nil
}

// CheckTraceable refuses a name that is not that of one of the maps with a Truth.
func CheckTraceable(name string, maps []effects.Map) error {
	var traceable []string
	for _, m := range maps {
		if m.Truth != nil {
			traceable = append(traceable, m.Name)
		}
	}
	if !slices.Contains(traceable, name) {
		return refuse("--view %s cannot be ray traced: choose from %s", name, strings.Join(traceable, ", "))
	}
	return nil
}

// A ReferenceTracer traces references one at a time. It keeps its bounding volume
// hierarchy while the scene stays as it is. The zero value is ready for use.
type ReferenceTracer struct {
	mu     sync.Mutex
	tracer *reference.Tracer
	scene  *scene.Scene
	time   float64
}

// Trace returns the right answer for a key. It may be called from any goroutine.
func (t *ReferenceTracer) Trace(ctx context.Context, key ReferenceKey) (ref *Reference, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.tracer == nil || t.scene != key.Scene || t.time != key.Time {
		if t.tracer, err = reference.New(ctx, key.Scene, key.Time); err != nil {
			return nil, err
		}
		t.scene, t.time = key.Scene, key.Time
	}
	tracer := t.tracer.Peeled(key.Peel)
	ref = &Reference{Map: key.Map}
	if ref.Depth, err = key.Coverage.Trace(ctx, tracer, key.View); err != nil {
		return nil, err
	}
	ref.Want = ref.Depth
	if key.Truth != key.Coverage {
		ref.Want, err = key.Truth.Trace(ctx, tracer, key.View)
	}
	return ref, err
}

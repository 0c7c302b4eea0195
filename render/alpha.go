package render

import (
	"slices"

	"github.com/depthlookup/depthlookup/scene"
)

// applyAlphaCutoff gives the cutoff in the settings to the device's meshes and to the
// scene that the ray tracer reads.
func (r *Renderer) applyAlphaCutoff() {
	cutoff := r.Settings.AlphaCutoff
	if cutoff == r.alphaCutoff {
		return
	}
	r.alphaCutoff, r.scene = cutoff, r.loaded
	if cutoff.Given {
		r.scene = r.loaded.WithAlphaCutoff(float32(cutoff.Value))
	}
	r.meshes.SetAlphaCutoff(cutoff)
	// What passes have kept, such as a shadow map, has the old holes.
	r.runner.DropHistory()
	r.stale = true
}

func hasBlending(s *scene.Scene) bool {
	return slices.ContainsFunc(s.Instances, func(in scene.Instance) bool { return in.Mesh.Material != nil && in.Mesh.Material.Blend })
}

package reference

import "testing"

func TestPeelingPassesThroughSurfacesAndCountsTwinsOnce(t *testing.T) {
	// Seen from z = 10: a narrow sheet that is there twice, and then two wide ones.
	tracer := must(New(t.Context(), sceneOf(level(3, 0.5), level(3+1e-6, 0.5), level(2, 5), level(-1, 5)), 0))
	for peel, want := range [][]float64{{8, 7, 8}, {11, 8, 11}, {0, 11, 0}, {0, 0, 0}} {
		wantValues(t, "depth", must(tracer.Peeled(peel).Depth(t.Context(), plan(3))), 1e-5, want...)
	}
	wantValues(t, "the first tracer's depth", must(tracer.Depth(t.Context(), plan(3))), 1e-5, 8, 7, 8)
}

package scene

import "sync"

// An Extent knows where a scene's geometry lies, and so places cameras and their
// planes. Only [Extent.Parts] and [Extent.Subject] are safe for concurrent use.
//
//	extent := s.Extent()
//	camera, err := extent.Frame(framing, 16.0/9)
//	view := scene.View{Camera: camera, Width: 1280, Height: 720}
//	view, seen := extent.FitPlanes(view, framing, 32, 0)
type Extent struct {
	// Bounds holds all that is drawn, and Bulk all but a few far strays. Both are
	// in model space, at time zero. They are equal if there are no strays.
	Bounds, Bulk Box

	scene  *Scene
	index  *sceneIndex    // nil until a camera comes close enough to need it
	layout *func() layout // behind a pointer, so that an Extent stays comparable
}

// Extent measures s. It visits every vertex, so keep the result.
func (s *Scene) Extent() *Extent {
	e := &Extent{Bounds: s.Bounds(), scene: s}
	if s.Image != nil {
		e.Bulk = s.Image.Bounds(s.Image.Range.Elem())
	} else {
		e.Bulk, _ = s.Bulk(e.Bounds)
	}
	e.layout = new(sync.OnceValue(func() layout { return s.findLayout(e.Bounds, e.Bulk) }))
	return e
}

// Frame is [Framing.Fit], but it frames only the bulk. The planes still enclose the strays.
func (e *Extent) Frame(f Framing, aspect float64) (Camera, error) {
	return f.fit(e.Bulk, e.Bounds, aspect)
}

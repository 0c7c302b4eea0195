package render

import (
	"fmt"

	"github.com/depthlookup/depthlookup/passes"
)

const besideScope = "against"

// SetBeside shows another renderer's picture to the right of the divider, or nothing there if
// other is nil. The two must share a device. This renderer then prepares and draws both, in one
// graph, where the other's passes and textures are named "against/…". Maps are still this one's.
func (r *Renderer) SetBeside(other *Renderer) { r.beside, r.stale = other, true }

// besideIn returns the other renderer, or nil if a request has no place for its picture.
func (r *Renderer) besideIn(request *Request) *Renderer {
	if !request.drawsPicture() || request.Reference != nil {
		return nil
	}
	return r.beside
}

// forBeside returns the part of a request that the other renderer has to meet.
func (q *Request) forBeside() Request {
	return Request{Size: q.Size, Picture: true, Coarse: q.Coarse, Smoothing: q.Smoothing}
}

func (b *builder) declareBeside() error {
	other := b.besideBuilder
	if err := other.declare(); err != nil {
		return err
	}
	passes.Display(b.Graph, besideScope, other.picture, b.picture, passes.ConvertNothing, 0, &b.besideAt)
	return nil
}

func blameBeside(err error) error { return fmt.Errorf("beyond the divider: %w", err) }

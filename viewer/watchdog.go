package viewer

import (
	"context"
	"time"
)

// stuckAfter is how long the window has to close by itself once it is told to.
const stuckAfter = 2 * time.Second

// watchForStuck calls onStuck if the window is still open some time after ctx has ended.
// A driver may block in present for as long as the window is hidden, as on Wayland,
// and nothing can interrupt it. Call the result when the window has closed.
func (v *viewer) watchForStuck(ctx context.Context, onStuck func()) (closed func()) {
	if onStuck == nil {
		return func() {}
	}
	open, closed := context.WithCancel(context.Background())
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-open.Done():
		case <-time.After(stuckAfter):
			v.tasks.running.Wait() // so that a screenshot or an export is not lost
			if open.Err() == nil {
				onStuck()
			}
		}
	})
	context.AfterFunc(open, func() { stop() })
	return closed
}

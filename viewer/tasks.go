package viewer

import (
	"context"
	"sync"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// tasks run off the frame loop, and hand their results back to it.
type tasks struct {
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup

	mu      sync.Mutex
	results []func()
}

func (t *tasks) start(ctx context.Context) {
	t.ctx, t.cancel = context.WithCancel(ctx)
	t.running.Go(func() {
		<-t.ctx.Done()
		glfw.PostEmptyEvent() // the loop may be asleep
	})
}

// stop cancels the tasks and waits for them. Those that write files finish first.
func (t *tasks) stop() {
	cancelTask(t.cancel)
	t.running.Wait()
}

// run starts work, which reports through post: each function that it posts is
// called by the frame loop, unless the task has been cancelled by then.
func (t *tasks) run(work func(ctx context.Context, post func(func()))) context.CancelFunc {
	ctx, cancel := context.WithCancel(t.ctx)
	t.running.Go(func() {
		work(ctx, func(result func()) {
			t.mu.Lock()
			defer t.mu.Unlock()
			t.results = append(t.results, func() {
				if ctx.Err() == nil {
					result()
				}
			})
			glfw.PostEmptyEvent()
		})
	})
	return cancel
}

// deliver calls what has been posted, and reports whether there was anything.
func (t *tasks) deliver() bool {
	t.mu.Lock()
	results := t.results
	t.results = nil
	t.mu.Unlock()
	for _, result := range results {
		result()
	}
	return results != nil
}

// cancelTask cancels a task that may never have been started.
func cancelTask(cancel context.CancelFunc) {
	if cancel != nil {
		cancel()
	}
}

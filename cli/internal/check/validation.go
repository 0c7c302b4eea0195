package check

import (
	"fmt"
	"sync"

	"github.com/depthlookup/depthlookup/gpu"
)

// A validationLog keeps the validation layer's messages, which may come from any thread.
type validationLog struct {
	mu       sync.Mutex
	messages []string
}

// open opens a device under validation. If that fails and opts do not insist
// on it, open tries again without, and unvalidated says why.
func (l *validationLog) open(opts gpu.Options) (device *gpu.Device, unvalidated, err error) {
	validated := opts
	validated.Validate, validated.OnMessage = true, l.add
	if device, unvalidated = gpu.Open(validated); unvalidated == nil || opts.Validate {
		return device, nil, unvalidated
	}
	device, err = gpu.Open(opts)
	l.messages = nil
	return device, unvalidated, err
}

func (l *validationLog) add(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.messages = append(l.messages, message)
}

// take returns an error if there has been a message since the last call.
func (l *validationLog) take() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	messages := l.messages
	l.messages = nil
	if len(messages) == 0 {
		return nil
	}
	return fmt.Errorf("validation reported %d message(s), first: %s", len(messages), messages[0])
}

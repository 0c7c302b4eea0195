package viewer

import (
	"runtime"
	"syscall"
	"testing"
)

func TestACallFromAnotherGoroutineRunsOnTheMainThread(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	main, done := make(mainThread), make(chan struct{})
	var ranOn, seen int
	go func() {
		defer close(done)
		main.call(func() { ranOn = syscall.Gettid() })
		seen = ranOn
	}()
	main.serveUntil(done, false)
	if seen != syscall.Gettid() {
		t.Errorf("the call ran on thread %d, and the main one is %d", seen, syscall.Gettid())
	}
}

package render_test

import (
	"flag"
	"fmt"
	"image"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"testing"
)

// inOwnProcess runs the test again in a process of its own, and reports whether
// this is that process. There no memory that other tests freed can hide a leak.
func inOwnProcess(t *testing.T) bool {
	pattern := "^" + t.Name() + "$"
	if flag.Lookup("test.run").Value.String() == pattern {
		return true
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", pattern, "-soak-frames", fmt.Sprint(*soakFrames))
	child.Stdout, child.Stderr = t.Output(), t.Output()
	if err := child.Run(); err != nil {
		t.Error(err)
	}
	return false
}

// A footprint is memory in bytes. That of the process holds the C heap, which Go cannot see.
type footprint struct{ goHeap, process int }

func measureFootprint(t *testing.T) footprint {
	runtime.GC() // the second collection frees what finalizers held
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	var mapped, resident, fromFiles int
	text, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(text), &mapped, &resident, &fromFiles)
	}
	if err != nil {
		t.Fatal(err)
	}
	return footprint{int(stats.HeapAlloc), (resident - fromFiles) * os.Getpagesize()}
}

func (f footprint) String() string {
	return fmt.Sprintf("%.2f MiB of Go heap and %.2f MiB in all", float64(f.goHeap)/(1<<20), float64(f.process)/(1<<20))
}

func (f footprint) less(other footprint) footprint {
	return footprint{f.goHeap - other.goHeap, f.process - other.process}
}

func TestSteadyFramesDoNotGrowTheCHeap(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	dev := openUnvalidated(t)
	next := steadyFrames(t, dev, mustNew(t, dev, builtin(t, "quads")), liveRequest(image.Pt(8, 8)))
	// A leak grows in every round, and the driver's pools in only some.
	const frames, smallestBlock = 1000, 32 // glibc's
	least := 1 << 30
	for round := 0; round < 5 && least >= frames*smallestBlock/2; round++ {
		before := measureFootprint(t)
		for range frames {
			next()
		}
		least = min(least, measureFootprint(t).less(before).process)
	}
	if least >= frames*smallestBlock/2 {
		t.Errorf("each frame takes at least %d bytes more", least/frames)
	}
}

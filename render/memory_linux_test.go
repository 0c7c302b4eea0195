package render_test

import (
	"fmt"
	"image"
	"os"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/render/testdata/malloc"
)

// A footprint is memory in MiB. That of the process leaves out mapped files.
type footprint struct{ goHeap, cHeap, process float64 }

func measureFootprint(t *testing.T) footprint {
	runtime.GC() // the second collection frees what finalizers held
	debug.FreeOSMemory()
	malloc.Trim()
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
	const mib = 1 << 20
	return footprint{float64(stats.HeapAlloc) / mib, float64(malloc.InUse()) / mib, float64((resident-fromFiles)*os.Getpagesize()) / mib}
}

func (f footprint) String() string {
	return fmt.Sprintf("Go heap %.2f MiB, C heap %.2f MiB, process %.2f MiB", f.goHeap, f.cHeap, f.process)
}

func (f footprint) less(other footprint) footprint {
	return footprint{f.goHeap - other.goHeap, f.cHeap - other.cHeap, f.process - other.process}
}

func expectAFlatCHeap(t *testing.T, name string, dev *gpu.Device, r *render.Renderer) {
	const frames, smallestBlock = 100, 32 // glibc's
	next, perFrame := steadyFrames(t, dev, r, liveRequest(image.Pt(8, 8))), 0
	// A leak grows in every round, and a driver that is filling its pools in only some.
	for range 6 {
		before := malloc.InUse()
		for range frames {
			next()
		}
		if err := r.Finish(); err != nil {
			t.Fatal(err)
		}
		perFrame = (malloc.InUse() - before) / frames
		if perFrame < smallestBlock/2 {
			return
		}
	}
	t.Errorf("%s: each frame takes %d bytes more", name, perFrame)
}

func TestSteadyFramesDoNotGrowTheCHeap(t *testing.T) {
	dev := openUnvalidated(t)
	r := mustNew(t, dev, builtin(t, "cube"))
	for _, flags := range []string{
		"layout=inset mapping=equalize", "shadows=true shadow-tint=true ao=true dof=true edges=true",
		"shadows=true light-type=point peel=1 ao=true ao-method=slabs ao-directions=1",
	} {
		setFlags(t, r, "shadow-size=64 "+flags)
		expectAFlatCHeap(t, flags, dev, r)
	}
	setFlags(t, r, "shadow-size=64")
	for _, shader := range templateShaders(t) {
		mustSetEffects(t, r, shader.Effect())
		expectAFlatCHeap(t, shader.Effect().Name, dev, r)
	}
}

package gpu_test

import (
	"os"
	"os/exec"
	"runtime"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

// vulkan-go frees some arguments from a finalizer, even while the driver reads
// them. MALLOC_PERTURB_ fills freed memory with garbage, so that such a read shows.
func TestABusyCollectorFreesNothingInUse(t *testing.T) {
	if os.Getenv("MALLOC_PERTURB_") == "" { // the C library reads it once, at start
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "MALLOC_PERTURB_=165")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}

	dev := gputest.Open(t)
	// Holding a block spares filling a new one with garbage in each round.
	keep(t, newRamp(dev, gpu.D32, copyFragment(), gpu.Sampler{}))
	keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 1, Usage: gpu.CopyDestination, Memory: gpu.Download})))
	go func() {
		for t.Context().Err() == nil {
			runtime.GC()
		}
	}()
	for range 10 {
		for range 30 { // building is where the crashes are, and far quicker than a first draw
			newRamp(dev, gpu.D32, copyFragment(), gpu.Sampler{}).Release()
		}
		r := newRamp(dev, gpu.D32, copyFragment(), gpu.Sampler{})
		must(0, dev.SubmitNow(r.record))
		if got := gpu.R32F.Value(readLevel(dev, r.color, 0, gpu.AsColorAttachment), 2, 0); got != 5.0/16 {
			t.Errorf("the ramp's third texel is %g", got)
		}
		r.Release()
	}
}

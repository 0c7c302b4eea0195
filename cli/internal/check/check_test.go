package check

import (
	"context"
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var good = exact(effects.Depth, "", yard, centerDepth)

// after returns the good check, with something done before it draws.
func after(mischief func(r *render.Renderer) error) check {
	c := good
	c.read = func(ctx context.Context, r *render.Renderer) ([]scene.Map, error) {
		if err := mischief(r); err != nil {
			return nil, err
		}
		return good.read(ctx, r)
	}
	return c
}

func expectMatch(t *testing.T, text any, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).MatchString(fmt.Sprint(text)) {
		t.Errorf("%q does not match %s", text, pattern)
	}
}

func TestAFailureStaysWithTheCheckThatCausedIt(t *testing.T) {
	wrongFrame := after(func(r *render.Renderer) error {
		return r.SetEffects(effects.Effect{Name: "Blank", MakeMaps: func(f *effects.Frame) {
			f.Draw("blank", func(*graph.Context) {}, graph.ClearDepth(f.Depth.Texture, 1))
		}})
	})
	invalid := after(func(r *render.Renderer) error {
		return r.SetEffects(effects.Effect{Name: "Invalid", MakeMaps: func(f *effects.Frame) {
			f.Draw("invalid", func(c *graph.Context) { c.SetViewport(image.Rect(0, 0, 1<<20, 1)) }, graph.Depth(f.Depth.Texture))
		}})
	})
	lost := after(func(*render.Renderer) error {
		t.Cleanup(fault.Inject(fault.First(1, "vkQueueSubmit", fault.DeviceLost)))
		return nil
	})
	var lines []string
	report := must(runAll(t.Context(), gpu.Options{}, []check{wrongFrame, good, invalid, good, lost, good}, func(o Outcome) {
		lines = append(lines, o.String())
	}))
	expectMatch(t, strings.Join(lines, "\n"), `^FAILED .* \d{4,} wrong.*\npassed .*\nFAILED .* \d+ wrong.*; validation .*VkViewport.*\npassed .*\nFAILED .*device was lost.*\npassed .*$`)
	expectMatch(t, report.Err(), `^3 of 6 checks failed`)
	expectMatch(t, report.Summary(), `3 passed, 3 failed, 0 skipped\nvalidation +on\n(?s:.*)`+regexp.QuoteMeta(report.Device.Name))
}

func TestWhatTheDeviceLacksIsSkipped(t *testing.T) {
	adapter := must(gpu.Adapters())[0]
	var checks []check
	var lacks []string
	add := func(flag, value string, has bool) {
		if !has {
			checks, lacks = append(checks, exact(effects.Depth, flag+"="+value, yard, centerDepth)), append(lacks, flag+" "+value)
		}
	}
	// Asking gputest also tells go test's cache that the result depends on the driver.
	add("--depth-format", "d24s8", gputest.D24S8() == gpu.D24S8)
	add("--msaa", "2", slices.Contains(adapter.Samples, 2))
	if checks == nil {
		t.Skip(adapter.Name, "lacks neither")
	}
	report := must(runAll(t.Context(), gpu.Options{Device: "0"}, checks, func(Outcome) {}))
	for i, lack := range lacks {
		expectMatch(t, report.Checks[i], "^skipped .*"+lack+".*"+regexp.QuoteMeta(adapter.Name))
	}
	if err := report.Err(); err != nil {
		t.Error(err)
	}
}

func TestAnInterruptEndsTheRun(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	finished := 0
	_, err := Run(ctx, gpu.Options{}, func(Outcome) {
		finished++
		interrupt()
	})
	if !errors.Is(err, context.Canceled) || finished != 1 {
		t.Errorf("%d checks finished, and the error is %v", finished, err)
	}
}

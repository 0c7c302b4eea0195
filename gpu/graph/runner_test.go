package graph

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
)

// counting returns a plan that downloads block's ID plus one.
func counting(blank *gpu.Texture, size image.Point, block *opBlock, receive func(Texels), uses ...Use) *Plan {
	g := New(size)
	g.Download("save", g.Fullscreen("count", plainShader(), gpu.R32F, Uniform(block), Sample(g.Import("blank", blank))), receive, uses...)
	return must(g.Compile())
}

func newRunner(t *testing.T) (*Runner, *gpu.Texture) {
	dev, blank := openWithBlank(t)
	runner := NewRunner(dev)
	t.Cleanup(runner.Release)
	return runner, blank
}

func (r *Runner) drawOffscreen() error { return r.Draw(must(r.device.Begin()), nil) }

func TestDownloadsArriveLateAndInOrder(t *testing.T) {
	r, blank := newRunner(t)
	var block opBlock
	var got []float64
	must(0, r.Load(counting(blank, image.Pt(1, 1), &block, func(t Texels) { got = append(got, t.At(0, 0, 0)) })))
	for ; block.ID < 6; block.ID++ {
		if block.ID == 4 { // as when a swapchain turns out to be out of date
			must(0, must(r.device.Begin()).Submit())
		}
		must(0, r.drawOffscreen())
		if block.ID == 2 && len(got) != 1 {
			t.Errorf("after three frames, %v have arrived", got)
		}
	}
	must(0, r.Finish())
	if !slices.Equal(got, []float64{1, 2, 3, 4, 5, 6}) {
		t.Errorf("downloaded %v", got)
	}
}

func TestAnAreaIsClippedAndSitsOutWhenEmpty(t *testing.T) {
	r, blank := newRunner(t)
	var area image.Rectangle
	var got []image.Rectangle
	receive := func(texels Texels) {
		got = append(got, texels.Region)
		if texels.At(texels.Region.Max.X-1, texels.Region.Max.Y-1, 0) != 1 {
			t.Errorf("%v holds %v", texels.Region, texels.Data)
		}
	}
	must(0, r.Load(counting(blank, image.Pt(8, 8), &opBlock{}, receive, Area(func() image.Rectangle { return area }))))
	for _, area = range []image.Rectangle{image.Rect(1, 2, 2, 3), image.Rect(9, 9, 12, 12), image.Rect(-4, 5, 20, 20)} {
		must(0, r.drawOffscreen())
	}
	must(0, r.Finish())
	if !slices.Equal(got, []image.Rectangle{image.Rect(1, 2, 2, 3), image.Rect(0, 5, 8, 8)}) {
		t.Errorf("downloaded %v", got)
	}
}

func TestAResizeBuildsNoPipelineAndAFailedOneKeepsThePlan(t *testing.T) {
	r, blank := newRunner(t)
	var pipelines, width int
	var imageResult fault.Result
	defer fault.Inject(func(call string) fault.Result {
		if call == "vkCreateGraphicsPipelines" {
			pipelines++
		}
		return map[string]fault.Result{"vkCreateImage": imageResult}[call]
	})()
	resize := func(side int) error {
		err := r.Load(counting(blank, image.Pt(side, 1), &opBlock{}, func(t Texels) { width = t.Region.Dx() }))
		must(0, errors.Join(r.drawOffscreen(), r.Finish()))
		return err
	}
	for side := 1; side <= 4; side++ {
		for range side - 1 { // as in a drag, when the swapchain is out of date before it is drawn to
			must(0, r.Load(counting(blank, image.Pt(9, 1), &opBlock{}, func(Texels) {})))
		}
		must(0, resize(side))
	}
	imageResult = fault.OutOfMemory
	if err := resize(5); !errors.Is(err, gpu.ErrOutOfMemory) || width != 4 || pipelines != 1 {
		t.Errorf("the error is %v, the width %d, and %d pipelines were built", err, width, pipelines)
	}
}

func TestOnlyAChangeIsRecordedAndEachFrameStillHasItsOwnResult(t *testing.T) {
	r, blank := newRunner(t)
	var begun int
	defer fault.Inject(func(call string) fault.Result {
		if call == "vkBeginCommandBuffer" {
			begun++
		}
		return fault.None
	})()
	var block opBlock
	var got []float64
	width := 1
	must(0, r.Load(counting(blank, image.Pt(8, 1), &block, func(t Texels) { got = append(got, t.At(t.Region.Max.X-1, 0, 0)) },
		Area(func() image.Rectangle { return image.Rect(0, 0, width, 1) }))))
	for frame, want := range []int{1, 1, 0, 0, 1, 1, 0, 1, 1, 0} {
		begun, block.ID, r.Timed = 0, int32(frame), frame >= 7
		if frame == 4 {
			width = 8
		}
		must(0, r.drawOffscreen())
		if begun != want {
			t.Errorf("frame %d recorded %d command buffers, want %d", frame, begun, want)
		}
	}
	must(0, r.Finish())
	if !slices.Equal(got, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}) {
		t.Errorf("downloaded %v", got)
	}
}

func TestEachPassIsTimedOnRequest(t *testing.T) {
	r, blank := newRunner(t)
	must(0, r.Load(counting(blank, image.Pt(8, 8), &opBlock{}, func(Texels) {})))
	for _, r.Timed = range []bool{false, true} {
		must(0, errors.Join(r.drawOffscreen(), r.Finish()))
		if times := r.Times(); len(times) != 2 || (times[0] > 0) != r.Timed {
			t.Errorf("timed is %t, and the times are %v", r.Timed, times)
		}
	}
}

func TestDrawingWithoutAPlanOrItsWindowFails(t *testing.T) {
	r, _ := newRunner(t)
	if err := r.drawOffscreen(); err == nil || !strings.Contains(err.Error(), "load one first") {
		t.Errorf("with no plan: %v", err)
	}
	g := New(image.Pt(4, 4))
	g.Draw("clear", nil, ClearColor(g.Window("window", gpu.BGRA8), [4]float32{}))
	must(0, r.Load(must(g.Compile())))
	if err := r.drawOffscreen(); err == nil || !strings.Contains(err.Error(), "compile it again") {
		t.Errorf("with no window: %v", err)
	}
}

// flushing returns a plan whose passes each go to the device alone, and turn n into 1 + 3n, modulo 256.
func flushing(passes int, receive func(Texels)) *Plan {
	g := New(image.Pt(1, 1))
	desc := TextureDesc{Format: gpu.R32F, Persistent: true}
	from, to := g.NewTexture("even", desc), g.NewTexture("odd", desc)
	for range passes {
		g.FullscreenTo("step", plainShader(), to, UniformOnce(opBlock{Levels: 1}), Sample(from), FlushBefore())
		from, to = to, from
	}
	g.Download("save", from, receive)
	return must(g.Compile())
}

func TestALongFrameGoesInPartsFromAFewCommandPools(t *testing.T) {
	const passes = 12
	r, _ := newRunner(t)
	var got float64
	must(0, r.Load(flushing(passes, func(t Texels) { got = t.At(0, 0, 0) })))
	calls := map[string]int{}
	defer fault.Inject(func(call string) fault.Result {
		calls[call]++
		return fault.None
	})()
	r.Timed = true
	must(0, errors.Join(r.drawOffscreen(), r.Finish()))
	if want := math.Mod((math.Pow(3, passes)-1)/2, 256); got != want {
		t.Errorf("the result is %g, want %g", got, want)
	}
	// Two pools take turns with the parts, and the frame's start and end have a recording each.
	if submits, pools := calls["vkQueueSubmit"], calls["vkCreateCommandPool"]; submits != passes+1 || pools > 4 {
		t.Errorf("%d passes took %d submissions and %d command pools", passes, submits, pools)
	}
}

// Validation would report a texture that is left in another layout than the next frame expects.
func TestAFrameThatIsCancelledAtAnyPartStopsAndItsHistoryStartsAgain(t *testing.T) {
	const passes = 4
	r, _ := newRunner(t)
	var got []float64
	must(0, r.Load(flushing(passes, func(t Texels) { got = append(got, t.At(0, 0, 0)) })))
	must(0, errors.Join(r.drawOffscreen(), r.Finish()))
	for last := 1; last <= passes; last++ {
		ctx, cancel := context.WithCancel(t.Context())
		submits := 0
		stop := fault.Inject(func(call string) fault.Result {
			if call == "vkQueueSubmit" {
				submits++
			}
			if submits == last {
				cancel()
			}
			return fault.None
		})
		got = nil
		err := r.Draw(must(r.device.BeginContext(ctx)), nil)
		stop()
		cancel()
		must(0, errors.Join(r.drawOffscreen(), r.Finish()))
		if !errors.Is(err, context.Canceled) || submits != last || !slices.Equal(got, []float64{40}) {
			t.Errorf("cancelled in submission %d: there were %d, the error is %v, and then came %v", last, submits, err, got)
		}
	}
}

package graph

import (
	"image"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/property"
)

func openWithBlank(t *testing.T) (*gpu.Device, *gpu.Texture) {
	dev := gputest.Open(t)
	blank := must(dev.NewTexture(gpu.TextureDesc{Size: image.Pt(1, 1), Format: gpu.R8, Usage: gpu.Sampled, Pixels: []byte{0}}))
	t.Cleanup(blank.Release)
	return dev, blank
}

func TestRandomPlansAreFreeOfHazardsAndKeepTheirMeaning(t *testing.T) {
	_, blank := openWithBlank(t)
	var shared, dropped int
	property.Check(t, func(t *rapid.T) {
		for range 10 {
			p := randomProgram(t)
			plan := must(p.declare(blank, nil, nil).Compile())
			m := newMachine(p, plan)
			if err := m.run(plan); err != nil || !slices.Equal(m.downloads, p.meaning()) {
				t.Fatalf("%v; downloaded %v, want %v\n%s\n%s", err, m.downloads, p.meaning(), p, plan)
			}
			shared += len(plan.storeOf) - len(plan.stores)
			dropped += len(p.ops) - len(plan.steps)
		}
	})
	t.Logf("%d textures shared memory, and %d passes were dropped", shared, dropped)
	if shared == 0 || dropped == 0 {
		t.Error("the programs are too plain to prove much")
	}
}

// This tests the checker as much as the plan.
func TestNoBarrierBeforeAWriteOrALayoutCanBeWeakened(t *testing.T) {
	_, blank := openWithBlank(t)
	property.Check(t, func(t *rapid.T) {
		p := randomProgram(t)
		for i := range p.ops {
			p.ops[i].sitsOut = 0
		}
		plan := must(p.declare(blank, nil, nil).Compile())
		for _, s := range plan.steps {
			for i, b := range s.barriers {
				weaker := []barrier{b, b, b}
				weaker[0].from.Stages, weaker[1].to.Access, weaker[2].from.Access = 0, 0, 0
				for _, s.barriers[i] = range weaker {
					needless := b.from.Layout == b.to.Layout && b.from.Access|b.to.Access.Writes() == 0 // between two frames' reads
					if s.barriers[i] != b && !needless && newMachine(p, plan).run(plan) == nil {
						t.Fatalf("pass %s does as well with %v as with %v\n%s", s.name, s.barriers[i], b, plan)
					}
				}
				s.barriers[i] = b
			}
		}
	})
}

// The graph works backwards from the downloads. This works forwards.
func TestExactlyThePassesThatCanReachADownloadRun(t *testing.T) {
	_, blank := openWithBlank(t)
	property.Check(t, func(t *rapid.T) {
		p := randomProgram(t)
		var want, got uint64
		madeBy := map[cell]uint64{}
		for range len(p.ops) + 1 { // frames enough for any chain
			for id, o := range p.ops {
				from := uint64(1) << id
				for c := range p.touches(&o) {
					if target := slices.Index(o.targets, c); target < 0 || o.keeps(target) {
						from |= madeBy[c]
					}
				}
				for _, c := range o.targets {
					switch {
					case o.kind == downloadOp:
						want |= from
					case o.sitsOut != 0:
						madeBy[c] |= from
					default:
						madeBy[c] = from
					}
				}
			}
		}
		for _, pass := range must(p.declare(blank, nil, nil).Compile()).Passes() {
			got |= 1 << must(strconv.Atoi(pass.Name))
		}
		if got != want {
			t.Fatalf("passes %b run, want %b\n%s", got, want, p)
		}
	})
}

func TestRandomPlansKeepTheirMeaningOnTheDevice(t *testing.T) {
	dev, blank := openWithBlank(t)
	runner := NewRunner(dev)
	defer runner.Release()
	for seed := range 40 {
		p := rapid.Custom(randomProgram).Example(seed)
		var frame int
		var got []float64
		plan := must(p.declare(blank, &frame, func(v float64) { got = append(got, v) }).Compile())
		runner.DropHistory()
		must(0, runner.Load(plan))
		for frame = range programFrames {
			must(0, runner.Draw(must(dev.Begin()), nil))
		}
		must(0, runner.Finish())
		if !slices.Equal(got, p.meaning()) || t.Failed() {
			t.Fatalf("downloaded %v, want %v\n%s\n%s", got, p.meaning(), p, plan)
		}
	}
}

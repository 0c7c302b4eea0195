package graph

import (
	"image"
	"maps"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
)

// A Plan is a compiled graph: the passes that run, the barriers before each, and
// the memory behind each texture.
type Plan struct {
	steps   []*step
	final   []barrier // after the last step
	stores  []*store
	storeOf map[*resource]*store
	// declared includes the resources that no step uses, whose history is still kept.
	declared []*resource
}

// A step is a pass that runs.
type step struct {
	*pass
	// accesses replaces the pass's own, less any colour that nothing reads.
	accesses []access
	// keep says, for each access, whether its contents are wanted afterwards.
	keep     []bool
	barriers []barrier
	// whole is the pixels of what it draws to or downloads. Other steps have one.
	whole image.Rectangle
}

// A store is a real texture or buffer, which one or more resources take turns in.
type store struct {
	index     int
	resources []*resource
	usage     gpu.Usage
	lastStep  int
	// resting is each level's state between frames.
	resting []gpu.State
}

// Compile checks the graph and schedules it. An error names the pass, the texture and the fix.
func (g *Graph) Compile() (*Plan, error) {
	if g.err != nil {
		return nil, g.err
	}
	if err := g.check(); err != nil {
		return nil, err
	}
	plan := &Plan{steps: g.cull(), storeOf: map[*resource]*store{}, declared: slices.Clone(g.resources)}
	for _, s := range plan.steps {
		if err := s.checkShader(s.shader); err != nil {
			return nil, err
		}
	}
	plan.assignStores()
	plan.deriveBarriers()
	return plan, nil
}

// cull walks the passes backwards from what leaves the frame, and keeps those
// that it needs. What one frame needs of a persistent resource, the frame
// before must supply, so the walk repeats until that stops growing.
func (g *Graph) cull() []*step {
	atEnd := map[*resource]uint32{}
	for _, r := range g.resources {
		if r.life == window {
			atEnd[r] = 1
		}
	}
	for {
		needed := maps.Clone(atEnd)
		var steps []*step
		for _, p := range slices.Backward(g.passes) {
			if s := p.schedule(needed); s != nil {
				steps = append(steps, s)
			}
		}
		grew := false
		for r, levels := range needed {
			if r.life == persistent && levels&^atEnd[r] != 0 {
				atEnd[r] |= levels
				grew = true
			}
		}
		if !grew {
			slices.Reverse(steps)
			return steps
		}
	}
}

// schedule returns the pass as a step if it supplies any needed level, and
// changes needed to what must exist before it.
func (p *pass) schedule(needed map[*resource]uint32) *step {
	wanted := func(a access) bool { return a.writes && needed[a.resource]&a.levels() != 0 }
	if p.kind != downloadPass && !slices.ContainsFunc(p.accesses, wanted) {
		return nil
	}
	s := &step{pass: p, accesses: slices.Clone(p.accesses), whole: image.Rect(0, 0, 1, 1)}
	isColor := func(a access) bool { return a.role == asColor || a.role == asResolve }
	if p.optionalColor && !slices.ContainsFunc(p.accesses, func(a access) bool { return isColor(a) && wanted(a) }) {
		s.accesses = slices.DeleteFunc(s.accesses, isColor)
	}
	for _, a := range s.accesses {
		s.keep = append(s.keep, wanted(a) || a.resource.life == persistent)
		if a.role.attachment() || a.role == asDownload {
			s.whole.Max = a.Size()
		}
	}
	for _, a := range s.accesses {
		switch {
		case a.reads:
			needed[a.resource] |= a.levels()
		case p.when == nil && p.area == nil:
			needed[a.resource] &^= a.levels()
		}
	}
	return s
}

// assignStores lets a transient move into the store of a like one whose last use has passed.
func (plan *Plan) assignStores() {
	lastStep := map[*resource]int{}
	for i, s := range plan.steps {
		for _, a := range s.accesses {
			lastStep[a.resource] = i
		}
	}
	for i, s := range plan.steps {
		for _, a := range s.accesses {
			r := a.resource
			if plan.storeOf[r] == nil {
				at := slices.IndexFunc(plan.stores, func(st *store) bool {
					owner := st.resources[0]
					return r.life == transient && owner.life == transient && owner.TextureDesc == r.TextureDesc && st.lastStep < i
				})
				if at < 0 {
					at = len(plan.stores)
					plan.stores = append(plan.stores, &store{index: at})
				}
				st := plan.stores[at]
				st.resources, st.lastStep, plan.storeOf[r] = append(st.resources, r), lastStep[r], st
			}
			plan.storeOf[r].usage |= a.role.usage()
		}
	}
}

func (a access) load() gpu.LoadOp {
	switch {
	case a.clear != nil:
		return gpu.Clear
	case a.reads:
		return gpu.Load
	}
	return gpu.DontCare
}

package graph

import "github.com/depthlookup/depthlookup/gpu"

type barrier struct {
	resource  *resource
	mip, mips int
	from, to  gpu.State
}

// A phase is one write of a mip level, or a run of reads in one layout. A
// barrier stands between each phase and the next, and nowhere else.
type phase struct {
	step     *step
	resource *resource
	state    gpu.State
	writes   bool
	discards bool
}

// deriveBarriers treats each level's phases as a ring, since the first phase of
// one frame follows the last of the frame before.
func (plan *Plan) deriveBarriers() {
	for _, st := range plan.stores {
		owner := st.resources[0]
		if owner.life == imported {
			continue
		}
		st.resting = make([]gpu.State, owner.Mips)
		for mip := range owner.Mips {
			phases := plan.phases(st, mip)
			if len(phases) == 0 {
				continue
			}
			previous := phases[len(phases)-1].state
			st.resting[mip] = previous
			if owner.life == window {
				plan.final = appendBarrier(plan.final, owner, mip, previous, gpu.AsPresented)
				previous = gpu.AsAcquired
			}
			for _, ph := range phases {
				if ph.discards {
					previous.Layout = gpu.LayoutUndefined
				}
				ph.step.barriers = appendBarrier(ph.step.barriers, ph.resource, mip, previous, ph.state)
				previous = ph.state
			}
		}
	}
}

func (plan *Plan) phases(st *store, mip int) (phases []phase) {
	for _, s := range plan.steps {
		for _, a := range s.accesses {
			if plan.storeOf[a.resource] != st || a.levels()&(1<<mip) == 0 {
				continue
			}
			state := s.state(a)
			if n := len(phases) - 1; n >= 0 && !a.writes && !phases[n].writes && phases[n].state.Layout == state.Layout {
				phases[n].state.Stages |= state.Stages
				phases[n].state.Access |= state.Access
				continue
			}
			phases = append(phases, phase{s, a.resource, state, a.writes, !a.reads && a.resource.life != persistent})
		}
	}
	return phases
}

// appendBarrier extends the last barrier if it does the same to the level before.
func appendBarrier(list []barrier, r *resource, mip int, from, to gpu.State) []barrier {
	from.Access = from.Access.Writes() // reads leave nothing to make available
	if n := len(list) - 1; n >= 0 && list[n] == (barrier{r, mip - list[n].mips, list[n].mips, from, to}) {
		list[n].mips++
		return list
	}
	return append(list, barrier{r, mip, 1, from, to})
}

package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/depthlookup/depthlookup/gpu"
)

// A memory is one mip level of a real texture, or a buffer, on a device that
// orders only what Vulkan's rules for barriers oblige it to.
type memory struct {
	value  float64 // NaN if undefined
	owner  int     // the variable that last wrote it
	layout gpu.Layout

	write     pending
	unflushed gpu.Access
	visibleTo []gpu.State
	reads     []pending // since the write
}

// A pending access is known to finish before the stages in before.
type pending struct{ stages, before gpu.Stage }

// order reports whether a barrier waits for the access, directly or through earlier barriers.
func (p *pending) order(from, to gpu.Stage) bool {
	waits := p.stages != 0 && p.stages&^from == 0 || p.before&from != 0
	if waits {
		p.before |= to
	}
	return waits
}

func (m *memory) barrier(from, to gpu.State) error {
	safe := true
	for i := range m.reads {
		safe = m.reads[i].order(from.Stages, to.Stages) && safe
	}
	if m.write != (pending{}) {
		waits := m.write.order(from.Stages, to.Stages)
		if waits {
			m.unflushed &^= from.Access
		}
		if waits && m.unflushed == 0 {
			m.visibleTo = append(m.visibleTo, to)
		} else {
			safe = false
		}
	}
	switch {
	case [2]gpu.Layout{from.Layout, to.Layout} == [2]gpu.Layout{m.layout, m.layout}:
		return nil
	case from.Layout == gpu.LayoutUndefined:
		m.value = math.NaN()
	case from.Layout != m.layout:
		return fmt.Errorf("a barrier from %s finds %s", from.Layout, m.layout)
	}
	if !safe {
		return errors.New("a change of layout does not wait for the last use")
	}
	// A change of layout is itself a write.
	m.layout, m.write, m.reads, m.visibleTo = to.Layout, pending{before: to.Stages}, nil, []gpu.State{to}
	return nil
}

func (m *memory) touch(use gpu.State) error {
	sees := func(s gpu.State) bool { return use.Stages&^s.Stages == 0 && use.Access&^s.Access == 0 }
	switch {
	case use.Layout != m.layout:
		return fmt.Errorf("it is in %s, not %s", m.layout, use.Layout)
	case m.write != (pending{}) && !slices.ContainsFunc(m.visibleTo, sees):
		return fmt.Errorf("the last write is not visible to %v", use)
	case use.Access.Writes() == 0:
		m.reads = append(m.reads, pending{stages: use.Stages})
		return nil
	case slices.ContainsFunc(m.reads, func(r pending) bool { return use.Stages&^r.before != 0 }):
		return errors.New("a write does not wait for an earlier read")
	}
	m.write, m.unflushed, m.reads, m.visibleTo = pending{stages: use.Stages}, use.Access.Writes(), nil, nil
	return nil
}

// touches says what Vulkan does to each cell that an op uses.
func (p *program) touches(o *op) map[cell]gpu.State {
	touches, stage := map[cell]gpu.State{}, gpu.StageFragmentShader
	if o.kind == storeOp || o.kind == accumulateOp {
		stage = gpu.StageComputeShader
	}
	for _, c := range o.samples {
		touches[c] = gpu.State{Layout: gpu.LayoutShaderReadOnly, Stages: stage, Access: gpu.AccessShaderRead}
	}
	for _, c := range o.buffer {
		touches[c] = gpu.State{Stages: stage, Access: map[bool]gpu.Access{true: gpu.AccessUniformRead, false: gpu.AccessShaderRead}[o.uniform]}
	}
	for _, c := range o.targets {
		state, format := gpu.AsColorAttachment, p.variables[c.variable].format
		switch {
		case o.kind == downloadOp:
			state = gpu.AsCopySource
		case stage == gpu.StageComputeShader:
			state = gpu.State{Layout: gpu.LayoutGeneral, Stages: stage, Access: gpu.AccessShaderRead | gpu.AccessShaderWrite}
		case format == gpu.D32:
			state = gpu.AsDepthAttachment
		}
		if format == 0 {
			state.Layout = gpu.LayoutUndefined
		}
		touches[c] = state
	}
	return touches
}

// A machine runs a program as its plan says, and stops at the first hazard.
type machine struct {
	*program
	memories  map[cell]*memory // variables that share a store share its memories
	downloads []float64
}

func newMachine(p *program, plan *Plan) *machine {
	m := &machine{program: p, memories: map[cell]*memory{}}
	for _, st := range plan.stores {
		for mip, rest := range st.resting {
			shared := &memory{value: math.NaN(), owner: -1}
			for _, r := range st.resources {
				v := must(strconv.Atoi(r.name))
				m.memories[cell{v, mip}] = shared
				if p.variables[v].persistent {
					*shared = memory{owner: v, layout: rest.Layout}
				}
			}
		}
	}
	return m
}

func (m *machine) run(plan *Plan) error {
	for frame := range programFrames {
		for _, s := range plan.steps {
			if err := errors.Join(m.barriers(s), m.step(s, frame)); err != nil {
				return fmt.Errorf("frame %d, pass %s: %w", frame, s.name, err)
			}
		}
	}
	return nil
}

func (m *machine) barriers(s *step) (err error) {
	for _, b := range s.barriers {
		for mip := range b.mips {
			err = errors.Join(err, m.memories[cell{must(strconv.Atoi(b.resource.name)), b.mip + mip}].barrier(b.from, b.to))
		}
	}
	return err
}

func (m *machine) step(s *step, frame int) error {
	id := must(strconv.Atoi(s.name))
	o := &m.ops[id]
	if !o.runs(frame) {
		return nil
	}
	for c, use := range m.touches(o) {
		mem := m.memories[c]
		if err := mem.touch(use); err != nil {
			return fmt.Errorf("%v: %w", c, err)
		}
		if target := slices.Index(o.targets, c); (target < 0 || o.keeps(target)) && (mem.owner != c.variable || math.IsNaN(mem.value)) {
			return fmt.Errorf("%v: its memory holds %g, of variable %d", c, mem.value, mem.owner)
		}
		mem.owner = c.variable
	}
	forget := func(forgets func(i int, a access) bool) {
		for i, a := range s.accesses {
			if a.role.attachment() && forgets(i, a) {
				m.memories[cell{must(strconv.Atoi(a.Name())), a.mip}].value = math.NaN()
			}
		}
	}
	forget(func(_ int, a access) bool { return a.load() != gpu.Load })
	if v := o.apply(id, func(c cell) *float64 { return &m.memories[c].value }); o.kind == downloadOp {
		m.downloads = append(m.downloads, v)
	}
	forget(func(i int, _ access) bool { return !s.keep[i] })
	return nil
}

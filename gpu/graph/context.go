package graph

import (
	"cmp"

	"github.com/depthlookup/depthlookup/gpu"
)

// A Context records a Draw pass, which has already begun.
type Context struct {
	*gpu.Commands
	runner  *Runner
	pass    *pass
	group   *gpu.BindGroup
	targets gpu.Targets
}

// HasColor reports whether the pass has its colour attachments. See [OptionalColor].
func (c *Context) HasColor() bool { return c.targets.Colors[0] != 0 }

// Bind sets a pipeline, made on first use, and binds the pass's uses as set 0.
// It fills in desc's Targets and first group.
func (c *Context) Bind(desc gpu.PipelineDesc) {
	desc.Targets, desc.Groups[0] = c.targets, c.group.Layout()
	c.use(c.runner.graphics.get(desc, func() (*gpu.Pipeline, error) {
		if err := cmp.Or(c.pass.checkShader(desc.Vertex), c.pass.checkShader(desc.Fragment)); err != nil {
			return nil, err
		}
		return c.runner.device.NewPipeline(desc)
	}))
}

func (c *Context) bindCompute(desc gpu.ComputeDesc) {
	desc.Groups[0] = c.group.Layout()
	c.use(c.runner.compute.get(desc, func() (*gpu.Pipeline, error) { return c.runner.device.NewComputePipeline(desc) }))
}

func (c *Context) use(pipeline *gpu.Pipeline, err error) {
	if c.Fail(err) {
		return
	}
	c.SetPipeline(pipeline)
	if c.group != nil {
		c.SetGroup(0, c.group)
	}
}

// A pipelineCache keeps the pipelines of this plan and the last, so that a
// resize rebuilds none, and those of an edited shader do not pile up.
type pipelineCache[Desc comparable] struct {
	current, previous map[Desc]*gpu.Pipeline
	// Most draws want what the last did, and comparing is quicker than hashing.
	lastDesc Desc
	last     *gpu.Pipeline
}

func (pc *pipelineCache[Desc]) get(desc Desc, build func() (*gpu.Pipeline, error)) (pipeline *gpu.Pipeline, err error) {
	if pc.last == nil || desc != pc.lastDesc {
		pc.last, err = pc.find(desc, build)
		pc.lastDesc = desc
	}
	return pc.last, err
}

func (pc *pipelineCache[Desc]) find(desc Desc, build func() (*gpu.Pipeline, error)) (pipeline *gpu.Pipeline, err error) {
	pipeline = pc.current[desc]
	if pipeline != nil {
		return pipeline, nil
	}
	pipeline = pc.previous[desc]
	if pipeline == nil {
		if pipeline, err = build(); err != nil {
			return nil, err
		}
	}
	delete(pc.previous, desc)
	pc.current[desc] = pipeline
	return pipeline, nil
}

// age starts a new plan. A plan that drew nothing does not count: while a window
// is being resized, several are loaded and dropped before the next frame.
func (pc *pipelineCache[Desc]) age() {
	if pc.current == nil || len(pc.current) > 0 {
		pc.dropPrevious()
	}
}

func (pc *pipelineCache[Desc]) dropPrevious() {
	for _, pipeline := range pc.previous {
		pipeline.Release()
	}
	pc.previous, pc.current, pc.last = pc.current, map[Desc]*gpu.Pipeline{}, nil
}

func (pc *pipelineCache[Desc]) release() {
	pc.dropPrevious()
	pc.dropPrevious()
}

package job

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
)

func (j *Job) addOverlay(_ *gpu.Device, _ *render.Renderer, _ *render.Request) (func(), error) {
	return func() {}, nil
}

package shaderfile

import (
	"encoding/binary"
	"fmt"
	"image"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// NonFinite says how many pixels were NaN or infinite in the last frame that has been read back:
// in the shader's result, or else in a pass that keeps history. It is empty if there were none.
func (s *Shader) NonFinite() string {
	if count := s.nonFinite[len(s.passes)]; count > 0 {
		return fmt.Sprintf("%s: %d pixels are NaN or infinite; a picture shows them in magenta", s.file, count)
	}
	for i, count := range s.nonFinite {
		if count > 0 {
			return fmt.Sprintf("%s: %d pixels are NaN or infinite in the history of the pass %s; --view %s shows them in magenta",
				s.file, count, s.passes[i].name, s.viewNames[i])
		}
	}
	return ""
}

// countNonFinite adds the passes that count the NaNs and infinities which the i-th stage drew.
func (d *declarer) countNonFinite(i int, drawn graph.Texture) {
	const rows = 32 // for each invocation: enough to make the cost of starting one small
	g, count, size := d.f.Graph, &d.nonFinite[i], drawn.Size()
	name := "non-finite"
	if i < len(d.passes) {
		name += "-" + d.passes[i].name
	}
	total := g.NewBuffer("shader-"+name, 4)
	g.ClearBuffer("clear-"+name, total)
	g.Compute("count-"+name, shaders.Builtin("nonfinite.comp"), image.Pt(size.X, (size.Y+rows-1)/rows),
		graph.Sample(drawn), graph.WriteBuffer(total), graph.Constants(gpu.Constants{rows}))
	g.DownloadBuffer("read-"+name, total, func(download graph.Texels) { *count = int(binary.NativeEndian.Uint32(download.Data)) })
}

package graph

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/spirv"
)

// check finds the mistakes in a declaration, in the passes that will be dropped too.
func (g *Graph) check() error {
	written := map[*resource]uint32{}
	for _, p := range g.passes {
		for _, a := range p.accesses {
			if !slices.Contains(g.resources, a.resource) {
				return fmt.Errorf("pass %q uses a texture or buffer that this graph did not declare: pass it a handle from this graph", p.name)
			}
			if a.mip < 0 || a.mip+a.mips > a.resource.Mips {
				return fmt.Errorf("pass %q uses level %d of %q, which has %d: give it more Mips", p.name, a.mip, a.Name(), a.resource.Mips)
			}
			if a.writes && a.resource.life == persistent {
				written[a.resource] |= a.levels() // if not earlier in this frame, then in the last
			}
		}
	}
	for _, p := range g.passes {
		for _, a := range p.accesses {
			if problem := p.problemWith(a, written[a.resource]); problem != "" {
				return fmt.Errorf("pass %q "+problem, p.name, a.Name())
			}
		}
		if err := p.checkAttachments(); err != nil {
			return fmt.Errorf("pass %q %w", p.name, err)
		}
		for _, a := range p.accesses {
			if a.writes {
				written[a.resource] |= a.levels()
			}
		}
	}
	for _, r := range g.resources {
		if r.life == window && written[r] == 0 {
			return fmt.Errorf("no pass writes the window's image %q: draw to it", r.name)
		}
	}
	return nil
}

// problemWith says what is wrong with an access, with %q for the resource's name.
func (p *pass) problemWith(a access, written uint32) string {
	r, overlaps := a.resource, 0
	for _, other := range p.accesses {
		if other.resource == r && other.levels()&a.levels() != 0 && (other.writes || a.writes) {
			overlaps++
		}
	}
	unwritten := a.reads && r.life != imported && a.levels()&^written != 0
	switch {
	case overlaps > 0 && !a.writes || overlaps > 1:
		return "both writes %q and samples or otherwise uses it: write to a second texture, or to another mip level"
	case unwritten && a.role.attachment():
		return "draws over %q, which no earlier pass wrote: clear it, or move the pass that writes it first"
	case unwritten:
		return "reads %q, which no earlier pass wrote: add a pass that writes it, or move that pass first"
	case r.life == imported && a.role != asSampled:
		return "does more than sample the imported texture %q: declare a persistent texture instead"
	case r.life == window && a.role != asColor && a.role != asResolve:
		return "does more than draw to the window's image %q: draw to a texture first, and use that"
	case a.role == asStorage && a.writes && p.kind != computePass:
		return "stores to %q, which only a compute pass can: use Compute"
	case a.role.attachment() && p.kind != drawPass:
		return "draws to %q, which only a Draw or Fullscreen pass can: use Store"
	case a.role.attachment() && (a.role == asDepth) != (r.Format.DepthBits() > 0):
		return "attaches %q as the wrong kind: use Depth for depth formats and Color for the rest"
	case a.stencil && !r.Format.HasStencil():
		return "samples the stencil of %q, which has none: give it the format d24s8 or d32s8"
	case a.role == asDownload && a.stencil:
		return "downloads the stencil of %q: sample it into a colour texture, and download that"
	case a.writes && p.kind == computePass && p.area != nil:
		return "writes an Area of %q, which a compute pass cannot: use When, or a Fullscreen pass"
	case a.role == asDownload && r.Samples > 1:
		return "downloads the multisampled %q: resolve it, or copy one sample in a pass"
	case a.writes && !a.reads && r.life != persistent && (p.when != nil || p.area != nil):
		return "may leave %q unwritten, by When or Area: make it persistent, or fill it in an earlier pass"
	}
	return ""
}

func (p *pass) checkAttachments() error {
	var count [asResolve + 1]int
	var first [asResolve + 1]Texture
	var drawn Texture
	for _, a := range p.accesses {
		if !a.role.attachment() {
			continue
		}
		count[a.role]++
		if count[a.role] == 1 {
			first[a.role] = a.Texture
		}
		if a.role == asResolve {
			continue
		}
		if drawn.resource != nil && (drawn.Size() != a.Size() || drawn.Samples() != a.Samples()) {
			return fmt.Errorf("draws to %q and %q, which differ in size or samples: make them alike", drawn.Name(), a.Name())
		}
		drawn = a.Texture
	}
	color, resolve := first[asColor], first[asResolve]
	switch {
	case p.kind == drawPass && drawn.resource == nil:
		return errors.New("has nothing to draw to: give it a Color or a Depth")
	case count[asColor] > gpu.MaxColors || count[asDepth] > 1 || count[asResolve] > 1:
		return fmt.Errorf("has too many attachments: keep to %d colours, one depth and one resolve", gpu.MaxColors)
	case count[asResolve] > 0 && (count[asColor] == 0 || color.Samples() == 1 || resolve.Samples() > 1 ||
		color.Format() != resolve.Format() || color.Size() != resolve.Size()):
		return fmt.Errorf("cannot resolve to %q: it needs one sample, and the size and format of a multisampled first colour", resolve.Name())
	}
	return nil
}

// checkShader holds a shader's set 0 to the pass's bindings. A mismatch would
// otherwise be silent garbage, or a crash in the driver.
func (p *pass) checkShader(shader *gpu.Shader) error {
	if shader == nil {
		return nil
	}
	module, err := spirv.Reflect(shader.SPIRV)
	if err != nil {
		return fmt.Errorf("pass %q: shader %s: %w", p.name, shader.Name, err)
	}
	for _, want := range module.Bindings {
		if want.Set != 0 || !want.Used {
			continue
		}
		if want.Slot >= len(p.bindings) || p.bindings[want.Slot].kind != want.Kind {
			return fmt.Errorf("pass %q: %s wants %q, a %s, at binding %d: list the pass's uses in the order of the bindings",
				p.name, shader.Name, want.Name, want.Kind, want.Slot)
		}
		if block := p.bindings[want.Slot].block; block != nil {
			if err := want.Block.Match(block); err != nil {
				return fmt.Errorf("pass %q: %s: %w", p.name, shader.Name, err)
			}
		}
	}
	return nil
}

func groupSize(shader *gpu.Shader) (image.Point, error) {
	if shader == nil {
		return image.Point{}, errors.New("it has no shader: give it a compute shader")
	}
	module, err := spirv.Reflect(shader.SPIRV)
	if err != nil {
		return image.Point{}, fmt.Errorf("shader %s: %w", shader.Name, err)
	}
	if module.LocalSize[0] < 1 || module.LocalSize[1] < 1 {
		return image.Point{}, fmt.Errorf("%s has no local size: give the pass a compute shader", shader.Name)
	}
	return image.Pt(module.LocalSize[0], module.LocalSize[1]), nil
}

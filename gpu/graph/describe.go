package graph

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/depthlookup/depthlookup/gpu"
)

// A PassInfo describes a pass that runs.
type PassInfo struct {
	Name string
	// Barriers run before the pass. Uses say what it does with each resource.
	Barriers []BarrierInfo
	Uses     []string
}

// A BarrierInfo describes a barrier.
type BarrierInfo struct {
	Resource string
	From, To gpu.State
}

// A TextureInfo describes a texture that a pass which runs uses.
type TextureInfo struct {
	Texture
	// Life is "transient", "persistent", "imported" or "window".
	Life string
	// Bytes leaves out any padding that the driver adds.
	Bytes int
	// SharesWith names the earlier texture whose memory this one reuses, if any.
	SharesWith string
}

// Passes lists the passes in the order that they run.
func (plan *Plan) Passes() []PassInfo {
	passes := make([]PassInfo, len(plan.steps))
	for i, s := range plan.steps {
		passes[i] = PassInfo{Name: s.name, Barriers: describeBarriers(s.barriers)}
		for j := range s.accesses {
			passes[i].Uses = append(passes[i].Uses, s.describe(j))
		}
	}
	return passes
}

// Textures lists the textures that take memory.
func (plan *Plan) Textures() (textures []TextureInfo) {
	for _, st := range plan.stores {
		for i, r := range st.resources {
			if r.bytes > 0 {
				continue
			}
			info := TextureInfo{Texture: Texture{resource: r, mips: r.Mips}, Life: r.life.String()}
			for mip := range r.Mips {
				size := gpu.MipSize(r.Size, mip)
				info.Bytes += size.X * size.Y * r.Samples * r.Format.Bytes()
			}
			if i > 0 {
				info.SharesWith = st.resources[0].name
			}
			textures = append(textures, info)
		}
	}
	return textures
}

func describeBarriers(barriers []barrier) (infos []BarrierInfo) {
	for _, b := range barriers {
		infos = append(infos, BarrierInfo{Texture{resource: b.resource, mip: b.mip, mips: b.mips}.label(), b.from, b.to})
	}
	return infos
}

func (t Texture) label() string {
	switch {
	case t.stencil:
		return t.Name() + " (stencil)"
	case t.mips == t.resource.Mips:
		return t.Name()
	case t.mips == 1:
		return fmt.Sprintf("%s[%d]", t.Name(), t.mip)
	}
	return fmt.Sprintf("%s[%d-%d]", t.Name(), t.mip, t.mip+t.mips-1)
}

func (s *step) describe(i int) string {
	switch a := s.accesses[i]; {
	case a.role.attachment():
		store := "DONT_CARE"
		if s.keep[i] {
			store = "STORE"
		}
		return fmt.Sprintf("%s %s: %s, %s", [...]string{"draws to", "draws to", "resolves to"}[a.role], a.label(), a.load(), store)
	case a.role == asSampled:
		return "samples " + a.label()
	case a.writes:
		return "writes " + a.label()
	default:
		return "reads " + a.label()
	}
}

// String gives the barrier's layouts, with Vulkan's names.
func (b BarrierInfo) String() string {
	if b.To.Layout == gpu.LayoutUndefined {
		return b.Resource + ": buffer"
	}
	return fmt.Sprintf("%s: %s -> %s", b.Resource, b.From.Layout, b.To.Layout)
}

// Masks gives the barrier's stages and accesses, with Vulkan's names.
func (b BarrierInfo) Masks() string {
	return fmt.Sprintf("%s (%s) -> %s (%s)", b.From.Stages, b.From.Access, b.To.Stages, b.To.Access)
}

// String lists the barriers and passes in the order that they run, then the textures.
func (plan *Plan) String() string {
	var text strings.Builder
	printBarriers := func(barriers []BarrierInfo) {
		for _, b := range barriers {
			fmt.Fprintf(&text, "  barrier %s\n          %s\n", b, b.Masks())
		}
	}
	for _, p := range plan.Passes() {
		printBarriers(p.Barriers)
		fmt.Fprintf(&text, "pass %s\n", p.Name)
		for _, use := range p.Uses {
			fmt.Fprintf(&text, "    %s\n", use)
		}
	}
	printBarriers(describeBarriers(plan.final))

	text.WriteString("\ntextures\n")
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, t := range plan.Textures() {
		life := t.Life
		if t.SharesWith != "" {
			life += ", in the memory of " + t.SharesWith
		}
		_, _ = fmt.Fprintf(table, "    %s\t%s\t%s\t%.2f MiB\t%s\n", t.Name(), t.Format(), t.Shape(), float64(t.Bytes)/(1<<20), life)
	}
	_ = table.Flush() // a Builder cannot fail
	return text.String()
}

// Shape gives the texture's size, and its samples and levels if it has several.
func (t TextureInfo) Shape() string {
	shape := fmt.Sprintf("%dx%d", t.Size().X, t.Size().Y)
	if t.Samples() > 1 {
		shape += fmt.Sprintf(", %d samples", t.Samples())
	}
	if t.Mips() > 1 {
		shape += fmt.Sprintf(", %d levels", t.Mips())
	}
	return shape
}

// Dot returns the plan in Graphviz's language. A resource has a node for each time it is written.
func (plan *Plan) Dot() string {
	var text strings.Builder
	text.WriteString("digraph frame {\n  rankdir=LR;\n")
	version := map[*resource]int{}
	node := func(r *resource) string {
		id := fmt.Sprintf(`"%d.%d.%d"`, plan.storeOf[r].index, slices.Index(plan.storeOf[r].resources, r), version[r])
		fmt.Fprintf(&text, "  %s [label=%q];\n", id, r.name)
		return id
	}
	for i, s := range plan.steps {
		fmt.Fprintf(&text, "  pass%d [label=%q, shape=box, style=filled];\n", i, s.name+"\n"+s.kind.String())
		for _, a := range s.accesses {
			if a.reads {
				fmt.Fprintf(&text, "  %s -> pass%d;\n", node(a.resource), i)
			}
		}
		for _, a := range s.accesses {
			if a.writes {
				version[a.resource]++
				fmt.Fprintf(&text, "  pass%d -> %s;\n", i, node(a.resource))
			}
		}
	}
	return text.String() + "}\n"
}

package graph

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/shaders"
)

// must is for steps that a test is not about.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A program is a random frame in which each mip level holds one number. It has a
// plain meaning that owes nothing to the graph: run each op in turn.
type program struct {
	variables []variable
	ops       []op
}

type variable struct {
	format     gpu.Format // zero for a buffer
	mips       int
	persistent bool
}

// A cell is one level of a variable.
type cell struct{ variable, mip int }

type opKind int

const (
	fullscreenOp opKind = iota // replaces a colour level with a mix of its inputs
	storeOp                    // does the same in compute
	accumulateOp               // mixes its inputs into a buffer
	drawOp                     // clears or keeps a colour level and a depth texture
	downloadOp
)

type op struct {
	kind    opKind
	samples []cell // neighbouring levels of one texture
	buffer  []cell // at most one, which is read
	uniform bool   // the buffer is a uniform block
	targets []cell
	clears  []bool // for a drawOp's targets
	sitsOut uint   // a bit a frame
}

// programFrames is enough for each slot to replay what it recorded, or to find it out of date.
const programFrames = 5

func (o *op) runs(frame int) bool { return o.sitsOut>>frame&1 == 0 }

// keeps reports whether the op uses the old value of a target.
func (o *op) keeps(target int) bool {
	return o.kind == accumulateOp || o.kind == downloadOp || o.kind == drawOp && !o.clears[target]
}

// apply runs op number id, and returns the value of its first target.
func (o *op) apply(id int, value func(cell) *float64) float64 {
	var sum float64
	for _, c := range slices.Concat(o.samples, o.buffer) {
		sum += *value(c)
	}
	for i, c := range o.targets {
		switch v := value(c); {
		case o.kind == accumulateOp:
			*v = math.Mod(float64(id+1)+3*(sum+*v), 256)
		case o.kind == drawOp && o.clears[i]:
			*v = float64(clearValue(id))
		case !o.keeps(i):
			*v = math.Mod(float64(id+1)+3*sum, 256)
		}
	}
	return *value(o.targets[0])
}

func clearValue(id int) float32 { return float32(id+1) / 256 }

// meaning returns what the program downloads.
func (p *program) meaning() (downloads []float64) {
	values := map[cell]*float64{}
	for _, c := range p.cells(func(cell, variable) bool { return true }) {
		values[c] = new(float64)
	}
	for frame := range programFrames {
		for id, o := range p.ops {
			if !o.runs(frame) {
				continue
			}
			if v := o.apply(id, func(c cell) *float64 { return values[c] }); o.kind == downloadOp {
				downloads = append(downloads, v)
			}
		}
	}
	return downloads
}

func (p *program) cells(suits func(cell, variable) bool) (cells []cell) {
	for i, v := range p.variables {
		for mip := range v.mips {
			if suits(cell{i, mip}, v) {
				cells = append(cells, cell{i, mip})
			}
		}
	}
	return cells
}

// randomProgram draws a program that is free of mistakes.
func randomProgram(t *rapid.T) *program {
	// Many are alike, so that they can share memory.
	flat, deep, depth := variable{gpu.R32F, 1, false}, variable{gpu.R32F, 3, false}, variable{gpu.D32, 1, false}
	p := &program{variables: []variable{
		flat, flat, flat, flat, deep, deep, depth, depth,
		{gpu.R32F, 1, true}, {gpu.R32F, 3, true}, {gpu.D32, 1, true}, {0, 1, true}, {0, 1, true},
	}}
	written := map[cell]bool{}
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)) // rapid favours small numbers, which would make ops alike
	for left := 1 + random.IntN(48); left > 0; left-- {
		kind := opKind(random.IntN(int(downloadOp) + 1))
		if left <= 2 {
			kind = downloadOp
		}
		o := p.randomOp(random, kind, func(c cell) bool { return written[c] || p.variables[c.variable].persistent })
		for _, c := range o.targets {
			written[c] = written[c] || o.kind != downloadOp
		}
		p.ops = append(p.ops, o)
	}
	// Whatever lasts must be written by some pass, if only for the next frame.
	for _, c := range p.cells(func(c cell, v variable) bool { return v.persistent && !written[c] }) {
		kind := map[gpu.Format]opKind{0: accumulateOp, gpu.R32F: storeOp, gpu.D32: drawOp}[p.variables[c.variable].format]
		p.ops = append(p.ops, op{kind: kind, targets: []cell{c}, clears: []bool{true}})
	}
	return p
}

func (p *program) randomOp(random *rand.Rand, kind opKind, readable func(cell) bool) op {
	o := op{kind: kind}
	toss := func() bool { return random.IntN(2) == 0 }
	pick := func(suits func(cell, variable) bool) cell {
		cells := p.cells(func(c cell, v variable) bool { return suits(c, v) && !slices.Contains(o.targets, c) })
		return cells[random.IntN(len(cells))]
	}
	formats := map[opKind][]gpu.Format{fullscreenOp: {gpu.R32F}, storeOp: {gpu.R32F}, accumulateOp: {0}, drawOp: {gpu.R32F, gpu.D32}}[o.kind]
	for _, format := range formats {
		// Depth has the size of level 0.
		c := pick(func(c cell, v variable) bool { return v.format == format && (o.kind != drawOp || c.mip == 0) })
		o.targets, o.clears = append(o.targets, c), append(o.clears, !readable(c) || toss())
	}
	if o.kind == downloadOp {
		o.targets = []cell{pick(func(c cell, _ variable) bool { return readable(c) })}
	} else {
		c := pick(func(c cell, v variable) bool { return v.format != 0 && readable(c) })
		for more := true; more; more = c.mip < p.variables[c.variable].mips && readable(c) && !slices.Contains(o.targets, c) && toss() {
			o.samples = append(o.samples, c)
			c.mip++
		}
	}
	if o.kind == fullscreenOp && toss() {
		o.buffer, o.uniform = []cell{pick(func(_ cell, v variable) bool { return v.format == 0 })}, toss()
	}
	maySitOut := true
	for i, c := range o.targets {
		maySitOut = maySitOut && (o.keeps(i) || p.variables[c.variable].persistent)
	}
	if maySitOut && toss() {
		o.sitsOut = random.UintN(1 << programFrames)
	}
	return o
}

type opBlock struct{ ID, Levels int32 }

func opShader(name, body string) func() *gpu.Shader {
	return sync.OnceValue(func() *gpu.Shader {
		return must(shaders.Compile(name, `
			layout(binding = 0) uniform Op { int id; int levels; };
			layout(binding = 1) uniform sampler2D source;
			float mixed(float sum) {
				// SwiftShader's texelFetch can read the wrong level of a view with several.
				for (int i = 0; i < levels; i++) sum += textureLod(source, vec2(0), float(i)).r;
				return mod(float(id + 1) + 3.0 * sum, 256.0);
			}
			`+body))
	})
}

const fragmentOutput = "layout(location = 0) out float result;\n"

var (
	plainShader   = opShader("plain.frag", fragmentOutput+"void main() { result = mixed(0.0); }")
	uniformShader = opShader("uniform.frag", fragmentOutput+`
		layout(binding = 2) uniform Number { float number; };
		void main() { result = mixed(number); }`)
	bufferShader = opShader("buffer.frag", fragmentOutput+`
		layout(binding = 2) readonly buffer Number { float number; };
		void main() { result = mixed(number); }`)
	storeShader = opShader("store.comp", `
		layout(binding = 2, r32f) writeonly uniform image2D target;
		void main() { imageStore(target, ivec2(gl_GlobalInvocationID), vec4(mixed(0.0))); }`)
	accumulateShader = opShader("accumulate.comp", `
		layout(binding = 2) buffer Number { float number; };
		void main() { number = mixed(number); }`)
)

// declare names each pass and variable by its number. Ops with nothing to sample are given blank.
func (p *program) declare(blank *gpu.Texture, frame *int, downloaded func(float64)) *Graph {
	g := New(image.Pt(4, 4))
	handles := make([]Texture, len(p.variables))
	for i, v := range p.variables {
		if v.format == 0 {
			handles[i] = g.NewBuffer(strconv.Itoa(i), 16).whole()
		} else {
			handles[i] = g.NewTexture(strconv.Itoa(i), TextureDesc{Format: v.format, Mips: v.mips, Persistent: v.persistent})
		}
	}
	level := func(c cell) Texture { return handles[c.variable].Mip(c.mip) }
	buffer := func(c cell) Buffer { return Buffer{handles[c.variable].resource} }
	nothing := g.Import("blank", blank)

	for id, o := range p.ops {
		name, target, source, when := strconv.Itoa(id), level(o.targets[0]), nothing, Uses()
		if o.sitsOut != 0 {
			when = When(func() bool { return o.runs(*frame) })
		}
		if o.samples != nil {
			source = level(o.samples[0])
			source.mips = len(o.samples)
		}
		uses := Uses(when, UniformOnce(opBlock{int32(id), int32(len(o.samples))}), Sample(source))
		switch {
		case o.kind == fullscreenOp && o.buffer == nil:
			g.FullscreenTo(name, plainShader(), target, uses)
		case o.kind == fullscreenOp && o.uniform:
			g.FullscreenTo(name, uniformShader(), target, uses, UniformBuffer(buffer(o.buffer[0])))
		case o.kind == fullscreenOp:
			g.FullscreenTo(name, bufferShader(), target, uses, ReadBuffer(buffer(o.buffer[0])))
		case o.kind == storeOp:
			g.Compute(name, storeShader(), target.Size(), uses, Store(target))
		case o.kind == accumulateOp:
			g.Compute(name, accumulateShader(), image.Pt(1, 1), uses, WriteBuffer(buffer(o.targets[0])))
		case o.kind == drawOp:
			for i, c := range o.targets {
				uses = Uses(uses, attachment(level(c), o.clears[i], clearValue(id)))
			}
			g.Draw(name, func(*Context) {}, uses)
		case target.Format() == 0:
			g.DownloadBuffer(name, buffer(o.targets[0]), func(t Texels) { downloaded(gpu.R32F.Value(t.Data, 0, 0)) }, when)
		default:
			g.Download(name, target, func(t Texels) { downloaded(t.At(0, 0, 0)) }, when)
		}
	}
	return g
}

func attachment(t Texture, clears bool, value float32) Use {
	switch depth := t.Format() == gpu.D32; {
	case depth && clears:
		return ClearDepth(t, value)
	case depth:
		return Depth(t)
	case clears:
		return ClearColor(t, [4]float32{value})
	}
	return Color(t)
}

func (p *program) String() (text string) {
	for id, o := range p.ops {
		text += fmt.Sprintf("%d: %+v\n", id, o)
	}
	return text
}

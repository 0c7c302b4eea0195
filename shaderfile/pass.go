package shaderfile

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/gpu"
)

const (
	mostPasses   = 16
	largestScale = 4
	// mostPassBytes is for all of a shader's passes together. It holds five rgba32f copies of a point light's maps.
	mostPassBytes int64 = 2 << 30
)

var passFormats = []gpu.Format{gpu.R16F, gpu.RG16F, gpu.RGBA16F, gpu.R32F, gpu.RG32F, gpu.RGBA32F}

// A passPragma declares a function that is drawn to a texture before effect is.
type passPragma struct {
	declaration
	// overShadowMap gives it the shadow map's size. Otherwise it has the picture's, times scale.
	overShadowMap bool
	scale         float64
	format        gpu.Format
}

func parsePass(d declaration, arguments []string) (passPragma, error) {
	p := passPragma{declaration: d, scale: 1, format: gpu.RGBA32F}
	// A lone argument is the format if it is a word other than shadow.
	if len(arguments) == 2 || len(arguments) == 1 && (arguments[0] == "shadow" || !identifier.MatchString(arguments[0])) {
		if err := p.setSize(arguments[0]); err != nil {
			return p, err
		}
		arguments = arguments[1:]
	}
	if len(arguments) == 1 && (p.format.UnmarshalText([]byte(arguments[0])) != nil || !slices.Contains(passFormats, p.format)) {
		return p, fmt.Errorf("pass %s: there is no format called %q: choose from r16f, rg16f, rgba16f, r32f, rg32f and rgba32f", d.name, arguments[0])
	}
	return p, nil
}

func (p *passPragma) setSize(word string) (err error) {
	p.overShadowMap = word == "shadow"
	if p.overShadowMap {
		return nil
	}
	switch p.scale, err = slider.parseValue(word); {
	case err != nil || p.scale <= 0:
		return fmt.Errorf("pass %s: %q is not a size: give a scale above 0, such as 0.5, or the word shadow, and then the format", p.name, word)
	case p.scale > largestScale:
		return fmt.Errorf("pass %s: the scale %s is too large: give at most %d", p.name, word, largestScale)
	}
	return nil
}

// scaled rounds up, so that the pass covers every pixel of the picture.
func (p *passPragma) scaled(picture image.Point) image.Point {
	side := func(pixels int) int { return max(int(math.Ceil(float64(pixels)*p.scale-1e-6)), 1) }
	return image.Pt(side(picture.X), side(picture.Y))
}

func (p *passPragma) signature() string {
	if p.overShadowMap {
		return "vec4 " + p.name + "(vec2 uv, int cascade)"
	}
	return "vec4 " + p.name + "(vec2 uv)"
}

// The GLSL around a pass. CALL is NAMEAt or NAMEBefore, and SOURCE its sampler.
const (
	pictureCalls = `vec4 CALL(vec2 uv) { return BLEND(SOURCE, uv); }
		vec4 CALL(ivec2 pixel) { return dl_texel(SOURCE, pixel, false); }`
	shadowCalls = `vec4 CALL(vec2 uv, int cascade) { return BLEND(SOURCE, cascadeToMap(uv, cascade)); }
		vec4 CALL(ivec2 pixel, int cascade) { return dl_cascadeTexel(SOURCE, pixel, cascade); }
		vec4 CALL(vec2 uv) { return CALL(uv, dl_cascade); }
		vec4 CALL(ivec2 pixel) { return CALL(pixel, dl_cascade); }`
)

// glsl returns the i-th pass's calls, and the function that runs it.
func (p *passPragma) glsl(i int) string {
	calls, prepare, value := pictureCalls, "dl_beginPixel();", p.name+"(dl_uv)"
	if p.overShadowMap {
		calls, prepare, value = shadowCalls, "", p.name+"(dl_uv, dl_cascade)"
	}
	if !is32Bit(p.format) {
		value = "dl_asHalf(" + value + ")"
	}
	return readingCalls(calls, p.name+"At", passBinding(i), p.format) +
		readingCalls(calls, p.name+"Before", lastFrameBinding(i), p.format) +
		fmt.Sprintf("%s; void %s() { %s dl_result = %s; }", p.signature(), runFunction(i), prepare, value)
}

// readingCalls declares a sampler, and fills in the calls that read it.
func readingCalls(calls, name string, binding int, format gpu.Format) string {
	blend := "dl_filter"
	if is32Bit(format) {
		blend = "dl_blend"
	}
	return fmt.Sprintf("layout(set = 0, binding = %d) uniform sampler2D %s; ", binding, samplerName(binding)) +
		strings.NewReplacer("CALL", name, "SOURCE", samplerName(binding), "BLEND", blend, "\n", "").Replace(calls)
}

func runFunction(i int) string       { return fmt.Sprint("dl_run", i) }
func samplerName(binding int) string { return fmt.Sprint("dl_sampler", binding) }

func is32Bit(format gpu.Format) bool { return format.Bytes() == 4*format.Channels() }

// samplerFor leaves the blending of 32-bit formats to the shader.
func samplerFor(format gpu.Format, wrap gpu.Wrap) gpu.Sampler {
	return gpu.Sampler{Magnify: !is32Bit(format), Minify: !is32Bit(format), WrapU: wrap, WrapV: wrap}
}

package shaderfile

import (
	"image"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/render"
)

// Each of these must compile, and give 0.25.
func TestCodeWrittenForSomethingElse(t *testing.T) {
	const returns = "\nvec4 effect(vec2 uv) { return vec4(%); }"
	var everyLaterName strings.Builder
	for _, name := range laterNames {
		everyLaterName.WriteString("float " + name + "(vec2 uv) { return 0.25; }\n")
	}
	r := newRenderer(t, "cube")
	for text, expression := range map[string]string{
		"precision mediump float;": "0.25",
		"#ifdef ELSEWHERE\n#include \"absent.glsl\"\nuniform float k;\n#else\nfloat k = 0.25;\n#endif": "k",
		"float min3(float a, float b, float c) { return min(a, min(b, c)); }":                          "min3(1.0, 0.25, 2.0)",
		everyLaterName.String():                                 "albedo(uv) + targetSize(uv) - layerDepth(uv)",
		"const float one = 1.0, frameIndex = 0.25;":             "frameIndex",
		"#pragma slider(stillFrames, 0.25, 0, 1)":               "stillFrames",
		"#define targetSize 0.25":                               "targetSize",
		"#define CONSTANT(n) float n = 0.25;\nCONSTANT(albedo)": "albedo",
		"struct meshNormal { float x; };":                       "meshNormal(0.25).x",
		"#pragma vector(offset, -1, 0.25, 0)":                   "offset.y",
	} {
		e := loadText(t, text+strings.Replace(returns, "%", expression, 1), Options{As: asAO})
		if got := draw(t, r, e, render.Request{Size: image.Pt(1, 1), AO: true}).AO.Values[0]; got != 0.25 {
			t.Errorf("%q gives %g", text, got)
		}
	}
}

func TestOnlyTheLayersThatAreReadAreDrawn(t *testing.T) {
	r := newRenderer(t, "cube")
	for layer, want := range map[string]bool{"1": false, "3": true, "thisPixel.x": true} {
		e := loadText(t, "vec4 effect(vec2 uv) { return vec4(layerDepth(min(uv, 0.5), "+layer+")); }", Options{})
		if plan := draw(t, r, e, render.Request{Size: image.Pt(4, 4), Picture: true}).Plan; hasTexture(plan, "layer-3") != want {
			t.Errorf("layer %s: the frame makes %v", layer, plan.Textures())
		}
	}
}

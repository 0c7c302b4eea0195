package shaderfile

import (
	"strings"
	"testing"
)

func TestHintsNameTheLineWhereYRunsTheOtherWay(t *testing.T) {
	for expression, want := range map[string]string{
		"dFdy(uv.x)":                    "test.glsl:2: dFdy runs down",
		"dFdyFine(uv.x)":                "test.glsl:2: dFdy runs down",
		"gl_FragCoord.y":                "test.glsl:2: gl_FragCoord.y counts from the top",
		"gl_FragCoord.xyxy":             "test.glsl:2: gl_FragCoord.y counts from the top",
		"gl_FragCoord":                  "test.glsl:2: gl_FragCoord.y counts from the top",
		"uv.x - dFdy(uv.x)":             "test.glsl:2: dFdy runs down",
		"-dFdy(uv), dFdy(uv)":           "test.glsl:2: dFdy runs down",
		"-dFdy(uv), uv * -dFdyFine(uv)": "",
		"targetSize.y-gl_FragCoord.y":   "",
		"gl_FragCoord.x + dFdx(uv.y)":   "",
		"thisPixel.y /* not dFdy() */":  "",
	} {
		hints := loadText(t, "vec4 effect(vec2 uv) {\nreturn vec4("+expression+"); }", Options{}).Hints()
		if len(hints) != int(oneIf(want != "")) || !strings.Contains(strings.Join(hints, ""), want) {
			t.Errorf("%s: got %q, want %q", expression, hints, want)
		}
	}
}

func TestAMainImageThatNeverRunsGetsAHint(t *testing.T) {
	unused := "vec4 effect(vec2 p) { return p.xyxy; }" + mainImage("color = effect(at);")
	if hints := loadText(t, unused, Options{}).Hints(); len(hints) != 1 || !strings.Contains(hints[0], "test.glsl:2: nothing calls mainImage") {
		t.Errorf("got %q", hints)
	}
	called := mainImage("color = at.xyxy;") + "vec4 effect(vec2 uv) { vec4 c; mainImage(c, uv); return c; }"
	for _, text := range []string{called, strings.ReplaceAll(unused, "effect", "helper")} {
		if hints := loadText(t, text, Options{}).Hints(); hints != nil {
			t.Errorf("%q gets %q", text, hints)
		}
	}
}

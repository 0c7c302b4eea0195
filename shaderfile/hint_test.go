package shaderfile

import (
	"strings"
	"testing"
)

func TestHintsNameTheLineWhereYRunsTheOtherWay(t *testing.T) {
	for expression, want := range map[string]string{
		"dFdy(uv.x)":                   "test.glsl:2: dFdy runs down",
		"dFdyFine(uv.x)":               "test.glsl:2: dFdy runs down",
		"gl_FragCoord.y":               "test.glsl:2: gl_FragCoord.y counts from the top",
		"gl_FragCoord.xyxy":            "test.glsl:2: gl_FragCoord.y counts from the top",
		"gl_FragCoord":                 "test.glsl:2: gl_FragCoord.y counts from the top",
		"gl_FragCoord.x + dFdx(uv.y)":  "",
		"thisPixel.y /* not dFdy() */": "",
	} {
		hints := loadText(t, "vec4 effect(vec2 uv) {\nreturn vec4("+expression+"); }", Options{}).Hints()
		if len(hints) != int(oneIf(want != "")) || !strings.Contains(strings.Join(hints, ""), want) {
			t.Errorf("%s: got %q, want %q", expression, hints, want)
		}
	}
}

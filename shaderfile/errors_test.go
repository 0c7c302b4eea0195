package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/render"
)

func TestFaultsInTheShader(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "lib/broken.glsl", "\n\nfloat f() { return missing; }")
	write(t, "lib/loop.glsl", `#include "../a.glsl"`)
	var crowd strings.Builder
	for i := range mostControls + 1 {
		fmt.Fprintf(&crowd, "#pragma toggle(t%d, true)\n", i)
	}
	var passes strings.Builder
	for i := range mostPasses + 1 {
		fmt.Fprintf(&passes, "#pragma pass(p%d)\n", i)
	}
	write(t, "cut.png", "\x89PNG\r\n\x1a\n\x00\x00")
	const twoPasses = "#pragma pass(a)\n#pragma pass(b)\nvec4 b(vec2 uv) { return uv.xyxy; }\n"
	for _, test := range []struct{ text, want string }{
		{"#pragma toggle(on, true)\n\nvec4 effect(vec2 uv) {\n  return oops;\n}", "a.glsl:4: 'oops' : undeclared"},
		{`#include "lib/broken.glsl"` + plainEffect, "lib/broken.glsl:3: 'missing'"},
		{`#include "lib/loop.glsl"` + plainEffect, "lib/loop.glsl:1: include cycle: a.glsl → lib/loop.glsl → a.glsl"},
		{`#include "absent.glsl"` + plainEffect, "a.glsl:1: cannot include absent.glsl"},
		{"", "a.glsl:1: the shader has no effect function: define vec4 effect(vec2 uv)"},
		{"vec4 effect(vec3 uv) { return vec4(1.0); }", "a.glsl:1: the shader has no effect function"},
		{"\nvec3 effect(vec2 uv) { return vec3(1.0); }", "a.glsl:2: define effect once, as vec4 effect(vec2 uv)"},
		{"void main() {}", "a.glsl:1: depthlookup supplies main"},
		{"#version 330 core" + plainEffect, "a.glsl:1: a shader is GLSL 4.50"},
		{"uniform float gain;" + plainEffect, "a.glsl:1: depthlookup supplies every input"},
		{"vec4 effect(vec2 uv) {\ndiscard; }", "a.glsl:2: every pixel needs a result"},
		{"vec4 effect(vec2 uv) { return vec4(uv.x * 0.1lf); }", "a.glsl: the shader needs an optional feature"},

		{"\n#pragma slidr(a, 1, 0, 2)", "a.glsl:2: there is no #pragma slidr: choose from slider, integer, toggle, color, vector, role, pass and texture"},
		{"#pragma slider(a, 1, 0)", "a.glsl:1: malformed pragma: write #pragma slider(name, default, min, max)"},
		{"#pragma color a, 1, 0, 0", "a.glsl:1: malformed pragma: write #pragma color(name, r, g, b)"},
		{"#pragma toggle(2a, true)", `a.glsl:1: "2a" cannot name a control`},
		{"#pragma toggle(a, maybe)", `a.glsl:1: toggle a: "maybe" is not a default`},
		{"#pragma slider(a, nan, 0, 1)", `a.glsl:1: slider a: "nan" is not a number`},
		{"#pragma slider(a, 1, 0, 1e40)", `a.glsl:1: slider a: "1e40" is not a number`},
		{"#pragma slider(a, 0, 1, 0.5)", "a.glsl:1: slider a: the default 0 is not in a range from 1 up to 0.5"},
		{"#pragma integer(a, 1.5, 0, 2)", "a.glsl:1: integer a: 1.5 is not a whole number"},
		{"#pragma color(a, 1, -1, 0)", "a.glsl:1: color a: -1 is negative"},
		{"#pragma toggle(a, 1)\n#pragma toggle(a, 0)", "a.glsl:2: the control a is already declared, at a.glsl:1"},
		{crowd.String(), "a.glsl:65: a shader can have at most 64 controls"},

		{"#pragma toggle(a, 1)\n\n#pragma toggle(time, 1)" + plainEffect, "a.glsl:3: the name time is taken"},
		{"\n#pragma toggle(smooth, 1)" + plainEffect, "a.glsl:2: GLSL reserves the name smooth"},
		{"#pragma toggle(a, 1)\nbool a;" + plainEffect, "a.glsl:2: a is already declared, by the pragma at a.glsl:1"},
		{"\nvec2 project(vec3 p) { return p.xy; }" + plainEffect, "a.glsl:2: depthlookup already defines project"},
		{"const vec2 resolution = vec2(1.0);" + plainEffect, "a.glsl:1: depthlookup already defines resolution"},
		{"float z;\nfloat z;" + plainEffect, "a.glsl:2: 'z' : redefinition"},

		{twoPasses + "vec4 a(vec2 uv) { return bAt(uv); }" + plainEffect, "a.glsl:1: the pass a reads bAt, but b is a later pass: move"},
		{twoPasses + "vec4 a(vec2 uv) { return aAt(uv); }" + plainEffect, "a.glsl:1: the pass a reads itself with aAt: use aBefore"},
		{twoPasses + plainEffect, "a.glsl:1: the pass a has no function: define vec4 a(vec2 uv)"},
		{"#pragma pass(a, shadow)\nvec4 a(vec2 uv) { return uv.xyxy; }" + plainEffect, "a.glsl:1: the pass a has no function: define vec4 a(vec2 uv, int cascade)"},
		{twoPasses + "#pragma pass(a, 0.5)", "a.glsl:4: the pass a is already declared, at a.glsl:1"},
		{"#pragma pass(linearDepth)" + plainEffect, "a.glsl:1: the name linearDepth is taken"},
		{"#pragma pass(cascade)" + plainEffect, "a.glsl:1: the name cascadeAt is taken"},
		{"#pragma pass(a, 1, rgb8)", `a.glsl:1: pass a: there is no format called "rgb8": choose from r16f`},
		{"#pragma pass(a, 0)", `a.glsl:1: pass a: "0" is not a size`},
		{"#pragma pass(a, 5)", "a.glsl:1: pass a: the scale 5 is too large: give at most 4"},
		{passes.String(), "a.glsl:17: a shader can have at most 16 passes"},
		{"#pragma role(fog)", "a.glsl:1: a role is picture, ao or shadow"},
		{"#pragma texture(a, b.png)", "a.glsl:1: texture a needs a file's name in quotes"},
		{`#pragma texture(a, "absent.png")` + plainEffect, "a.glsl:1: texture a: there is no file absent.png"},
		{`#pragma texture(a, "cut.png")` + plainEffect, "a.glsl:1: texture a: cut.png: "},

		{"void f() {\nvec3 sample = vec3(0); }" + plainEffect, "a.glsl:2: sample is reserved in GLSL: choose another name"},
		{"void f() { float a, patch, b; }" + plainEffect, "a.glsl:1: patch is reserved"},
		{"void f(float smooth) {}" + plainEffect, "a.glsl:1: smooth is reserved"},
		{"struct S { int a; };\nS buffer() { return S(1); }" + plainEffect, "a.glsl:2: buffer is reserved"},
		{"float input;" + plainEffect, "a.glsl:1: input is reserved"},
		{"int layout = 2;" + plainEffect, "a.glsl:1: layout is reserved"},
		{"float a = 1.0\nfloat b;" + plainEffect, "a.glsl:2: syntax error, unexpected FLOAT"},
		{"float round(float x) { return x; }" + plainEffect, "a.glsl:1: round is built in to GLSL: remove"},
		{"float f() { return 1.0; }\nmat3 inverse(\nmat3 m)\n{ return m; }" + plainEffect, "a.glsl:3: inverse is built in"},
		{"int floatBitsToUint(float x) { return 1; }" + plainEffect, "a.glsl:1: floatBitsToUint is built in"},
		{"#define OWN(name) float name(float x) { return x; }\nOWN(tanh)" + plainEffect, "a.glsl:2: a function that this line defines is built in"},
		{"vec4 texelFetch(sampler2D s, ivec2 p, int l) { return vec4(0); }" + plainEffect, "a.glsl:1: texelFetch is built in"},
		{"vec4 f(sampler2D s) { return texture2D(s, vec2(0)); }" + plainEffect, "a.glsl:1: texture2D is reserved"},
		{"float f(float x);\nint f(float x) { return 1; }" + plainEffect, "a.glsl:2: 'f' : overloaded functions must"},
		{"void f() { float step = 1.0; step(0.0, step); }" + plainEffect, "a.glsl:1: step is a variable here"},

		{"\nvoid mainImage(out vec4 c, vec2 p) { c = oops; }", "a.glsl:2: 'oops' : undeclared"},
		{"\n#define mainImage(c, p) c = p.xyxy", "a.glsl:1: the shader has nothing to run"},
		{"\nvoid mainImage(out vec3 c, vec2 p) {}", "a.glsl:1: the shader has nothing to run: define void mainImage(out vec4"},
		{"\nvoid mainImage(out vec4 c, vec2 p);", "a.glsl:1: the shader has nothing to run"},
		{"\nvoid mainImage(vec4 c, vec2 p) {}", "a.glsl:2: define mainImage once, as void mainImage(out vec4"},
		{"void mainImage(out vec4 c, vec2 p) {}\nvoid mainImage(out vec4 c, vec2 p) {}", "a.glsl:2: define mainImage once"},
		{"void mainImage(out vec4 c, vec2 p) {\nc = p.xyxy;", "a.glsl:2: syntax error, unexpected end of file"},
		{"void mainImage(out vec4 c, vec2 p) {\ndiscard; }", "a.glsl:2: every pixel needs a result: return sceneColor(uv), or 1 for a map, in place of discard; in mainImage, set the colour and then return"},
		{"void mainImage(out vec4 c, vec2 p) { c = vec4(iTime); }" + plainEffect, "a.glsl:1: iTime is only for a file that has mainImage and no effect: write time"},
	} {
		_, err := Load(t.Context(), Options{File: write(t, "a.glsl", test.text)})
		if _, ok := errors.AsType[CompileError](err); !ok || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%q:\n got %T %v\nwant %s", test.text, err, err, test.want)
		}
	}
	if _, err := Load(t.Context(), Options{File: "b.glsl"}); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "b.glsl: the shader file does not exist") {
		t.Errorf("a missing file: %v", err)
	}
}

func TestFaultsInTheOptions(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.glsl", "#pragma slider(gain, 1, 0, 2)\n#pragma toggle(on, true)"+plainEffect)
	write(t, "bare.glsl", plainEffect)
	for want, options := range map[string]Options{
		`a.glsl has no control called "gian": choose from gain, on`: {File: "a.glsl", Set: []string{"gian=1"}},
		"declare one with #pragma slider(gain,":                     {File: "bare.glsl", Set: []string{"gain=1"}},
		`--set "gain" has no value`:                                 {File: "a.glsl", Set: []string{"gain"}},
		"--set gain: 3 is out of range":                             {File: "a.glsl", Set: []string{"gain=3"}},
		"--shader-denoise smooths a map":                            {File: "a.glsl", Denoise: true},
	} {
		_, err := Load(t.Context(), options)
		if _, ok := errors.AsType[render.SettingsError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %T %v, want %s", options, err, err, want)
		}
	}
}

func TestFaultsThatAreNotTheShaders(t *testing.T) {
	options := Options{File: write(t, t.TempDir()+"/a.glsl", plainEffect)}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, interrupted := Load(cancelled, options)
	t.Setenv("PATH", t.TempDir())
	_, noCompiler := Load(t.Context(), options)
	for want, err := range map[error]error{context.Canceled: interrupted, glsl.ErrNoCompiler: noCompiler} {
		if _, blamed := errors.AsType[CompileError](err); blamed || !errors.Is(err, want) {
			t.Errorf("got %T %v, want %v", err, err, want)
		}
	}
}

func TestWriteTemplateRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, ok := errors.AsType[render.SettingsError](WriteTemplate("bloom", "new.glsl")); !ok {
		t.Error("an unknown kind is not a SettingsError")
	}
	if _, err := os.Stat("new.glsl"); err == nil {
		t.Error("an unknown kind left a file")
	}
	err := WriteTemplate("ao", write(t, "mine.glsl", "my work"))
	if kept, _ := os.ReadFile("mine.glsl"); !errors.Is(err, fs.ErrExist) || string(kept) != "my work" {
		t.Errorf("writing over a file gave %v, and left %q", err, kept)
	}
}

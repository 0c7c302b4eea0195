package shaderfile

import (
	"fmt"
	"image"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func mainImage(body string) string {
	return "\nvoid mainImage(out vec4 color, in vec2 at) {\n" + body + "\n}\n"
}

func TestShadertoysChannelIsTheLitScene(t *testing.T) {
	r, request := newRenderer(t, "courtyard"), render.Request{Size: image.Pt(49, 31), Picture: true}
	r.Settings.Picture.View = scene.Given("color")
	plain, err := r.Render(request)
	must(t, err)
	want := string(plain.Picture.Pix)
	got := draw(t, r, loadText(t, "vec4 through(sampler2D s, vec2 uv) { return texture(s, uv); }"+mainImage(`
		vec2 uv = at / iResolution.xy;
		switch (int(at.x) % 4) {
		case 0: color = through(iChannel0, uv); break;
		case 1: color = texelFetch(iChannel0, ivec2(gl_FragCoord.xy), 0); break;
		case 2: color = textureLod(iChannel0, at / vec2(textureSize(iChannel0, 0)), 0.0); break;
		case 3: color = vec4(encodeSRGB(sceneColor(vec2(uv.x, 1.0 - uv.y)).rgb), 0.0);
		}`), Options{}), request).Picture
	for i, code := range got.Pix {
		if math.Abs(float64(code)-float64(want[i])) > 1 {
			t.Fatalf("channel %d of pixel %d,%d is %d, want %d", i%4, i/4%49, i/4/49, code, want[i])
		}
	}
}

func TestShadertoysRowsRunUpAndItsColoursAreCodes(t *testing.T) {
	e := loadText(t, mainImage(`
		float zero = iTime - 2.0;
		color = vec4(at.y / 8.0, 0.25 * dFdy(gl_FragCoord.y) + 0.125 * iTime * iResolution.z, float(iFrame) / 5.0, zero / (2.0 * zero));
		if (at.x > 1.0) color.rgb = vec3(color.a, 1.0 / zero, -3.0);`), Options{})
	r := newRenderer(t, "cube")
	r.Settings.Time = 2
	request := render.Request{Size: image.Pt(2, 8), Picture: true}
	draw(t, r, e, request)
	second, err := r.Render(request)
	must(t, err)
	for y := range 8 {
		for i, want := range []float64{(7.5 - float64(y)) / 8, 0.5, 0.2, 1, 0, 1, 0, 1} {
			if got := second.Picture.Pix[8*y+i]; math.Abs(float64(got)-255*want) > 1 {
				t.Errorf("byte %d of row %d is %d, want %.1f", i, y, got, 255*want)
			}
		}
	}
	if e.NonFinite() != "" || e.Hints() != nil {
		t.Errorf("it warns of %q and %q", e.NonFinite(), e.Hints())
	}
	for range settlingFrames {
		_, err := r.Render(request)
		must(t, err)
	}
	if !r.Animated() || !r.Unsettled() {
		t.Errorf("the window would stop: iTime animates it: %v, iFrame does: %v", r.Animated(), r.Unsettled())
	}
}

// Each of these must compile, and give 0.25.
func TestHabitsOfShadertoysAuthors(t *testing.T) {
	gives := func(expression string) string { return mainImage("color = vec4(" + expression + ");") }
	r := newRenderer(t, "cube")
	for _, text := range []string{
		"struct Camera { float near; };\nCamera camera = Camera(0.125);\nvec2 project(vec3 p) { return p.xy; }\nfloat time = 0.125, albedo;" +
			gives("camera.near + project(vec3(time)).x + albedo"),
		"#define time iTime\n#define resolution iResolution.xy\n#define effect 0.25" + gives("effect * resolution.x + time"),
		"#define LET(name) float name = 0.25;\nLET(resolution)" + gives("resolution"),
		"vec3 effect(float x) { return vec3(x); }" + gives("effect(0.25), 0"),
		"vec4 effect(vec2 uv) { return uv.xyxy; }" + gives("effect(0.25 * iResolution.xy)"),
		"float fma(float a, float b, float c) { return c; }\nfloat buffer = 0.25, shared = 1.0;" + gives("fma(shared, shared, buffer)"),
		"uniform vec3 iResolution;\nuniform vec4 iMouse;\nuniform samplerXX iChannel0..3;" + gives("0.25 * iResolution.z"),
		"const vec4 iMouse = vec4(0.25);" + gives("iMouse"),
		"#pragma slider(stillFrames, 0.25, 0, 1)" + gives("stillFrames"),
		"const int cascades = 4;" + gives("1.0 / float(cascades)"),
		"#define thisPixel 0.125\n#define SHADOW_BINDING 2." + gives("thisPixel * SHADOW_BINDING"),
		mainImage("float thisPixel = 0.25; color = vec4(thisPixel);"),
		gives("0.25 * float(HW_PERFORMANCE) + float(thisPixel.x)"),
		// Anti-aliasing wrappers rename the mainImage that follows them.
		"void inner(out vec4 c, vec2 p);" + mainImage("inner(color, at); color /= 4.;") + "#define mainImage inner" + gives("1"),
		"#define mainImage inner(out vec4 c, vec2 p); void mainImage(out vec4 c, vec2 p) { inner(c, p); c /= 4.; } void inner" + gives("1"),
		// WebGL starts each variable at zero.
		mainImage("for (float i, sum; i++ < 4.;) { vec2 a = at, b; b += 1. / 32.; for (int j; j++ < 2;) color += b.x + sum; }"),
		"struct S { float a, b; };\nfloat f(float x) { return x; }\nS s, t;" + mainImage("float list[2]; list[1] += .25; color += list[1] + t.b;"),
		// A file with both functions runs its effect.
		gives("1") + "vec4 effect(vec2 uv) { vec4 c; mainImage(c, uv); return 0.25 * c; }",
		"vec4 effect(vec2 uv) { return vec4(0.25); }" + gives("4.0 * effect(at)"),
	} {
		e := loadText(t, text, Options{As: asAO})
		if got := draw(t, r, e, render.Request{Size: image.Pt(1, 1), AO: true}).AO.Values[0]; got != 0.25 {
			t.Errorf("%q gives %g", text, got)
		}
	}
}

// Each file draws a ramp that is dark at the bottom, by way of a texture or a pass.
func TestOurAdviceForChannelsKeepsThePictureUpright(t *testing.T) {
	manual, err := os.ReadFile("../docs/shaders.md")
	must(t, err)
	buffer := regexp.MustCompile("#pragma pass\\(bufferA[^`]*").Find(manual)

	t.Chdir(t.TempDir())
	ramp := image.NewGray(image.Rect(0, 0, 1, 8))
	for y := range ramp.Pix {
		ramp.Pix[y] = uint8(255 * (7.5 - float64(y)) / 8)
	}
	writePNG(t, "file.png", ramp)
	reads := func(call string) string { return mainImage("vec2 uv = at / iResolution.xy; color = " + call + ";") }
	_, err = Load(t.Context(), Options{File: write(t, "a.glsl", reads("texture(iChannel1, uv)"))})
	advice := regexp.MustCompile(`(#pragma .*?\)).* (nameAt.*)`).FindStringSubmatch(fmt.Sprint(err))
	if advice == nil {
		t.Fatalf("no advice in %v", err)
	}
	r := newRenderer(t, "cube")
	for _, text := range []string{advice[1] + reads(advice[2]), string(buffer)} {
		e, err := Load(t.Context(), Options{File: write(t, "a.glsl", text)})
		must(t, err)
		picture := draw(t, r, e, render.Request{Size: image.Pt(2, 8), Picture: true}).Picture
		for y := 1; y < 7; y++ { // a half-size pass is clamped in the outer rows
			if got := picture.Pix[8*y+1]; math.Abs(float64(got)-float64(ramp.Pix[y])) > 2 {
				t.Errorf("%q: row %d is %d, want %d", text, y, got, ramp.Pix[y])
			}
		}
	}
}

func TestEachMissingInputOfShadertoyIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	inputs := strings.Fields("iMouse iDate iChannel1 iChannel2 iChannel3 iTimeDelta iFrameRate iChannelTime iChannelResolution")
	text := "const float iSampleRate = 1.0;" + mainImage(strings.Join(inputs, ";\n")+"; iMouse; iSampleRate;")
	_, err := Load(t.Context(), Options{File: write(t, "a.glsl", text)})
	if err == nil {
		t.Fatal("it compiled")
	}
	messages := strings.Split(err.Error(), "\n")
	if len(messages) != len(inputs) {
		t.Fatalf("got %q, want one for each of %v", messages, inputs)
	}
	for i, input := range inputs {
		if want := fmt.Sprintf("a.glsl:%d: depthlookup does not have Shadertoy's %s: ", 3+i, input); !strings.HasPrefix(messages[i], want) {
			t.Errorf("got %q, want %q", messages[i], want)
		}
	}
}

package shaderfile

import (
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

const examples = "../examples/shaders"

// A judge scores maps of the courtyard against ray tracing.
type judge struct {
	r            *render.Renderer
	tracer       render.ReferenceTracer
	answers      map[render.ReferenceKey]*render.Reference
	size         image.Point
	frames, rays int
}

func newJudge(t *testing.T) *judge {
	return &judge{r: newRenderer(t, "courtyard"), answers: map[render.ReferenceKey]*render.Reference{}, size: image.Pt(256, 144), frames: 1, rays: 32}
}

// score returns a map's error, as a share of that of a map which is 1 everywhere.
func (j *judge) score(t *testing.T, e *Shader) float64 {
	t.Helper()
	must(t, j.r.SetEffects(e.Effect()))
	return j.scoreMap(t, e.Role().Map())
}

func (j *judge) scoreMap(t *testing.T, name string) float64 {
	t.Helper()
	var got scene.Map
	for range j.frames {
		result, err := j.r.Render(render.Request{Size: j.size, Maps: name})
		must(t, err)
		got = result.Map(name)
	}
	key, err := j.r.ReferenceKey(name, j.rays)
	must(t, err)
	if j.answers[key] == nil {
		j.answers[key], err = j.tracer.Trace(t.Context(), key)
		must(t, err)
	}
	rms := func(m scene.Map) float64 {
		score, err := reference.Compare(m, j.answers[key].Want, j.answers[key].Depth)
		must(t, err)
		return score.RMS
	}
	open := got
	open.Values = slices.Repeat([]float32{1}, len(got.Values))
	return rms(got) / rms(open)
}

// change returns the share of pixels that a picture shader alters.
func (j *judge) change(t *testing.T, e *Shader) float64 {
	t.Helper()
	with := draw(t, j.r, e, render.Request{Size: small, Picture: true}).Picture
	must(t, j.r.SetEffects())
	j.r.Settings.Picture.View = scene.Given("color")
	without, err := j.r.Render(render.Request{Size: small, Picture: true})
	must(t, err)
	j.r.Settings.Picture.View.Given = false
	var changed float64
	for i := 0; i < len(with.Pix); i += 4 {
		changed += oneIf(math.Abs(float64(with.Pix[i+1])-float64(without.Picture.Pix[i+1])) > 8)
	}
	return changed / float64(small.X*small.Y)
}

func TestEveryExampleAndTemplate(t *testing.T) {
	// A map's error must stay under most. A picture must change between least and most of its pixels.
	expected := map[string]struct {
		Options
		least, most float64
	}{
		"fog.glsl":             {Options{}, 0.9, 1},
		"contours.glsl":        {Options{}, 0.05, 0.6},
		"hemisphere-ssao.glsl": {Options{Denoise: true}, 0, 0.7},
		"poisson-shadow.glsl":  {Options{}, 0, 0.35},
		"contact-shadows.glsl": {Options{}, 0, 0.35},
		"new-picture.glsl":     {Options{}, 0.05, 0.6},
		"new-ao.glsl":          {Options{}, 0, 0.9},
		"new-shadow.glsl":      {Options{}, 0, 0.35},
	}
	files, err := filepath.Glob(examples + "/*.glsl")
	must(t, err)
	for _, kind := range []string{"picture", "ao", "shadow"} {
		files = append(files, filepath.Join(t.TempDir(), "new-"+kind+".glsl"))
		must(t, WriteTemplate(kind, files[len(files)-1]))
	}
	if len(files) != len(expected) {
		t.Fatalf("found %v: give each one an expectation", files)
	}
	j := newJudge(t)
	for _, file := range files {
		want := expected[filepath.Base(file)]
		want.File = file
		e, err := Load(t.Context(), want.Options)
		must(t, err)
		measure := j.score
		if e.Role() == render.AsPicture {
			measure = j.change
		}
		if got := measure(t, e); got < want.least || got > want.most || e.NonFinite() != "" {
			t.Errorf("%s: measured %.3f, want %g to %g. %s", filepath.Base(file), got, want.least, want.most, e.NonFinite())
		}
		draw(t, j.r, e, render.Request{Size: image.Pt(1, 1)})
		if e.NonFinite() != "" {
			t.Errorf("%s is not finite at 1×1", filepath.Base(file))
		}
	}
}

func TestTheTutorialsStepsEachHelp(t *testing.T) {
	const before, after = "float choice = 0.5;", "float choice = pixelNoise(uv);"
	template, err := glsl.ReadFile("templates/ao.glsl")
	must(t, err)
	j, options := newJudge(t), Options{Denoise: true}
	edited := loadText(t, strings.Replace(template, before, after, 1), options)
	start, varied := j.score(t, loadText(t, template, options)), j.score(t, edited)
	must(t, edited.set("thickness=0.75"))
	if tuned := j.score(t, edited); varied > 0.95*start || tuned > 0.9*varied {
		t.Errorf("the error went from %.3f to %.3f with the edit, and to %.3f with the best thickness", start, varied, tuned)
	}
}

func TestFogFollowsItsFormula(t *testing.T) {
	text, err := glsl.ReadFile(examples + "/fog.glsl")
	must(t, err)
	fog, r := loadText(t, text, Options{Set: []string{"density=0"}}), newRenderer(t, "courtyard")
	request := render.Request{Size: small, Picture: true, Depth: true}
	thin := draw(t, r, fog, request)
	must(t, fog.Settings()[0].Set("0.05"))
	thick := draw(t, r, fog, request)
	linear := func(code uint8) float64 { return math.Pow((float64(code)/255+0.055)/1.055, 2.4) }
	for i, z := range thin.Depth.Values {
		want := 1 + (linear(thin.Picture.Pix[4*i])-1)*math.Exp(-0.05*float64(z))
		if got := linear(thick.Picture.Pix[4*i]); z > 0 && math.Abs(got-want) > 0.01 {
			t.Fatalf("pixel %d at z = %g has red %.3f, want %.3f", i, z, got, want)
		}
	}
}

package shaderfile

import (
	"image"
	"testing"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

func loadTemplate(t *testing.T, name string) *Shader {
	t.Helper()
	e, err := Load(t.Context(), Options{File: "templates/" + name + ".glsl"})
	must(t, err)
	return e
}

func TestEveryTemplateIsListedWithASummary(t *testing.T) {
	files, err := templates.ReadDir("templates")
	must(t, err)
	if len(files) != len(TemplateNames()) {
		t.Errorf("there are %d files, and the names are %v", len(files), TemplateNames())
	}
	for _, name := range TemplateNames() {
		if TemplateSummary(name) == "" {
			t.Errorf("%s has no summary", name)
		}
	}
}

func TestOcclusionTechniquesAgainstRayTracing(t *testing.T) {
	j := newJudge(t)
	j.size, j.rays = image.Pt(192, 108), 128
	for name, want := range map[string]struct {
		frames int
		most   float64
	}{"ssao-blur": {1, 0.85}, "hbao-half": {1, 0.75}, "temporal-ao": {16, 0.6}, "layered-ao": {16, 0.4}} {
		e := loadTemplate(t, name)
		j.frames = want.frames
		if got := j.score(t, e); !(got <= want.most) || e.NonFinite() != "" {
			t.Errorf("%s has %.3f of the error of no AO, want at most %g. %s", name, got, want.most, e.NonFinite())
		}
	}
}

func TestShadowTechniquesAgainstRayTracing(t *testing.T) {
	j := newJudge(t)
	j.size, j.r.Settings.Shadows.Size = image.Pt(160, 90), scene.Given(256)
	most := map[*Shader]float64{loadTemplate(t, "vsm"): 2, loadTemplate(t, "evsm"): 1.5, loadTemplate(t, "msm"): 1.5, loadTemplate(t, "pcss"): 1.5}
	for _, light := range []passes.LightType{passes.Sun, passes.SpotLight, passes.PointLight} {
		j.r.Settings.Effects.Light.Type = light
		must(t, j.r.SetEffects())
		pcf := j.scoreMap(t, effects.Shadow)
		for e, most := range most {
			if got := j.score(t, e) / pcf; !(got <= most) || e.NonFinite() != "" {
				t.Errorf("light %d: %s has %.2f times the error of pcf, want at most %g. %s", light, e.file, got, most, e.NonFinite())
			}
		}
	}
}

package shaderfile

import (
	"image"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

func valuesOf(e *Shader) (values []string) {
	for _, s := range e.Settings() {
		values = append(values, s.Name+"="+s.String())
	}
	return values
}

func TestControlsReachTheShader(t *testing.T) {
	// The names are ones that people reach for, as are those of the locals and functions.
	e := loadText(t, `
		#version 450
		#include <depth.glsl>
		#pragma optimize(on)
		#pragma slider(near, .25f, 0, 1e0);  // a comment, (with brackets)
		#pragma integer( samples , 3, -4, 8 ) /* another */
		#pragma toggle(bias, false)
		#pragma color(color, 0.1, 0.2, 0.3)
		const float radius = 1.0, density = 1.0, strength = 1.0, far = 1.0, depth = 1.0, PI = 3.14;
		float noise(vec2 p) { return 0.0; }
		float shadow(vec2 p) { return 0.0; }
		float ao(vec2 p) { return 0.0; }
		vec4 effect(vec2 uv) {
			float time = 0.0, resolution = 0.0, camera = 0.0;
			return vec4(float[](near, float(samples) / 8.0, float(bias), color.r, color.g, color.b)[int(uv.x * 6.0)]);
		}`, Options{As: asAO, Set: []string{"samples=6", "color=0.7,0.8,0.9"}})
	r := newRenderer(t, "cube")
	must(t, r.SetEffects(e.Effect()))
	expect := func(want ...float32) (result render.Result) {
		t.Helper()
		result, err := r.Render(render.Request{Size: image.Pt(6, 1), AO: true})
		must(t, err)
		if !slices.EqualFunc(result.AO.Values, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-3 }) {
			t.Errorf("the shader saw %v, want %v", result.AO.Values, want)
		}
		return result
	}
	first := expect(0.25, 0.75, 0, 0.7, 0.8, 0.9)
	must(t, e.Settings()[0].Set("0.5"))
	if second := expect(0.5, 0.75, 0, 0.7, 0.8, 0.9); second.Plan != first.Plan {
		t.Error("moving a slider rebuilt the graph")
	}
	must(t, e.Settings()[2].Set("true"))
	expect(0.5, 0.75, 1, 0.7, 0.8, 0.9)

	shown, err := setting.Declared(e.Effect().Settings)
	must(t, err)
	var kinds []setting.Kind
	for _, s := range shown {
		kinds = append(kinds, s.Kind)
	}
	if want := []setting.Kind{setting.Number, setting.Integer, setting.Toggle, setting.Color, setting.Choice, setting.Toggle}; !slices.Equal(kinds, want) {
		t.Fatalf("the overlay gets controls of kinds %v, want %v", kinds, want)
	}
	if shown[1].Slider != [2]float64{-4, 8} || shown[1].Label != "samples" {
		t.Errorf("the integer's control is %+v", shown[1])
	}
	must(t, shown[5].Set("true"))
	want := []string{
		"--shader=" + e.Files()[0], "--shader-as=ao", "--shader-denoise=true",
		"--set=near=0.5", "--set=samples=6", "--set=bias=true", "--set=color=0.7,0.8,0.9",
	}
	if got := e.Args(); !slices.Equal(got, want) {
		t.Errorf("Args gave %q, want %q", got, want)
	}
}

func TestAdopt(t *testing.T) {
	old := loadText(t, `
		#pragma slider(moved, 1, 0, 10)
		#pragma slider(untouched, 1, 0, 10)
		#pragma slider(pinned, 1, 0, 10)
		#pragma integer(narrowed, 1, 0, 10)
		#pragma slider(retyped, 1, 0, 10)
		#pragma color(tint, 1, 1, 1)
		#pragma toggle(removed, true)`+plainEffect,
		Options{As: asAO, Denoise: true, Set: []string{"pinned=1"}})
	for name, value := range map[string]string{"moved": "7", "narrowed": "9", "retyped": "0", "tint": "0,0.5,1", "removed": "false"} {
		must(t, controlNamed(old.own, name).setting.Set(value))
	}
	e := loadText(t, `
		#pragma toggle(added, true)
		#pragma color(tint, 0, 0, 0)
		#pragma toggle(retyped, true)
		#pragma integer(narrowed, 2, 0, 4)
		#pragma slider(pinned, 2, 0, 10)
		#pragma slider(untouched, 2, 0, 10)
		#pragma slider(moved, 2, 0, 10)`+plainEffect, Options{As: asAO})
	e.Adopt(nil)
	e.Adopt(old)
	want := []string{"added=true", "tint=0,0.5,1", "retyped=true", "narrowed=4", "pinned=1", "untouched=2", "moved=7"}
	if got := valuesOf(e); !slices.Equal(got, want) || !e.denoises() {
		t.Errorf("got %v and denoise %v, want %v and true", got, e.denoises(), want)
	}
}

func TestIncludesAreRelativeAndMayDeclareControls(t *testing.T) {
	dir := t.TempDir()
	files := []string{
		write(t, filepath.Join(dir, "main.glsl"), `#include "lib/a.glsl"`+"\nvec4 effect(vec2 uv) { return vec4(gain); }"),
		write(t, filepath.Join(dir, "lib", "a.glsl"), `#include "b.glsl"`),
		write(t, filepath.Join(dir, "lib", "b.glsl"), "#pragma slider(gain, 1, 0, 2)"),
	}
	e, err := Load(t.Context(), Options{File: files[0]})
	must(t, err)
	if !slices.Equal(e.Files(), files) || !slices.Equal(valuesOf(e), []string{"gain=1"}) {
		t.Errorf("got files %v and controls %v", e.Files(), valuesOf(e))
	}
}

//go:build unix

package viewer

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// trials returns values other than its own for a setting of any kind.
func trials(s *setting.Setting, views []string) []string {
	switch {
	case s.Name == "view":
		return views
	case s.Kind == setting.Toggle:
		return []string{"true", "false"}
	case s.Choices != nil:
		return s.Choices
	case s.Kind == setting.Text:
		return []string{"0"}
	}
	var accepted []string
	for _, value := range []string{"0.3", "2", "3,4,5", "0.2,0.5,0.7", "0.1,0.4", "0.05", "16", "0,0,1,1", "1024", "inf"} {
		if was := s.String(); len(accepted) < 2 && s.Set(value) == nil && s.Set(was) == nil {
			accepted = append(accepted, value)
		}
	}
	return accepted
}

func TestEverySettingChangesInARunningWindow(t *testing.T) {
	v := openViewer(t, "quads", smallOptions(t))
	settings, err := setting.Of(&v.Renderer.Settings)
	if err != nil {
		t.Fatal(err)
	}
	session, err := setting.Of(&v.Session)
	if err != nil {
		t.Fatal(err)
	}
	// What a device may lack, or this scene does, is refused instead.
	refusable := []string{"msaa", "depth-bounds", "depth-format", "shadow-format", "shadow-size", "camera"}
	for _, s := range slices.Concat(settings, session) {
		if testing.Short() && s.Group != "Running" {
			continue
		}
		// An effect's settings matter only while it is on.
		all := &v.Renderer.Settings
		all.Shadows.On, all.AO.On = s.Group == "Shadows", s.Group == "Ambient occlusion"
		all.DOF.On, all.Edges.On = s.Group == "Depth of field", s.Group == "Edges"
		was, values := s.String(), trials(s, v.Renderer.Result().Views)
		if len(values) == 0 {
			t.Errorf("--%s has no value to try", s.Name)
		}
		for _, value := range append(values, was) {
			if err := s.Set(value); err != nil {
				t.Fatalf("--%s=%s: %v", s.Name, value, err)
			}
			want := s.String()
			draw(t, v, 2)
			moves := s.Name == "time" && !v.Session.Paused
			if s.String() != want && !moves && (!slices.Contains(refusable, s.Name) || v.Problem == "") {
				t.Errorf("--%s=%s became %s: %s", s.Name, want, s, v.Problem)
			}
		}
	}
}

func TestARefusedSettingLeavesTheLastGoodOneAndSaysWhy(t *testing.T) {
	v := openViewer(t, "cube", smallOptions(t))
	s := &v.Renderer.Settings
	s.Depth.Format = gpu.D16
	draw(t, v, 1)
	s.Picture.View = scene.Given("stencil")
	draw(t, v, 3)
	if s.Picture.View.Given || v.Renderer.Result().DepthFormat != gpu.D16 {
		t.Errorf("the view is %v in %s, want the default in d16", s.Picture.View, v.Renderer.Result().DepthFormat)
	}
	if !strings.Contains(v.Problem, "--view stencil") || !strings.Contains(v.Problem, "--depth-format d16") {
		t.Errorf("the problem is %q, which does not name both sides", v.Problem)
	}
	s.Picture.Invert = true
	draw(t, v, 1)
	if v.Problem != "" {
		t.Errorf("after a change that works, the problem is still %q", v.Problem)
	}
}

func TestAViewOfATextureThatLeavesTheFrameGivesWay(t *testing.T) {
	options := smallOptions(t)
	options.Settings.DOF.On = true
	v := openViewer(t, "cube", options)
	s := &v.Renderer.Settings
	for texture, remove := range map[string]func(){"coc": func() { s.DOF.On = false }, "font": func() { v.Session.Overlay = "off" }} {
		s.Picture.View = scene.Given(texture)
		draw(t, v, 1)
		if v.Renderer.Result().View != texture {
			t.Fatalf("the view is %s, want %s: %s", v.Renderer.Result().View, texture, v.Problem)
		}
		remove()
		draw(t, v, 2)
		if s.Picture.View.Given || v.Problem != "" {
			t.Errorf("without %s the view is %v, and the problem is %q", texture, s.Picture.View, v.Problem)
		}
	}
}

func TestAnExtensionsRefusedSettingIsTakenBack(t *testing.T) {
	var settings struct{ Broken bool }
	options := smallOptions(t)
	options.Extensions = []render.Extension{{Settings: &settings, Declare: func(f *render.Frame) graph.Texture {
		if settings.Broken {
			f.Fail(errors.New("it broke"))
		}
		return graph.Texture{}
	}}}
	v := openViewer(t, "cube", options)
	settings.Broken = true
	draw(t, v, 2)
	if settings.Broken || v.Problem != "it broke" {
		t.Errorf("the toggle is %t, and the problem is %q", settings.Broken, v.Problem)
	}
}

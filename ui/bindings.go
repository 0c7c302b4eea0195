package ui

import (
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// imageGroup heads the controls that only a depth image has.
const imageGroup = "Depth image"

// A group is the controls under one heading.
type group struct {
	title    string
	open     bool
	own      bool // its settings are depthlookup's, whose flags have known meanings
	controls []control
}

// A control edits a setting. While an optional one is not given, it shows the value chosen for it.
type control struct {
	*setting.Setting
	chosen *setting.Setting
	// effect names the effect whose own struct holds the setting, if any.
	effect string
}

// bindings connect controls to the structs that they edit.
type bindings struct {
	state   *State
	targets []any
	chosen  render.Settings
	groups  []group
}

func (b *bindings) refresh(state *State, result *render.Result) {
	b.chosen = chosenSettings(state.Renderer.Settings, result)
	targets := []any{state.Renderer}
	for _, e := range state.Renderer.Effects() {
		targets = append(targets, e.Settings)
	}
	if b.state == state && slices.Equal(targets, b.targets) {
		return
	}
	b.state, b.targets, b.groups = state, targets, nil

	// The renderer has accepted all these structs, so their tags are sound.
	own, _ := setting.Of(&state.Renderer.Settings)
	chosen, _ := setting.Of(&b.chosen)
	for i, s := range own {
		b.add(group{title: s.Group, open: s.Group == "Picture", own: true}, control{s, chosen[i], ""})
	}
	image, _ := setting.Of(&state.Image)
	for _, s := range image {
		b.add(group{title: imageGroup, own: true}, control{s, s, ""})
	}
	session, _ := setting.Of(&state.Session)
	for _, s := range session {
		b.add(group{title: "Running", own: true}, control{s, s, ""})
	}
	builtIn := len(b.groups)
	for _, e := range state.Renderer.Effects() {
		if e.Settings != nil {
			declared, _ := setting.Declared(e.Settings)
			for _, s := range declared {
				b.add(group{title: e.Name, open: true}, control{s, s, e.Name})
			}
		}
	}
	// What the user added is what they came for, so it goes first.
	b.groups = slices.Concat(b.groups[builtIn:], b.groups[:builtIn])
}

func (b *bindings) add(g group, c control) {
	if c.Hidden {
		return
	}
	i := slices.IndexFunc(b.groups, func(other group) bool { return other.title == g.title && other.own == g.own })
	if i < 0 {
		i, b.groups = len(b.groups), append(b.groups, g)
	}
	b.groups[i].controls = append(b.groups[i].controls, c)
}

// automaticValues returns what the program uses for an optional number that is not given.
func (o *Overlay) automaticValues(c control) []float64 {
	for _, e := range o.state.Renderer.Effects() {
		if e.Automatic != nil {
			if values := e.Automatic(c.Name, &o.result.Shot, o.state.Adapter); values != nil {
				return values
			}
		}
	}
	return c.chosen.Floats()
}

// chosenSettings fills in what was left to the renderer itself.
func chosenSettings(s render.Settings, result *render.Result) render.Settings {
	shot := &result.Shot
	ortho := shot.Ortho
	if ortho == 0 { // what keeps the target's surroundings the same size
		_, focal := shot.Focal()
		ortho = float64(shot.Height) / focal * shot.Target.Sub(shot.Eye).Len()
	}
	s.Camera = scene.Framing{
		Eye: scene.Given(shot.Eye), Target: scene.Given(shot.Target), Up: scene.Given(shot.Up),
		FOV: scene.Given(shot.FOV), Ortho: scene.Given(ortho), Near: scene.Given(shot.Near), Far: scene.Given(shot.Far),
		Shift: scene.Given(shot.Shift), PixelAspect: scene.Given(shot.PixelAspect),
	}
	s.Light = scene.Given(shot.ToLight)
	s.AlphaCutoff = scene.Given(scene.DefaultAlphaCutoff)
	s.Picture.Background = scene.Given(mgl64.Vec3{1, 1, 1})
	if s.Picture.Invert {
		s.Picture.Background.Value = mgl64.Vec3{}
	}
	s.Depth.Bounds = scene.Given(mgl64.Vec2{0, 1})
	s.Picture.Range = scene.Given(mgl64.Vec2{0, 1})
	if scale := result.Scale; scale != nil && scale.Low < scale.High {
		s.Picture.Range.Value = mgl64.Vec2{scale.Low, scale.High}
	}
	return s
}

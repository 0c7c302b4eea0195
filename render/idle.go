package render

import (
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// Idle says why a setting plays no part in the prepared frame, and how to give it
// one. The reason is empty if it does play a part. hide says that its control is not
// worth showing.
//
// effect is the name of the effect whose own struct holds the setting, or empty for a field of [Settings].
func (r *Renderer) Idle(effect, flag string) (reason string, hide bool) {
	c := r.frame
	if c == nil || effect == "" && r.effectReads(flag) {
		return "", false
	}
	var idle setting.Idle
	nearby := c.list.own
	for i := range c.list.effects {
		e, settings := &c.list.effects[i], c.list.settingsOf[i]
		owns := effect == "" && e.Settings == nil || effect == e.Name
		if !owns || setting.Named(settings, flag) == nil {
			continue
		}
		nearby = slices.Concat(settings, nearby)
		if !c.running[i] {
			idle.Reason = hint(e)
		}
	}
	var unmet setting.Idle
	if s := setting.Named(nearby, flag); s != nil {
		unmet, _ = s.Unmet(nearby, c.facts.lookUp) // install and the tests have checked the names
	}
	if idle.Reason == "" {
		idle.Reason = unmet.Reason
	}
	return idle.Reason, unmet.Hide
}

func hint(e *effects.Effect) string {
	switch {
	case e.Hint != "":
		return e.Hint
	case len(e.Maps) > 0:
		return strings.ReplaceAll("the map NAME is not drawn: it needs --view NAME or --NAME-out", "NAME", e.Maps[0].Name)
	}
	return "nothing that is shown or written uses " + e.Name
}

// frameFacts are what a setting's needs tag can ask of a compiled frame.
type frameFacts struct {
	request  Request
	picture  PictureSettings
	samples  int
	scene    *scene.Scene
	view     string
	scale    *passes.Scale
	textures []graph.TextureInfo
	// scope is that of the frame's own textures among the plan's.
	scope string
	// lightIsRead says that a running effect reads the light.
	lightIsRead bool
	// divided says that a second version lies beyond the divider.
	divided bool
}

// lookUp is a [setting.Facts]. docs/go.md lists the names.
func (f *frameFacts) lookUp(name string) (idle setting.Idle, known bool) {
	const hide, show = true, false
	require := func(holds, hidden bool, reason string) (setting.Idle, bool) {
		if holds {
			return setting.Idle{}, true
		}
		return setting.Idle{Reason: reason, Hide: hidden}, true
	}
	if texture, ok := strings.CutPrefix(name, "texture:"); ok {
		return require(f.texture(texture) != nil, show, "nothing that is shown or written uses the texture "+texture)
	}
	mips, channels := 1, 1
	if t := f.texture(f.view); t != nil {
		mips, channels = t.Mips(), t.Format().Channels()
	}
	switch name {
	case "picture":
		return require(f.request.drawsPicture(), show, "the view is not drawn: render writes it with -o FILE.png")
	case "probe":
		return require(f.request.Probe.Given, show, "nothing is probed")
	case "lit":
		shown := f.request.drawsPicture() && (f.view == colorView || f.picture.Layout != "full")
		return require(shown || f.texture("lit") != nil, show, "the lit scene is not drawn: it needs --view color")
	case "light":
		unlit, _ := f.lookUp("lit")
		return require(unlit.Reason == "" || f.lightIsRead || f.texture("shadow-map") != nil, show, unlit.Reason)
	case "against":
		return require(f.divided, hide, "there is no second version: give one with --against")
	case "pane":
		return require(f.view != colorView, show, "the view is the lit scene itself: give another, such as --view depth")
	case "scale":
		return require(f.scale != nil, show, "the view "+f.view+" has no scale: give another, such as --view depth")
	case "mapping":
		return require(follows(f.scale, f.picture.Mapping), show, "the view "+f.view+" has a mapping of its own")
	case "background":
		return require(f.scale != nil && showsDepth(f.scale), show, "the view "+f.view+" is not a picture of depth: give --view depth")
	case "blending":
		return require(f.scene != nil && hasBlending(f.scene), hide, "the scene has no surface with a see-through texture or a BLEND material")
	case "sample":
		return require(f.picture.Sample < f.samples, show, "there is no such sample, so the last is shown: raise --msaa")
	case "mips":
		return require(mips > 1, hide, "the view has only one level")
	case "mip":
		return require(f.picture.Mip < mips, show, "the view has no such level, so its last is shown")
	case "channels":
		return require(channels > 1 && f.scale != nil, hide, "the view has no channels to choose from")
	case "channel":
		return require(f.picture.Channel < channels, show, "the view has no such channel")
	case "motion":
		return require(f.scene != nil && f.scene.Spin.Len() > 0, hide, "nothing here moves: a model file's animations are not played")
	case "points":
		return require(f.scene != nil && hasPoints(f.scene), hide, "the scene has no points")
	case "image":
		return require(f.scene != nil && f.scene.Image != nil, hide, "it is for a depth image")
	case "cameras":
		return require(f.scene != nil && len(f.scene.Cameras) > 0, hide, "the scene has no cameras of its own")
	}
	return setting.Idle{}, false
}

func (f *frameFacts) texture(name string) *graph.TextureInfo {
	if f.scope != "" {
		name = f.scope + "/" + name
	}
	if i := slices.IndexFunc(f.textures, func(t graph.TextureInfo) bool { return t.Name() == name }); i >= 0 {
		return &f.textures[i]
	}
	return nil
}

func follows(scale *passes.Scale, mapping string) bool {
	return scale != nil && (mapping == "raw") == (scale.Quantity == passes.QuantityStored) && scale.Warp == warps[mapping]
}

func hasPoints(s *scene.Scene) bool {
	_, points := s.Counts()
	return points > 0 || s.Image != nil // an image's lone pixels are drawn as points
}

package render

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/setting"
)

// An effectList is the effects of a renderer, with all that they declare.
type effectList struct {
	effects []effects.Effect
	maps    []effects.Map
	// own are the fields of [Settings], and others those of the effects that have their own struct.
	own, others []*setting.Setting
	// settingsOf has each effect's share of those.
	settingsOf [][]*setting.Setting
}

// SetEffects replaces the effects that run after the built-in ones and the extensions.
func (r *Renderer) SetEffects(added ...effects.Effect) error {
	return r.install(r.extensions, slices.Clone(added))
}

// Effects returns every effect, in the order that they run. Do not change the slice.
func (r *Renderer) Effects() []effects.Effect { return r.list.effects }

// Map returns the description of one of the effects' maps.
func (r *Renderer) Map(name string) (m effects.Map, ok bool) {
	if i := slices.IndexFunc(r.list.maps, func(m effects.Map) bool { return m.Name == name }); i >= 0 {
		return r.list.maps[i], true
	}
	return effects.Map{}, false
}

// Maps returns the built-in effects' maps, and then those of the added effects.
// To trace one, take it from [Renderer.Map], whose Truth reads the renderer's settings.
func Maps(added ...effects.Effect) []effects.Map {
	return mapsOf(new(Settings).builtin().Effects(), added)
}

func mapsOf(builtin, added []effects.Effect) (maps []effects.Map) {
	for _, e := range slices.Concat(builtin, added) {
		maps = append(maps, e.Maps...)
	}
	return maps
}

func (r *Renderer) install(extensions, added []effects.Effect) (err error) {
	builtin := r.Settings.builtin().Effects()
	list := effectList{effects: slices.Concat(builtin, extensions, added), maps: mapsOf(builtin, added), own: r.list.own}
	if list.own == nil {
		if list.own, err = setting.Of(&r.Settings); err != nil {
			return err
		}
	}
	for i := range list.effects {
		e := &list.effects[i]
		var settings []*setting.Setting
		if e.Settings == nil {
			settings = slices.DeleteFunc(slices.Clone(list.own), func(s *setting.Setting) bool { return s.Group != e.Name })
		} else if settings, err = setting.Declared(e.Settings); err != nil {
			return fmt.Errorf("effect %q: %w", e.Name, err)
		} else {
			list.others = append(list.others, settings...)
		}
		list.settingsOf = append(list.settingsOf, settings)
	}
	if err := list.check(len(added) > 0); err != nil {
		return err
	}
	r.list, r.extensions, r.added, r.stale = list, extensions, added, true
	r.ClearHistory()
	return nil
}

// check refuses a mistake in what an added effect declares.
func (l *effectList) check(hasAdded bool) error {
	if !hasAdded {
		return nil
	}
	taken, word := slices.Clone(sceneViews), regexp.MustCompile(`^[a-z][a-z0-9-]*$`)
	for _, m := range l.maps {
		if !word.MatchString(m.Name) || slices.Contains(taken, m.Name) {
			return fmt.Errorf("a map cannot be called %q: choose a word in lower case that no other map or view has", m.Name)
		}
		taken = append(taken, m.Name)
	}
	for _, s := range l.others {
		if _, err := s.Unmet(slices.Concat(l.others, l.own), new(frameFacts).lookUp); err != nil {
			return err
		}
	}
	return nil
}

// running reports, for each effect, whether the plan uses any texture that it
// declared. One that is on and declared none may only read, and counts too.
func (l *effectList) running(declared [][]graph.Texture, plan *graph.Plan) []bool {
	used := plan.Textures()
	isUsed := func(t graph.Texture) bool {
		return slices.ContainsFunc(used, func(u graph.TextureInfo) bool { return u.Name() == t.Name() })
	}
	running := make([]bool, len(l.effects))
	for i, textures := range declared {
		running[i] = slices.ContainsFunc(textures, isUsed) || textures == nil && l.effects[i].IsOn()
	}
	return running
}

// anyRunning reports whether an effect that runs in the prepared frame passes a test.
func (r *Renderer) anyRunning(test func(*effects.Effect) bool) bool {
	if r.frame == nil {
		return false
	}
	for i, running := range r.frame.running {
		if running && test(&r.frame.list.effects[i]) {
			return true
		}
	}
	return false
}

func (r *Renderer) effectReads(flag string) bool { return r.frame != nil && r.frame.reads(flag) }

// reads reports whether an effect that runs in the frame lists a flag in its Reads.
func (c *compiled) reads(flag string) bool {
	for i, running := range c.running {
		if running && slices.Contains(c.list.effects[i].Reads, flag) {
			return true
		}
	}
	return false
}

// warning returns that of the first effect that runs in the frame and has one.
func (c *compiled) warning() (warning string) {
	for i, running := range c.running {
		if e := &c.list.effects[i]; running && e.Warning != nil && warning == "" {
			warning = e.Warning()
		}
	}
	return warning
}

// UnsetModelUnits makes automatic again every setting that is in a model's units, as suits another model.
func (r *Renderer) UnsetModelUnits() {
	for _, s := range slices.Concat(r.list.own, r.list.others) {
		if s.InModelUnits {
			_ = s.Set(s.Unset) // that is always valid
		}
	}
}

// Animated reports whether the prepared frame depends on the time.
func (r *Renderer) Animated() bool {
	return r.scene.Spin.Len() > 0 || r.effectReads("time") || r.beside != nil && r.beside.Animated()
}

// Unsettled reports whether drawing the prepared frame again would improve it.
func (r *Renderer) Unsettled() bool {
	return r.anyRunning(func(e *effects.Effect) bool { return e.Unsettled != nil && e.Unsettled() }) ||
		r.beside != nil && r.beside.Unsettled()
}

package effects_test

import (
	"fmt"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// This effect runs the built-in AO a second time, with a radius of its own. Its map
// joins the built-in ones, and so gets --view wide-ao and --wide-ao-out.
func ExampleEffect() {
	settings := passes.DefaultAOSettings()
	settings.Radius = scene.Given(4.0)
	wide := effects.Effect{
		Name: "Wide AO",
		Maps: []effects.Map{{Name: "wide-ao", Help: "occlusion within 4 units", Kind: scene.FractionMap, Background: 1}},
		MakeMaps: func(f *effects.Frame) {
			f.Put("wide-ao", passes.AO(f.Scope("wide"), f.Depth, f.Map(effects.Normals), &settings))
		},
	}
	for _, m := range render.Maps(wide) {
		fmt.Print(m.Name, " ")
	}
	// Output: depth normals shadow ao edges wide-ao
}

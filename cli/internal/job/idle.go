package job

import (
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
)

// A Flag is one that the user set to other than its default.
type Flag struct{ Name, Group string }

// A need is what some flags depend on to have any effect.
type need struct {
	// of lists flags, and whole groups by their headings.
	of     []string
	met    bool
	remedy string
}

// warnOfIdleFlags names the flags that play no part in the prepared frame. They
// are not refused, so that one set of flags can serve a script's every output.
func (j *Job) warnOfIdleFlags(r *render.Renderer, request render.Request, own ...need) {
	warned := map[string]bool{}
	for _, n := range slices.Concat(own, j.pictureNeeds(r, request), j.effectNeeds(r, request)) {
		var idle []string
		for _, flag := range j.Flags {
			if !n.met && !warned[flag.Name] && (slices.Contains(n.of, flag.Name) || slices.Contains(n.of, flag.Group)) {
				idle, warned[flag.Name] = append(idle, "--"+flag.Name), true
			}
		}
		if idle != nil {
			j.warn("ignoring " + strings.Join(idle, ", ") + ": " + n.remedy)
		}
	}
}

func drawsPicture(request render.Request) bool { return request.Picture || request.WindowFormat != 0 }

func (j *Job) pictureNeeds(r *render.Renderer, request render.Request) []need {
	const noPicture = "the view is not drawn: render writes it with -o FILE.png"
	s, frame, drawn := &r.Settings, r.Result(), drawsPicture(request)
	mips, channels := 1, 1
	for _, t := range frame.Plan.Textures() {
		if t.Name() == frame.View {
			mips, channels = t.Mips(), t.Format().Channels()
		}
	}
	return []need{
		{[]string{"view"}, drawn || request.Probe.Given, noPicture},
		{[]string{"overlay"}, drawn || j.Session.Overlay == "off", noPicture},
		{[]string{"layout", "divider", "mapping", "range", "colormap", "invert", "sample", "mip", "channel"}, drawn, noPicture},
		{[]string{"layout", "divider", "sample"}, frame.View != "color", "the view is the lit scene itself: give another, such as --view depth"},
		{[]string{"mapping", "range", "colormap", "invert", "channel"}, frame.Scale != nil, "the view " + frame.View + " has no scale: give another, such as --view depth"},
		{[]string{"mapping"}, follows(frame.Scale, s.Picture.Mapping), "the view " + frame.View + " has a mapping of its own"},
		{[]string{"divider"}, s.Picture.Layout == "split", "add --layout split"},
		{[]string{"sample"}, s.Picture.Sample < s.Depth.Samples, "there is no such sample, so the last is shown: raise --msaa"},
		{[]string{"mip"}, s.Picture.Mip < mips, "the view has no such level, so its last is shown"},
		{[]string{"channel"}, s.Picture.Channel < channels, "the view has no such channel"},
		{[]string{"fov"}, !s.Camera.Ortho.Given || !s.Camera.Eye.Given, "--ortho has no angle of view"},
		{[]string{"trace"}, false, "only the window traces as it draws: use compare"},
	}
}

func follows(scale *passes.Scale, mapping string) bool {
	return scale != nil && map[string]bool{
		"raw": scale.Quantity == passes.QuantityStored, "log": scale.Warp == passes.WarpLog, "inverse": scale.Warp == passes.WarpInverse,
	}[mapping]
}

func (j *Job) effectNeeds(r *render.Renderer, request render.Request) []need {
	s, planned := &r.Settings, r.Result().Plan.Passes()
	runs := func(prefix string) bool {
		return slices.ContainsFunc(planned, func(p graph.PassInfo) bool { return strings.HasPrefix(p.Name, prefix) })
	}
	const noAO = "the built-in AO is not drawn: it needs --ao with --view color, or --view ao, or --ao-out"
	role := j.Shader.As
	return []need{
		{[]string{"Shadows"}, runs("shadow"), "shadows are not drawn: they need --shadows with --view color, or --view shadow, or --shadow-out"},
		{[]string{"shadow-sun-size"}, s.Shadows.Filter == passes.PCSS, "add --shadow-filter pcss"},
		{[]string{"shadow-tint"}, s.Shadows.On, "add --shadows"},
		{[]string{"ao-radius"}, runs("ao") || j.experiment != nil, noAO}, // a shader can read it
		{[]string{"ao", "ao-method", "ao-quality", "ao-thickness", "ao-half", "ao-denoise"}, runs("ao"), noAO},
		{[]string{"ao-quality", "ao-thickness"}, s.AO.Method == passes.GTAO, "it is for --ao-method gtao"},
		{[]string{"Depth of field"}, runs("coc"), "depth of field is not drawn: it needs --dof with --view color"},
		{[]string{"Edges"}, runs("edges"), "edges are not drawn: they need --edges with --view color, or --view edges"},
		{
			[]string{"Shader"}, drawsPicture(request) || role == render.AsAO && request.AO || role == render.AsShadow && request.Shadow,
			"nothing that is written uses the shader: add -o FILE.png or, to replace a map, --shader-as ao or shadow",
		},
	}
}

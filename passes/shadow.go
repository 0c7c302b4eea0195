package passes

import (
	"fmt"
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

// A ShadowFilter is a way to read the shadow map.
type ShadowFilter int32

// The filters.
const (
	HardShadows ShadowFilter = iota // one texel
	PCF                             // an even blur four texels wide
	PCSS                            // a penumbra that widens with distance from the blocker
)

// autoShadowSize gives about a texel for each pixel of a 1080p picture.
const autoShadowSize = 2048

// ShadowSettings control [ShadowMap] and [Shadow]. The biases are in texels, so
// that they scale with the model, the cascade and the map's size.
type ShadowSettings struct {
	On      bool         `flag:"shadows" label:"Shadows" help:"cast shadows from the light"`
	Filter  ShadowFilter `flag:"shadow-filter" needs:"texture:shadow" choices:"hard,pcf,pcss" help:"one texel, an even blur, or a penumbra that widens away from the blocker"`
	SunSize float64      `flag:"shadow-sun-size" needs:"--light-type=sun, --shadow-filter=pcss, texture:shadow" placeholder:"DEGREES" min:"0" max:"20" slider:"0,5" help:"the sun's angular diameter, for pcss and the traced reference; the real one's is 0.53"`

	Size     scene.Optional[int]     `flag:"shadow-size" placeholder:"TEXELS" min:"64" slider:"256,4096" log:"true" help:"the side of each cascade; auto is 2048, or what the device allows"`
	Format   gpu.Format              `flag:"shadow-format" choices:"auto,d16,d24s8,d32,d32s8" help:"how the shadow map is stored; auto chooses as for --depth-format"`
	Cascades int                     `flag:"shadow-cascades" needs:"--light-type=sun" min:"1" max:"4" help:"the most maps to divide the view among, from near to far"`
	Spacing  scene.Optional[float64] `flag:"shadow-split" label:"Split" needs:"--light-type=sun" min:"0" max:"1" help:"space the cascades evenly (0) or logarithmically (1), which favours what is near; auto is 0.5, but keeps the first cascades short in a deep view"`
	// Split is an older way to set Spacing. It counts only if Spacing is not given
	// and Split has been changed from its default of 0.5.
	Split float64 `flag:"-"`
	Tint  bool    `flag:"shadow-tint" needs:"texture:tinted" otherwise:"it needs --shadows with --view color" label:"Tint cascades" help:"colour the cascades red, green, blue and yellow, from near to far"`

	Bias       float64 `flag:"shadow-bias" needs:"texture:shadow" label:"Constant bias" placeholder:"TEXELS" min:"0" max:"100" slider:"0,8" help:"move each shaded point towards the light"`
	SlopeBias  float64 `flag:"shadow-slope-bias" placeholder:"TEXELS" min:"0" max:"100" slider:"0,8" help:"push each triangle away from the light by its change in depth over this many texels"`
	NormalBias float64 `flag:"shadow-normal-bias" needs:"texture:shadow" placeholder:"TEXELS" min:"0" max:"100" slider:"0,8" help:"move each shaded point out along its normal"`
}

// DefaultShadowSettings returns settings that suit any model.
func DefaultShadowSettings() ShadowSettings {
	return ShadowSettings{
		Filter: PCF, SunSize: 1, Cascades: 4, Split: usualSplit,
		// A blended comparison reads up to a texel away on both axes, so a plane needs
		// about two texels of bias in all. The slope bias has most, as it needs no normal.
		Bias: 1, SlopeBias: 1.5, NormalBias: 0.25,
	}
}

// split returns the spacing of the cascades, if the user has chosen one.
func (s *ShadowSettings) split() scene.Optional[float64] {
	if !s.Spacing.Given && s.Split != usualSplit {
		return scene.Given(min(max(s.Split, 0), 1))
	}
	return s.Spacing
}

// softness returns the tangent of the sun's radius, or 0 if the settings suggest that no filter will use it.
func (s *ShadowSettings) softness() float64 {
	if s.Filter != PCSS && s.SunSize == DefaultShadowSettings().SunSize {
		return 0
	}
	return math.Tan(mgl64.DegToRad(s.SunSize) / 2)
}

// Check refuses what the device cannot do for the sun.
func (s *ShadowSettings) Check(a *gpu.Adapter) error {
	_, _, err := s.storage(a, Sun)
	return err
}

// SizeOn returns the side of one of the sun's cascades on a device.
func (s *ShadowSettings) SizeOn(a *gpu.Adapter) int {
	return s.Size.Or(min(autoShadowSize, a.MaxSize/max(s.Cascades, 1)))
}

// SizeFor returns the side of each of a light's maps on a device, or what the device cannot do.
func (s *ShadowSettings) SizeFor(a *gpu.Adapter, light LightType) (int, error) {
	layout, _, err := s.storage(a, light)
	return layout.side, err
}

// storage returns the map's layout and format for a light.
func (s *ShadowSettings) storage(a *gpu.Adapter, light LightType) (layout tileLayout, format gpu.Format, err error) {
	if s.Cascades < 1 || s.Cascades > maxCascades {
		return layout, 0, fmt.Errorf("--shadow-cascades %d is out of range: give 1 to %d", s.Cascades, maxCascades)
	}
	layout.grid = [...]image.Point{Sun: {s.Cascades, 1}, SpotLight: {1, 1}, PointLight: {3, 2}}[light]
	largest := a.MaxSize / layout.grid.X
	layout.side = s.Size.Or(min(autoShadowSize, largest))
	if layout.side > largest {
		flag := [...]string{Sun: fmt.Sprint("--shadow-cascades ", s.Cascades), SpotLight: "--light-type spot", PointLight: "--light-type point"}[light]
		return layout, 0, fmt.Errorf("--shadow-size %d is too large: %s allows %d with %s", layout.side, a.Name, largest, flag)
	}
	format, err = a.DepthFormat(s.Format, false)
	if err != nil {
		return layout, 0, fmt.Errorf("--shadow-format %s: %w", s.Format, err)
	}
	return layout, format, nil
}

type shadowBlock struct {
	StoredError mgl32.Vec2
	NormalBias  float32
}

// Shadow is 1 where the light reaches and 0 where it does not. It takes the result of [Normals].
func Shadow(g *graph.Graph, depth Depth, normals graph.Texture, c *Cascades) graph.Texture {
	block := func() shadowBlock {
		return shadowBlock{StoredError: vec2(storedError(depth.Texture.Format())), NormalBias: float32(c.settings.NormalBias)}
	}
	return g.Fullscreen("shadow", shaders.Builtin("shadow.frag"), gpu.R16F,
		depth.Sample(), graph.Sample(normals), c.Sample(), graph.UniformFrom(block),
		graph.Constants(gpu.Constants{int32(c.settings.Filter), int32(c.camera.Light.Type)}))
}

// storedError bounds how far a stored depth is from the true one, as a fixed part
// and a share of the value. The first is the format's step, and the second allows
// for a few roundings in the float32 arithmetic that leads to it.
func storedError(format gpu.Format) (fixed, share float64) {
	if bits := format.DepthBits(); bits < 32 {
		fixed = math.Ldexp(1, -bits)
	}
	return fixed, 0x1p-22
}

// Tint colours each cascade's part of the picture, if the settings ask for it.
func (c *Cascades) Tint(g *graph.Graph, depth Depth, color graph.Texture) graph.Texture {
	if !c.settings.Tint {
		return color
	}
	return g.Fullscreen("tinted", shaders.Builtin("tint.frag"), gpu.RGBA16F, depth.Sample(), graph.Sample(color), c.Sample())
}

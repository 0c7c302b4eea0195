package render_test

import (
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var sceneSeeds = flag.Int("scenes", 40, "how many random scenes to hold to the ray tracer")

const (
	nearProps = "eye=3,3,6 target=0,0.5,0 "
	nearPoint = "light-type=point light-position=0.8,1.5,1.2"
	nearSpot  = "light-type=spot light-position=-2.25,4,2"
)

func show(t *testing.T, r *render.Renderer, s *scene.Scene, flags string) {
	t.Helper()
	mustSetScene(t, r, s)
	setFlags(t, r, flags)
}

// withFarBox has a second part, too large to be a stray.
func withFarBox() soup {
	return props().ground(10, 1, 0).box(mgl64.Vec3{-3, 0, 1e5}, mgl64.Vec3{6, 3, 8})
}

func TestShadowsNeedNoFlagInHardScenes(t *testing.T) {
	wide, hills := props().ground(6000, 1, 0), props().ground(6000, 12, 0.1)
	strayAtZero := props().box(mgl64.Vec3{-3, -0.2, -3}, mgl64.Vec3{6, 0.2, 6}).stray(surveyed.Mul(-1))
	r := newRenderer(t, shadowFloor())
	for _, c := range []struct {
		name, flags string
		soup        soup
		offset      mgl64.Vec3
	}{
		{name: "wide ground", soup: wide},
		{name: "stray", soup: props().ground(10, 1, 0).stray(mgl64.Vec3{5000, 0, 5000})},
		{name: "far box, point", soup: withFarBox(), flags: nearPoint},
		{name: "far box, spot", soup: withFarBox(), flags: nearSpot},
		{name: "far orthographic eye", soup: props().ground(2000, 1, 0), flags: "ortho=5 eye=300,300,600 target=0,0,0"},
		{name: "surveyed", soup: strayAtZero, offset: surveyed},
		{name: "surveyed, point", soup: strayAtZero, offset: surveyed, flags: nearPoint},
		{name: "vast surveyed ground", soup: props().ground(2e6, 1, 0), offset: surveyed, flags: nearPoint},
		{name: "automatic spot", soup: wide, flags: "light-type=spot"},
		{name: "automatic point", soup: withFarBox(), flags: "light-type=point"},
		{name: "distant point", soup: wide, flags: "light-type=point light-position=-450,800,400"},
		{name: "one 16-bit cascade", soup: wide, flags: "shadow-cascades=1 shadow-format=d16"},
		{name: "hills", soup: hills},
		{name: "hills, fitted to depth", soup: hills, flags: "shadow-fit=depth"},
		{name: "hills, distant point", soup: hills, flags: "eye=3,6,5 light-type=point light-position=-450,800,400"},
		{name: "divided surveyed ground", soup: props().ground(3e5, 30, 0).stray(surveyed.Mul(-1)), offset: surveyed},
		{name: "a mast, orthographic", soup: props().ground(6000, 12, 0.1).box(mgl64.Vec3{0, 0, -6}, mgl64.Vec3{0.3, 2000, 0.3}), flags: "ortho=5 eye=3000,1000,6000 target=0,0,0"},
		{name: "hills, orthographic", soup: hills, flags: "ortho=5 eye=300,100,600 target=0,0,0"},
		{name: "shadow of a far tower", soup: wide.box(mgl64.Vec3{-460, 800, 390}, mgl64.Vec3{9, 9, 9})},
		{name: "at the far box", soup: withFarBox().box(mgl64.Vec3{-6, -1, 99996}, mgl64.Vec3{20, 1, 20}), flags: "eye=12,9,99990 target=0,1,100004"},
	} {
		t.Run(c.name, func(t *testing.T) {
			show(t, r, c.soup.transformed(mgl64.Translate3D(c.offset.Elem())).load(t), nearProps+c.flags)
			for _, place := range []*mgl64.Vec3{&r.Settings.Camera.Eye.Value, &r.Settings.Camera.Target.Value, &r.Settings.Effects.Light.Position.Value} {
				*place = place.Add(c.offset)
			}
			got, result := tallyShadows(t, r, image.Pt(180, 120), c.soup.load(t), c.offset)
			if !got.holds() || got.all[0] < 100 || result.Warning != "" {
				t.Errorf("%+v, with the warning %q", got, result.Warning)
			}
		})
	}
}

// dice makes the choices for a random scene.
type dice struct{ *rand.Rand }

// between is as likely to fall in one decade as in another.
func (d dice) between(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

// upwards returns a unit vector whose elevation, in degrees, is in a range.
func (d dice) upwards(low, high float64) mgl64.Vec3 {
	v := mgl64.SphericalToCartesian(1, mgl64.DegToRad(90-low-(high-low)*d.Float64()), 2*math.Pi*d.Float64())
	return mgl64.Vec3{v[0], v[2], v[1]}
}

func (d dice) scenery() (s soup) {
	switch width := d.between(10, 1e5); d.IntN(6) {
	case 0:
		s = s.ground(width, 1, 0)
	case 1:
		s = s.ground(width, 2+d.IntN(20), 0)
	case 2:
		s = s.box(mgl64.Vec3{-width / 2, -width / 100, -width / 2}, mgl64.Vec3{width, width / 100, width})
	case 3:
		s = s.ground(max(width, 500), 12, 0.05)
	case 4:
		s = s.ground(d.between(40, 200), 40, 0.03)
	default:
		width = max(width, 1000)
		s = s.box(mgl64.Vec3{-width / 2, -width, -width / 2}, mgl64.Vec3{width, width, width})
	}
	for range d.IntN(3) {
		if at := d.upwards(-60, 30).Mul(d.between(300, 1e6)); d.IntN(2) == 0 {
			s = s.stray(at)
		} else {
			s = s.box(at, mgl64.Vec3{1, 1, 1}.Mul(d.between(1, 10)))
		}
	}
	return s
}

func (d dice) settings(toModel mgl64.Mat4, unit float64) render.Settings {
	place := func(p mgl64.Vec3) scene.Optional[mgl64.Vec3] {
		return scene.Given(mgl64.TransformCoordinate(p, toModel))
	}
	s, back, toLight := render.DefaultSettings(), d.upwards(15, 80), d.upwards(20, 70)
	distance, height := d.between(5, 12), 4+4*d.Float64()
	switch d.IntN(3) {
	case 0:
		distance, s.Camera.Ortho = d.between(10, 3000), scene.Given(height*unit)
	case 1:
		distance = d.between(10, 300)
		s.Camera.FOV = scene.Given(mgl64.RadToDeg(height / distance))
	}
	s.Camera.Eye, s.Camera.Target = place(back.Mul(distance)), place(mgl64.Vec3{0, 0.4, 0})
	s.Camera.Up = scene.Given(mgl64.TransformNormal(mgl64.Vec3{0, 1, 0}, toModel).Normalize())
	s.Light = scene.Given(mgl64.TransformNormal(toLight, toModel).Normalize())
	s.Depth.ReverseZ, s.Effects.Light.Type = d.IntN(2) == 0, passes.LightType(d.IntN(3))
	if s.Effects.Light.Type != passes.Sun && d.IntN(4) > 0 {
		s.Effects.Light.Position = place(toLight.Mul(d.between(4, 200)))
	}
	return s
}

func TestAutomaticValuesHoldInRandomScenes(t *testing.T) {
	r, warned, shadowed := newRenderer(t, shadowFloor()), 0, 0.0
	for seed := range *sceneSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d := dice{rand.New(rand.NewPCG(uint64(seed), 1))}
			unit, offset := d.between(1e-3, 1e3), mgl64.Vec3{}
			if d.IntN(2) == 0 {
				offset = randomDirection(d.Rand).Mul(unit * d.between(1e3, 1e7))
			}
			turn := [...]mgl64.Mat4{mgl64.Ident4(), mgl64.HomogRotate3DX(math.Pi / 2), mgl64.HomogRotate3D(0.3, randomDirection(d.Rand))}[d.IntN(3)]
			toTwin := mgl64.Scale3D(unit, unit, unit).Mul4(turn)
			toModel := mgl64.Translate3D(offset.Elem()).Mul4(toTwin)
			all := slices.Concat(props(), d.scenery())
			mustSetScene(t, r, all.transformed(toModel).load(t))
			r.Settings = d.settings(toModel, unit)

			got, result := tallyShadows(t, r, image.Pt(150, 100), all.transformed(toTwin).load(t), offset)
			shadowed += got.all[0]
			if result.Warning != "" {
				warned++
				t.Logf("%+v. %s", got, result.Warning)
			}
			// Only a lamp that was put far off can need more texels than there are.
			if excused := result.Warning != "" && r.Settings.Effects.Light.Position.Given; !got.holds() && !excused {
				t.Errorf("%+v, for light %+v and camera %+v. %s", got, result.Shot.Light, result.Shot.Camera, result.Warning)
			}
			if radius := r.Settings.AO.RadiusIn(result.Shot.Subject()) / unit; radius < 0.1 || radius > 2 {
				t.Errorf("the AO radius is %g, for props of size 1", radius)
			}
		})
	}
	if warned > *sceneSeeds/20 || shadowed < 200*float64(*sceneSeeds) {
		t.Errorf("%d scenes had a warning, and %g pixels were shadowed in all", warned, shadowed)
	}
}

func TestAOSuitsPropsOnAWideGround(t *testing.T) {
	wide := props().ground(6000, 1, 0).load(t)
	r, tracer := newRenderer(t, wide), newTracer(t, wide, 0)
	for method, share := range map[string]float64{"gtao": 0.65, "classic": 0.75, "slabs": 0.65} {
		show(t, r, wide, nearProps+"ao-directions=16 ao-method="+method)
		result := mustRender(t, r, render.Request{Size: image.Pt(150, 100), AO: true, Depth: true})
		want, err := tracer.AO(t.Context(), result.Shot.View, r.Settings.AO.RadiusIn(result.Shot.Subject()), 32)
		if err != nil {
			t.Fatal(err)
		}
		open := want
		open.Values = slices.Repeat([]float32{1}, len(want.Values))
		if got, none := mustCompare(t, result.AO, want, result.Depth).RMS, mustCompare(t, open, want, result.Depth).RMS; got > share*none || none < 0.02 || result.Warning != "" {
			t.Errorf("%s: the error is %.4f, and %.4f with no AO at all. %s", method, got, none, result.Warning)
		}
	}
}

func TestSlabsKeepToTheNearPartOfAFieldAndSaySo(t *testing.T) {
	field := soup{}.ground(6000, 1, 0)
	for i := range 40 {
		field = append(field, props().transformed(mgl64.Translate3D(float64(i%5*-20), 0, float64(i/5*-60)))...)
	}
	r := newRenderer(t, field.load(t))
	setFlags(t, r, nearProps+"ao-method=slabs ao-directions=8")
	result := mustRender(t, r, render.Request{Size: image.Pt(96, 64), AO: true})
	if darkest := slices.Min(result.AO.Values); darkest > 0.6 || !strings.Contains(result.Warning, "only the near part") {
		t.Errorf("the darkest pixel is %g, and the warning is %q", darkest, result.Warning)
	}
	r.Settings.AO.Radius = scene.Given(0.01)
	if warning := mustRender(t, r, render.Request{Size: image.Pt(96, 64), AO: true}).Warning; !strings.Contains(warning, "raise --ao-radius") {
		t.Errorf("with a tiny radius the warning is %q", warning)
	}
}

func TestADepthImageOfAWideGroundHasTheRadiusOfItsProps(t *testing.T) {
	r := newRenderer(t, props().ground(6000, 1, 0).load(t))
	setFlags(t, r, nearProps+"reverse-z=true")
	seen := mustRender(t, r, render.Request{Size: image.Pt(96, 640), Depth: true})
	picture := &scene.DepthImage{View: seen.Shot.View, Z: seen.Depth.Values, Range: mgl64.Vec2{1, float64(slices.Max(seen.Depth.Values))}}
	if radius := r.Settings.AO.RadiusIn(picture.Scene("").Extent().Subject()); radius < 0.1 || radius > 2 {
		t.Errorf("the AO radius is %g", radius)
	}
}

func TestAFarPartWithMoreVerticesCostsThingsAtZeroNoPrecision(t *testing.T) {
	all := props().ground(10, 1, 0)
	for i := range 8 {
		all = all.box(mgl64.Vec3{1e7 + float64(3*i), 0, 0}, mgl64.Vec3{2, 2, 2})
	}
	if origin := all.load(t).Origin; origin.Len() > 100 {
		t.Errorf("the origin is %v", origin)
	}
}

func TestAutomaticValuesAndShadowEdgesHoldStillOnAWideGround(t *testing.T) {
	const width, height, pixel = 96, 64, 1.0 / 16
	flat, hills := props().ground(6000, 1, 0).stray(mgl64.Vec3{5000, 0, 5000}).load(t), props().ground(6000, 12, 0.1).load(t)
	r := newRenderer(t, flat)
	for light, s := range map[string]*scene.Scene{
		"sun": flat, "spot": flat, "point": flat, "sun shadow-cascades=2": hills, "point light-position=-45,80,40": hills,
	} {
		mustSetScene(t, r, s)
		var first render.Result
		for _, by := range []int{0, 3, 17} {
			x := float64(by) * pixel
			// Texels larger than pixels make any slide of the grid plain.
			setFlags(t, r, fmt.Sprintf("light-type=%s shadow-size=64 ortho=%g eye=%g,30,60 target=%[3]g,0,0", light, height*pixel, x))
			moved := mustRender(t, r, render.Request{Size: image.Pt(width, height), Shadow: true})
			if by == 0 {
				first = moved
			}
			changed := 0
			for i := range (width - by) * height {
				x, y := i%(width-by), i/(width-by)
				if math.Abs(float64(moved.Shadow.At(x, y, 0)-first.Shadow.At(x+by, y, 0))) > 0.02 && x > 2 && x < width-by-3 {
					changed++
				}
			}
			if changed > 0 || moved.Shot.Light != first.Shot.Light || moved.Shot.Subject() != first.Shot.Subject() {
				t.Errorf("%s: a move of %d pixels changed %d, and made the light %+v", light, by, changed, moved.Shot.Light)
			}
		}
	}
}

// cascadesSeen returns how many of the sun's cascades are drawn, and how many pixels each is the strongest tint of.
func cascadesSeen(t *testing.T, r *render.Renderer) (drawn int, pixels [4]int) {
	t.Helper()
	var cascades *passes.Cascades
	mustSetEffects(t, r, effects.Effect{Name: "Spy", MakeMaps: func(f *effects.Frame) { cascades = f.Cascades }})
	r.Settings.Shadows.On, r.Settings.Shadows.Size = true, scene.Given(64)
	plain := mustPicture(t, r, image.Pt(160, 90))
	r.Settings.Shadows.Tint = true
	tinted := mustPicture(t, r, plain.Rect.Size())
	for i := 0; i < len(plain.Pix); i += 4 {
		kept := func(channel int) bool { return int(tinted.Pix[i+channel])*10 > int(plain.Pix[i+channel])*9 }
		if tint := slices.Index([][3]bool{{true, false, false}, {false, true, false}, {false, false, true}, {true, true, false}}, [3]bool{kept(0), kept(1), kept(2)}); tint >= 0 {
			pixels[tint]++
		}
	}
	return cascades.InUse().Dx() / 64, pixels
}

func TestNoCascadeIsWasted(t *testing.T) {
	r, courtyard, hills := newRenderer(t, shadowFloor()), builtin(t, "courtyard"), props().ground(6000, 12, 0.1).load(t)
	for flags, s := range map[string]*scene.Scene{
		"fov=45":                                         courtyard,
		"shadow-split=1":                                 courtyard,
		"eye=2,3,6 target=2,0,4":                         courtyard,
		"eye=0,60,0.1 target=0,0,0 fov=5":                courtyard,
		"eye=90,140,200 target=0,0,0 ortho=4":            courtyard,
		nearProps:                                        hills,
		"eye=300,100,600 target=0,0,0 ortho=5":           hills,
		"eye=0,2,30 target=0,1,0 far=inf reverse-z=true": hills,
	} {
		show(t, r, s, flags)
		if drawn, pixels := cascadesSeen(t, r); slices.Contains(pixels[:drawn], 0) {
			t.Errorf("%s: the %d cascades cover %v pixels", flags, drawn, pixels)
		}
	}
	show(t, r, shadowFloor(), "eye=0,9,0.01 target=0,0,0 ortho=5")
	if drawn, _ := cascadesSeen(t, r); drawn != 1 {
		t.Errorf("a floor that is all at one distance has %d cascades", drawn)
	}
}

func TestAGivenSplitKeepsItsMeaning(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	firstCascade := func(flags string, split float64) int {
		show(t, r, shadowFloor(), "eye=0,0.3,19 target=0,0,17 "+flags)
		r.Settings.Shadows.Split = split
		_, pixels := cascadesSeen(t, r)
		return pixels[0]
	}
	even, half, logarithmic := firstCascade("shadow-split=0", 0.5), firstCascade("shadow-split=0.5", 0.5), firstCascade("shadow-split=1", 0.5)
	if auto := firstCascade("", 0.5); even <= half || half <= auto || half <= logarithmic {
		t.Errorf("the first cascade has %d pixels at 0, %d at 0.5, %d at 1 and %d at auto", even, half, logarithmic, auto)
	}
	if fromGo := firstCascade("", 1); fromGo != logarithmic {
		t.Errorf("with the field Split at 1 it has %d pixels, and with the flag %d", fromGo, logarithmic)
	}
}

func TestACoarseShadowMapNamesTheFlag(t *testing.T) {
	r, courtyard, hills := newRenderer(t, shadowFloor()), builtin(t, "courtyard"), props().ground(6000, 12, 0.1).load(t)
	mountain := append(props().ground(6000, 1, 0), mgl64.Vec3{-3000, 0, -2000}, mgl64.Vec3{0, 0, -2500}, mgl64.Vec3{-1000, 600, -2000}).load(t)
	for _, c := range []struct {
		scene        *scene.Scene
		flags, names string
	}{
		{courtyard, "", ""},
		{courtyard, "light-type=spot", ""},
		{courtyard, "light-type=point", ""},
		{courtyard, "shadow-size=128", "--shadow-size"},
		{courtyard, "shadow-size=128 shadow-fit=depth", "--shadow-size"},
		{mountain, nearProps + "light-type=point light-position=-45,80,40", "--light-position"},
		{hills, nearProps + "light-type=spot", ""},
		{hills, "eye=300,30,6 target=330,0,0 light-type=spot", "give --light-position"},
		{hills, nearProps + "shadow-cascades=1", "--shadow-cascades"},
		{hills, nearProps + "shadow-split=0.2", "--shadow-split"},
		{hills, nearProps + "shadow-format=d16", "--shadow-format"},
		{hills, nearProps + "light-type=point light-position=-450,800,400", "--light-position"},
	} {
		show(t, r, c.scene, c.flags)
		if got := mustRender(t, r, render.Request{Size: image.Pt(160, 90), Shadow: true}).Warning; !strings.Contains(got, c.names) || (got == "") != (c.names == "") {
			t.Errorf("%s: the warning is %q, want it to name %q", c.flags, got, c.names)
		}
		if got := mustRender(t, r, render.Request{Size: image.Pt(160, 90), Depth: true}).Warning; got != "" {
			t.Errorf("%s: a frame with no shadows has the warning %q", c.flags, got)
		}
	}
}

func TestSunsDepthStaysInRangeWithAndWithoutTheDevicesClamp(t *testing.T) {
	device := gputest.Open(t)
	wide := props().ground(6000, 1, 0).load(t)
	for _, device.Adapter().DepthClamp = range []bool{true, false} {
		r := mustNew(t, device, wide)
		for _, fit := range []string{"view", "depth"} {
			show(t, r, wide, nearProps+"shadow-size=1024 shadow-fit="+fit)
			if got, _ := tallyShadows(t, r, image.Pt(150, 100), wide, mgl64.Vec3{}); !got.holds() || got.all[0] < 100 {
				t.Errorf("clamp %t, fitted to %s: %+v", device.Adapter().DepthClamp, fit, got)
			}
		}
		// Under a low sun the ground runs out of the map's range at both ends, and the bias pushes it further.
		setFlags(t, r, nearProps+"shadow-size=64 shadow-cascades=1 shadow-slope-bias=4 light=1,0.02,0.3")
		texels := readTexture(t, r, func(f *render.Frame) graph.Texture { return f.Cascades.Map.Texture })
		expectWithin(t, "the map", texels, 0, 1)
		clamped := 0
		for i := range 64 * 64 {
			if texels.Format.Value(texels.Data, i, 0) == 0 {
				clamped++
			}
		}
		if clamped < 64 {
			t.Errorf("clamp %t: %d texels hold what lies before the map's near plane", device.Adapter().DepthClamp, clamped)
		}
	}
}

func TestPlaceholdersCostAScanNoPrecision(t *testing.T) {
	const side = 20
	r := newRenderer(t, shadowFloor())
	for placeholder, count := range map[string]int{"0 0 0": side * side / 7, "-9999 -9999 -9999": 9 * side * side} {
		text := fmt.Sprintf("ply\nformat ascii 1.0\nelement vertex %d\nproperty double x\nproperty double y\nproperty double z\nend_header\n", side*side+count)
		for i := range side * side { // a plane that recedes by 0.01 with each column
			text += fmt.Sprintln(surveyed[0]+float64(i%side)/10-1, surveyed[1]+float64(i/side)/10-1, surveyed[2]-float64(i%side)/100)
		}
		show(t, r, loadText(t, "scan.ply", text+strings.Repeat(placeholder+"\n", count)), "eye=500000,300,5400005 target=500000,300,5400000 reverse-z=true")
		result := mustRender(t, r, render.Request{Size: image.Pt(128, 128), Depth: true, Shadow: true})
		slices.Sort(result.Depth.Values)
		depths := slices.DeleteFunc(result.Depth.Values, func(z float32) bool { return z == 0 || z > 1000 })
		depths = slices.CompactFunc(depths, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 })
		if len(depths) != side || math.Abs(float64(depths[1])-5.01) > 1e-4 || result.Shot.Subject().Radius() > 2 || result.Warning != "" {
			t.Errorf("with %d points at %s, the depths are %v and the subject is %v. %s", count, placeholder, depths, result.Shot.Subject(), result.Warning)
		}
	}
}

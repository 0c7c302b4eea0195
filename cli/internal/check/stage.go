package check

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// size has odd sides, which fill no whole number of a device's tiles or of a half-size pass's cells.
var size = image.Pt(161, 121)

// A stage is a few boxes. Their faces are several pixels wide, so that most pixels
// are clear of every edge and have one right answer.
type stage struct {
	// note ends the name of a check, if the stage is what the check is about.
	note   string
	origin mgl64.Vec3
	boxes  []box
}

// A box is turned about its upright axis.
type box struct {
	center, sides mgl32.Vec3
	degrees       float32
}

var (
	yard         = stage{boxes: propsOn(6)}
	wideYard     = stage{note: "on a wide ground", boxes: propsOn(6000)}
	surveyedYard = stage{note: "far from the origin", boxes: propsOn(6), origin: mgl64.Vec3{500_000, 300, 5_400_000}}
	// In a corner the camera sees every surface that occludes, so AO from the depth buffer can be right.
	corner = stage{boxes: []box{
		{mgl32.Vec3{0, 1, -2.5}, mgl32.Vec3{6, 2, 1}, 0},
		{mgl32.Vec3{-2.5, 1, 0.5}, mgl32.Vec3{1, 2, 5}, 0},
		{mgl32.Vec3{0, -0.25, 0}, mgl32.Vec3{6, 0.5, 6}, 0},
	}}
)

// propsOn puts the ground last, so that only the depth test keeps it behind the rest.
func propsOn(groundSide float32) []box {
	return []box{
		{mgl32.Vec3{-0.5, 0.8, -2.1}, mgl32.Vec3{3.4, 1.6, 1.1}, -10},
		{mgl32.Vec3{-2.1, 0.5, 0.4}, mgl32.Vec3{0.9, 1, 2}, 0},
		{mgl32.Vec3{-0.1, 0.5, 1.1}, mgl32.Vec3{1, 1, 1}, -15},
		{mgl32.Vec3{1.3, 0.8, -0.3}, mgl32.Vec3{0.8, 1.6, 0.8}, -20},
		{mgl32.Vec3{0, -0.25, 0}, mgl32.Vec3{groundSide, 0.5, groundSide}, 0},
	}
}

// renderer returns one that draws the stage with the given flags.
func (s stage) renderer(device *gpu.Device, flags string) (*render.Renderer, error) {
	boxes, err := s.scene()
	if err != nil {
		return nil, err
	}
	r, err := render.New(device, boxes)
	if err != nil {
		return nil, err
	}
	r.Settings.Light = scene.Given(mgl64.Vec3{-0.6, 0.7, 0.4})
	r.Settings.Effects.Light.Position = scene.Given(s.origin.Add(mgl64.Vec3{-2.4, 3.2, 2}))
	r.Settings.AO.Radius = scene.Given(1.0)
	if err := setFlags(&r.Settings, flags); err != nil {
		r.Release()
		return nil, err
	}
	return r, nil
}

func (s stage) scene() (*scene.Scene, error) {
	cube, err := scene.Builtin("cube")
	if err != nil {
		return nil, err
	}
	// It is black under any light, so that a pixel's colour says how much of it is covered.
	mesh := &scene.Mesh{Positions: cube.Instances[0].Mesh.Positions, Material: &scene.Material{Color: mgl32.Vec4{0, 0, 0, 1}}}
	result := &scene.Scene{Origin: s.origin}
	result.Framing.Eye, result.Framing.Target = scene.Given(s.origin.Add(mgl64.Vec3{3, 4.5, 6})), scene.Given(s.origin)
	for _, b := range s.boxes {
		turn := mgl32.HomogRotate3DY(mgl32.DegToRad(b.degrees))
		place := mgl32.Translate3D(b.center.Elem()).Mul4(turn).Mul4(mgl32.Scale3D(b.sides.Elem()))
		result.Instances = append(result.Instances, scene.Instance{Mesh: mesh, Transform: place})
	}
	return result, nil
}

// setFlags applies flags of the forms --NAME=VALUE and --SWITCH.
func setFlags(to *render.Settings, flags string) error {
	settings, err := setting.Of(to)
	if err != nil {
		return err
	}
	for flag := range strings.FieldsSeq(flags) {
		name, value, hasValue := strings.Cut(strings.TrimPrefix(flag, "--"), "=")
		if !hasValue {
			value = "true"
		}
		i := slices.IndexFunc(settings, func(s *setting.Setting) bool { return s.Name == name })
		if i < 0 {
			return fmt.Errorf("no flag is called --%s", name)
		}
		if err := settings[i].Set(value); err != nil {
			return fmt.Errorf("--%s: %w", name, err)
		}
	}
	return nil
}

package job

import (
	"context"
	"fmt"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A mixUp is a common way to write a pose in the wrong convention.
type mixUp struct {
	// undo returns the camera-to-world matrix that was meant.
	undo   func(mgl64.Mat4) mgl64.Mat4
	advice string
}

func flipAxes(m mgl64.Mat4) mgl64.Mat4 { return m.Mul4(mgl64.Scale3D(1, -1, -1)) }

var (
	openCVAxes = mixUp{flipAxes,
		"the model is in view with OpenCV's axes (y down, z forward), so negate the second and third columns of each matrix"}
	worldToCamera = mixUp{mgl64.Mat4.Inv,
		"the model is in view with the inverse of each matrix, so invert them if they go from world to camera"}
	openCVExtrinsics = mixUp{func(m mgl64.Mat4) mgl64.Mat4 { return flipAxes(m.Inv()) },
		"the model is in view with the inverse of each matrix in OpenCV's axes, so invert them and then negate their second and third columns"}
)

// warnOfEmptyViews names the poses that showed nothing, with the likely cause.
func (d *drawer) warnOfEmptyViews(ctx context.Context, empty []pose) error {
	if len(empty) == 0 {
		return nil
	}
	where, advice := "", "check where the camera looks, and its near and far planes"
	if empty[0].source != nil {
		numbers := make([]int, len(empty))
		for i, p := range empty {
			numbers[i] = p.source.Number
		}
		where = fmt.Sprintf(" in %s of %s", plain.Numbered("frame", numbers), d.Cameras.File)
	}
	if positionsFromFile := empty[0].source != nil && !d.Settings.Camera.Eye.Given && empty[0].framing.Eye.Given; positionsFromFile {
		likely, err := d.likelyMixUps(ctx, empty)
		if err != nil {
			return err
		}
		if len(likely) > 0 {
			advice = strings.Join(likely, "; also, ")
		}
	}
	d.warn("nothing was found in view" + where + ": " + advice)
	return nil
}

// likelyMixUps tries each mix-up on some of the poses. It returns the advice for
// those that bring the model into the most views, if that is over half of them.
func (d *drawer) likelyMixUps(ctx context.Context, empty []pose) (advice []string, err error) {
	const mostTrials = 6
	trials := min(len(empty), mostTrials)
	var shown [3]int
	mixUps := [...]mixUp{openCVAxes, worldToCamera, openCVExtrinsics}
	for i, m := range mixUps {
		for trial := range trials {
			p := empty[trial*len(empty)/trials]
			result, err := d.render(ctx, m.corrected(p), render.Request{Size: p.size, Depth: true})
			if err != nil {
				return nil, err
			}
			if !result.NothingInView() {
				shown[i]++
			}
		}
	}
	most := max(shown[0], shown[1], shown[2], trials/2+1)
	for i, m := range mixUps {
		// The last is both of the others at once, so it is offered only if neither is enough.
		if shown[i] == most && (i < len(mixUps)-1 || advice == nil) {
			advice = append(advice, m.advice)
		}
	}
	return advice, nil
}

// corrected returns a pose's camera with the mix-up undone.
func (m mixUp) corrected(p pose) scene.Framing {
	toWorld := m.undo(p.pinhole().ViewMatrix(mgl64.Vec3{}).Inv())
	f, eye := p.framing, toWorld.Col(3).Vec3()
	f.Eye, f.Target, f.Up = scene.Given(eye), scene.Given(eye.Sub(toWorld.Col(2).Vec3())), scene.Given(toWorld.Col(1).Vec3())
	return f
}

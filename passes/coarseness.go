package passes

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// Bias and filtering move a shadow's edge by about a texel. That spoils a picture once
// a texel shows in it, and is more than these shares of its height or of the focus's radius.
const (
	visibleTexel    = 0.5 // pixels
	coarseInPicture = 1.0 / 200
	coarseOnFocus   = 1.0 / 64
)

// coarseTexel returns the z that stands for the focus, and the side of a texel that is too coarse there.
func (s *splitter) coarseTexel() (z, side float64, known bool) {
	focus := s.focus()
	near, far := max(focus.Near, s.seen.Near), min(focus.Far, s.seen.Far)
	if s.seen == (scene.Span{}) || near > far {
		return 0, 0, false
	}
	z = math.Cbrt(near * near * far) // perspective gives most of the pixels to what is near
	height := viewHeight(s.camera, z)
	return z, max(visibleTexel*height/float64(s.camera.Height), min(coarseInPicture*height, coarseOnFocus*s.casters[0].Box.Radius())), true
}

func middleOfView(camera *Shot, z float64) mgl64.Vec3 {
	return camera.Point(float64(camera.Width)/2, float64(camera.Height)/2, z)
}

// Warning says that the map of the last frame is too coarse for what is in view, and names
// the flags that would mend it. It is empty if all is well, or if the shot has no Extent.
func (c *Cascades) Warning() string {
	const (
		texels = "the shadow map is too coarse for what is in view, so small shadows are blurred or lost: "
		depths = "the shadow map's depths are too coarse for what is in view, so shadows come loose or are lost: "
	)
	camera, view, sun := c.camera, &c.view, c.camera.Light.Type == Sun
	z, limit, known := view.coarseTexel()
	if !known {
		return ""
	}
	if c.settings.Size.Given { // whoever chose the size needs no telling while a texel is under a pixel
		limit = max(limit, viewHeight(camera, z)/float64(camera.Height))
	}
	switch rounding := c.depthRounding() * (c.Map.Shot.Far - c.Map.Shot.Near); {
	case rounding > limit && c.Map.Texture.Format().DepthBits() < 24:
		return depths + "use --shadow-format d32"
	case rounding > limit:
		return depths + "bring --far in, to leave out what is distant"
	case !(c.texelAt(z) > limit):
		return ""
	case !sun:
		return texels + "raise --shadow-size, or bring --light-position closer"
	case view.split.Given && camera.Ortho == 0 && view.split.Value < 1 && len(c.wanted) > 1:
		return texels + "raise --shadow-size, or raise --shadow-split or leave it out"
	case len(c.wanted) < maxCascades:
		return texels + "raise --shadow-size or --shadow-cascades"
	case !c.fitsDepth():
		return texels + "raise --shadow-size, or use --shadow-fit depth"
	}
	return texels + "raise --shadow-size"
}

// texelAt returns the side of a texel, in model units, in the middle of the picture at z.
func (c *Cascades) texelAt(z float64) float64 {
	camera, cascades := c.camera, c.fitted.cascades[:c.fitted.count]
	if camera.Light.Type != Sun {
		focal, _ := cascades[0].Focal()
		return middleOfView(camera, z).Sub(cascades[0].Eye).Len() / focal
	}
	i := slices.IndexFunc(cascades, func(c cascade) bool { return z <= c.end })
	if i < 0 {
		i = len(cascades) - 1
	}
	width := cascades[i].Ortho
	if c.fitsDepth() { // only the device knows its crop, but that is hardly narrower than the picture
		width = min(width, 2*viewHeight(camera, z))
	}
	return width / float64(c.layout.side)
}

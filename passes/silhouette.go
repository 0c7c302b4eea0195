package passes

import (
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// bandRows is the height of a silhouette's bands, and of the tiles that lavapipe shades.
const bandRows = 64

// A silhouette is the outline of the scene's bounding box in the picture. No pixel
// outside it can be drawn, so a pass that reads depth may skip those.
type silhouette struct {
	size image.Point
	// corners are in pixels. Bit i of a corner's index says which end of axis i it is at.
	corners [8]mgl64.Vec2
	// margin is how many pixels beyond the outline a point's square may reach.
	margin float64
	// unbounded says that the box reaches behind the camera, and so may cover any pixel.
	unbounded bool
}

func silhouetteOf(box scene.Box, shot *Shot) silhouette {
	s := silhouette{size: image.Pt(shot.Width, shot.Height), margin: shot.PointSize/2 + 1, unbounded: box.Empty()}
	toClip := shot.ToClip().Mul4(shot.Scene.Pose(shot.Time))
	// The device works in float32, and may put a vertex this far from its true place.
	slack := 1e-6 * (box.Min.Len() + box.Max.Len() + shot.Eye.Sub(shot.Scene.Origin).Len())
	for i, corner := range cornersOf(box.Grown(slack)) {
		clip := toClip.Mul4x1(corner.Vec4(1))
		s.unbounded = s.unbounded || !(clip[3] > 0)
		s.corners[i] = mgl64.Vec2{(clip[0]/clip[3] + 1) / 2 * float64(s.size.X), (clip[1]/clip[3] + 1) / 2 * float64(s.size.Y)}
	}
	return s
}

// bands appends rectangles, one below another, that cover the silhouette.
func (s *silhouette) bands(to []image.Rectangle) []image.Rectangle {
	if s.unbounded {
		return append(to, image.Rectangle{Max: s.size})
	}
	for top := 0; top < s.size.Y; top += bandRows {
		if band := s.between(top, min(top+bandRows, s.size.Y)); !band.Empty() {
			to = append(to, band)
		}
	}
	return to
}

// between returns the rectangle around the part of the silhouette from row top up to row bottom.
func (s *silhouette) between(top, bottom int) image.Rectangle {
	rows := image.Rect(0, top, s.size.X, bottom)
	if s.unbounded {
		return rows
	}
	// The outline is made of the box's edges, so its extremes are at the ends of
	// those edges, once each is cut to the rows.
	low, high := mgl64.Vec2{math.Inf(1), math.Inf(1)}, mgl64.Vec2{math.Inf(-1), math.Inf(-1)}
	first, last := float64(top)-s.margin, float64(bottom)+s.margin
	for i, from := range s.corners {
		for axis := range 3 {
			to := s.corners[i^1<<axis]
			if max(from[1], to[1]) < first || min(from[1], to[1]) > last {
				continue
			}
			end := mgl64.Vec2{from[0], mgl64.Clamp(from[1], first, last)}
			if end[1] != from[1] {
				end[0] += (to[0] - from[0]) * (end[1] - from[1]) / (to[1] - from[1])
			}
			low, high = mgl64.Vec2{min(low[0], end[0]), min(low[1], end[1])}, mgl64.Vec2{max(high[0], end[0]), max(high[1], end[1])}
		}
	}
	pixel := func(at float64, size int) int { return int(mgl64.Clamp(at, 0, float64(size))) }
	return image.Rectangle{
		Min: image.Pt(pixel(low[0]-s.margin, s.size.X), pixel(low[1]-s.margin, s.size.Y)),
		Max: image.Pt(pixel(high[0]+s.margin+1, s.size.X), pixel(high[1]+s.margin+1, s.size.Y)),
	}.Intersect(rows)
}

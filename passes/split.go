package passes

import (
	"math"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// fadeShare is how much of its range a cascade shares with the next, to hide the seam.
	fadeShare = 0.15
	// usualSplit is half way from even to logarithmic: Zhang and others' practical split.
	usualSplit = 0.5
	// deepestFirstSlice is how many times farther than the nearest surface an automatic split
	// lets the first cascade end. The end is rounded down to a power of two, so that it stays put.
	deepestFirstSlice = 6
)

// A slice is the range of the camera's z that one of the sun's cascades serves.
type slice struct {
	// The next cascade takes over between fadeFrom and end.
	from, fadeFrom, end float64
	// inFocus is false for a slice that only takes up what lies before or beyond the focus.
	inFocus bool
	// leastWidth keeps a slice that trimming has made short from cramping a penumbra.
	leastWidth float64
}

// A splitter divides the camera's view among the sun's cascades. It works from spheres around
// the casters, which look the same whichever way the camera faces. What is really in view only
// takes whole slices away, so a small move of the camera seldom resizes a cascade.
type splitter struct {
	camera  *Shot
	casters []caster
	// seen is the span of the geometry in view, or zero if that is not known.
	seen  scene.Span
	split scene.Optional[float64]
	// softness is the radius of a penumbra for each unit of distance from its blocker.
	softness float64
}

// appendSlices appends from one to count slices, nearest first.
func (s *splitter) appendSlices(slices []slice, count int) []slice {
	all := s.rangeOf(s.casters[0].shadow)
	for _, c := range s.casters[1:] {
		all = joinSpans(all, s.rangeOf(c.shadow))
	}
	leastWidth := min(s.penumbraWidth(), s.end(all, 1, count)-all.Near)
	all = s.trimmed(all, count)

	// A long stretch before or beyond the focus gets just one cascade.
	focus, beyond := s.focus(), slice{}
	focus = scene.Span{Near: max(focus.Near, all.Near), Far: min(focus.Far, all.Far)}
	length := focus.Far - focus.Near
	if s.split.Given || !(length > 0) || !s.sees(focus.Near, focus.Far) {
		length = math.Inf(1)
	}
	if count > 1 && all.Far-focus.Far > length && s.sees(focus.Far, all.Far) {
		beyond, all.Far, count = slice{from: focus.Far, fadeFrom: all.Far, end: all.Far}, focus.Far, count-1
	}
	if count > 1 && focus.Near-all.Near > length && s.sees(all.Near, focus.Near) {
		slices, all.Near, count = append(slices, slice{from: all.Near, fadeFrom: focus.Near, end: focus.Near}), focus.Near, count-1
	}

	all = s.trimmed(all, count)
	from, previousEnd := all.Near, all.Near
	for i := 1; i <= count; i++ {
		end := s.end(all, i, count)
		fadeFrom := end - fadeShare*(end-previousEnd)
		if s.sees(from, end) || i == count && len(slices) == 0 {
			slices = append(slices, slice{from, fadeFrom, end, true, leastWidth})
		}
		from, previousEnd = fadeFrom, end
	}
	if beyond != (slice{}) {
		last := &slices[len(slices)-1]
		last.fadeFrom = last.end // mixing in so coarse a cascade would only blur this one
		slices = append(slices, beyond)
	}
	return slices
}

// focus returns the range of the first caster, and of the groups that follow on from it.
func (s *splitter) focus() scene.Span {
	focus := s.rangeOf(s.casters[0].near)
	for last := (scene.Span{}); focus != last; {
		last = focus
		for _, c := range s.casters[1:] {
			span := s.rangeOf(c.near)
			if gap := max(span.Near-focus.Far, focus.Near-span.Far); !c.Ground && gap <= 2*(focus.Far-focus.Near) {
				focus = joinSpans(focus, span)
			}
		}
	}
	return focus
}

// end returns the z at which the i-th of count slices of a span ends, counting from 1.
func (s *splitter) end(span scene.Span, i, count int) float64 {
	share := float64(i) / float64(count)
	end := span.Near + (span.Far-span.Near)*share
	if s.camera.Ortho > 0 {
		return end
	}
	end += s.split.Or(usualSplit) * (span.Near*math.Pow(span.Far/span.Near, share) - end)
	if s.split.Given || s.seen.Near == 0 || i == count {
		return end
	}
	// In a deep view, the even half of the usual split would leave no texels for what is near.
	// But a pillar that passes the lens must not take them from what the camera is aimed at.
	aim := min(s.camera.Eye.Sub(s.camera.Target).Len(), s.camera.Subject().Radius()/2)
	first := math.Exp2(math.Floor(math.Log2(max(deepestFirstSlice*max(s.seen.Near, span.Near), aim))))
	return min(end, first*math.Pow(span.Far/first, float64(i-1)/float64(count-1)))
}

// trimmed cuts slices off both ends of a span, for as long as they hold nothing that is in view.
func (s *splitter) trimmed(span scene.Span, count int) scene.Span {
	count = max(count, 2)
	// A slice that is much shorter than it is wide gains nothing by being shorter still.
	for s.sees(span.Near, span.Far) && span.Far-span.Near > viewHeight(s.camera, span.Near)/2 {
		firstEnd, lastStart := s.end(span, 1, count), s.end(span, count-1, count)
		switch {
		case !s.sees(span.Near, firstEnd):
			span.Near = firstEnd
		case !s.sees(lastStart, span.Far):
			span.Far = lastStart
		default:
			return span
		}
	}
	return span
}

// penumbraWidth returns the width of a cascade whose border has room for the focus's widest penumbra.
func (s *splitter) penumbraWidth() float64 {
	return s.softness * depthAlong(s.casters[0].near, s.camera.ToLight) * sunBorders
}

// sees reports whether there may be geometry in view between two z.
func (s *splitter) sees(from, to float64) bool {
	return s.seen == (scene.Span{}) || from <= s.seen.Far && to >= s.seen.Near
}

// rangeOf returns the z between which the camera can see the sphere around a box.
// In perspective it holds for every direction that the camera could face.
func (s *splitter) rangeOf(box scene.Box) scene.Span {
	camera := s.camera
	_, _, back := camera.Axes()
	toEye, radius := camera.Eye.Sub(box.Center()), box.Radius()
	first, last := toEye.Dot(back)-radius, toEye.Dot(back)+radius
	cutShort := camera.Far < last-0.1*radius // a far plane that is fitted to the scene turns with the camera
	if camera.Ortho == 0 {
		longestRay := 0.0
		for corner := range 4 {
			longestRay = max(longestRay, camera.Distance(float64(corner%2*camera.Width), float64(corner/2*camera.Height), 1))
		}
		first, last = (toEye.Len()-radius)/longestRay, toEye.Len()+radius
	}
	if cutShort {
		last = camera.Far
	}
	first = max(first, camera.Near)
	if first >= last {
		return scene.Span{Near: camera.Near, Far: camera.Near + radius} // nothing is in view, so any range will do
	}
	return scene.Span{Near: first, Far: last}
}

func joinSpans(a, b scene.Span) scene.Span {
	return scene.Span{Near: min(a.Near, b.Near), Far: max(a.Far, b.Far)}
}

// viewHeight returns how tall the picture is at z, in model units.
func viewHeight(camera *Shot, z float64) float64 {
	return camera.ViewPoint(0, 0, z)[1] - camera.ViewPoint(0, float64(camera.Height), z)[1]
}

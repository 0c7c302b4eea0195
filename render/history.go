package render

import (
	"bytes"
	"image"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/passes"
)

// A history keeps the counts of an [effects.History], and what its frames were drawn with.
type history struct {
	effects.History
	size     image.Point
	settings Settings
	values   []byte
	// mayBeUseless says that something was set since the last frame, and useless that the frames so far must go.
	mayBeUseless, useless bool
}

// ClearHistory makes the next frame the first, for effects that build on earlier ones.
func (r *Renderer) ClearHistory() {
	r.history.useless = true
	if r.beside != nil {
		r.beside.ClearHistory()
	}
}

// begin brings the counts up to date for a frame. values are those of the added effects' settings.
func (h *history) begin(settings *Settings, values []byte, shot *passes.Shot) {
	if h.mayBeUseless {
		size, lasting := image.Pt(shot.Width, shot.Height), withoutViewpoint(*settings)
		h.useless = h.useless || size != h.size || lasting != h.settings || !bytes.Equal(values, h.values)
		h.size, h.settings, h.values, h.mayBeUseless = size, lasting, append(h.values[:0], values...), false
	}
	switch last := &h.Last; {
	case h.useless:
		h.History, h.useless = effects.History{Clears: h.Clears + 1, Last: *shot}, false
	case shot.View != last.View || shot.ToLight != last.ToLight || shot.Light != last.Light || shot.Time != last.Time && shot.Scene.Spin.Len() > 0:
		h.StillFrames = 0
	}
}

func (h *history) end(shot *passes.Shot) {
	h.Frames++
	h.StillFrames++
	h.Last = *shot
}

// withoutViewpoint zeroes the settings that history outlasts: what is shown, and where the camera and the light are.
func withoutViewpoint(s Settings) Settings {
	var none Settings
	s.Picture, s.Camera, s.FileCamera, s.Zoom, s.Time = none.Picture, none.Camera, "", none.Zoom, 0
	s.Light, s.Effects.Light.Position = none.Light, none.Effects.Light.Position
	return s
}

package ui

import (
	"cmp"
	"strings"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// mostLines keeps a long list of compiler errors from covering the picture.
const mostLines = 8

// messages shows errors and news above the picture, where no closed section can hide them.
func (o *Overlay) messages() {
	notice := o.result.Notice
	if o.result.View == "color" {
		notice = ""
	}
	notice = cmp.Or(notice, o.result.PrecisionWarning(), o.lensWarning(), o.result.Warning)
	hint := o.result.MappingHint()
	if cmp.Or(o.state.Problem, o.state.Note, o.state.Busy, notice, hint) == "" {
		return
	}
	left, right := o.freeSpan()
	window("messages", xy((left+right)/2, float32(o.state.Size.Y)-72*o.scale), xy(0.5, 1), passiveWindow, func() {
		imgui.PushTextWrapPosV(max(right-left-4*margin*o.scale, 160*o.scale))
		show := func(color imgui.Vec4, text string) {
			if text == "" {
				return
			}
			lines := strings.Split(text, "\n")
			for _, line := range lines[:min(len(lines), mostLines)] {
				colored(color, plain.Text(line))
			}
		}
		show(problemColor, o.state.Problem)
		show(accentColor, notice)
		show(dimColor, hint)
		show(textColor, o.state.Busy)
		show(textColor, o.state.Note)
		imgui.PopTextWrapPos()
	})
}

// freeSpan returns the columns that neither the panel nor an inset covers.
func (o *Overlay) freeSpan() (left, right float32) {
	right = float32(o.state.Size.X)
	if o.state.Renderer.Settings.Picture.Layout == "inset" {
		right *= 0.75
	}
	if o.state.Session.Overlay == "full" {
		left = min((panelWidth+margin)*o.scale, right/2)
	}
	return left, right
}

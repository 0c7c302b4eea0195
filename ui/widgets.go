package ui

import (
	"fmt"
	"image"
	"sort"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
)

const (
	fixedWindow = imgui.WindowFlagsNoTitleBar | imgui.WindowFlagsNoResize | imgui.WindowFlagsNoMove |
		imgui.WindowFlagsAlwaysAutoResize | imgui.WindowFlagsNoFocusOnAppearing
	// passiveWindow lets the pointer through to the scene.
	passiveWindow = fixedWindow | imgui.WindowFlagsNoInputs | imgui.WindowFlagsNoScrollbar
	// onTop is ImGui's flag for tooltips, which the binding does not name.
	onTop imgui.WindowFlags = 1 << 25
)

func vec(p image.Point) imgui.Vec2 { return imgui.Vec2{X: float32(p.X), Y: float32(p.Y)} }
func xy(x, y float32) imgui.Vec2   { return imgui.Vec2{X: x, Y: y} }

func pack(c imgui.Vec4) imgui.PackedColor { return imgui.PackedColorFromVec4(c) }
func packRGB(c mgl32.Vec3) imgui.PackedColor {
	return pack(imgui.Vec4{X: c[0], Y: c[1], Z: c[2], W: 1})
}

// window lays out a window whose pivot, from 0,0 at its top left to 1,1, lies at a position.
func window(id string, at, pivot imgui.Vec2, flags imgui.WindowFlags, content func()) {
	imgui.SetNextWindowPosV(at, imgui.ConditionAlways, pivot)
	if imgui.BeginV(id, nil, flags) {
		content()
	}
	imgui.End()
}

// asLabel makes a user's text safe where ImGui would hide all from "##" on.
func asLabel(text string) string { return strings.ReplaceAll(plain.Text(text), "#", "#\u00a0") }

func colored(color imgui.Vec4, text string) {
	imgui.PushStyleColor(imgui.StyleColorText, color)
	imgui.Text(text)
	imgui.PopStyleColor()
}

// wrapped shows text that may be wider than the window.
func wrapped(color imgui.Vec4, text string) {
	imgui.PushTextWrapPos()
	colored(color, text)
	imgui.PopTextWrapPos()
}

// tooltip explains the last item while the pointer rests on it.
func (o *Overlay) tooltip(text string) {
	if text == "" || !imgui.IsItemHoveredV(imgui.HoveredFlagsAllowWhenDisabled) || imgui.IsItemActive() {
		return
	}
	imgui.BeginTooltip()
	imgui.PushTextWrapPosV(340 * o.scale)
	imgui.Text(text)
	imgui.PopTextWrapPos()
	imgui.EndTooltip()
}

// label starts a row, and leaves the cursor in the second column.
func (o *Overlay) label(color imgui.Vec4, text string, column float32) {
	start := imgui.CursorPosX()
	colored(color, text)
	imgui.SameLine()
	imgui.SetCursorPos(xy(max(imgui.CursorPosX(), start+column*o.scale), imgui.CursorPosY()))
}

// figure shows a named value.
func (o *Overlay) figure(name, format string, args ...any) {
	o.label(dimColor, name, 62)
	imgui.Text(fmt.Sprintf(format, args...))
}

// section shows a heading that opens and closes, and reports whether it is open.
func section(title string, openAtFirst bool) bool {
	var flags imgui.TreeNodeFlags
	if openAtFirst {
		flags = imgui.TreeNodeFlagsDefaultOpen
	}
	return imgui.CollapsingHeaderV(title, flags)
}

// canvas reserves a strip of the window to draw in, and returns its corners.
func (o *Overlay) canvas(id string, width, height float32) (from, to imgui.Vec2) {
	from = imgui.CursorScreenPos()
	size := xy(max(width, 1), height*o.scale)
	imgui.InvisibleButton(id, size)
	return from, from.Plus(size)
}

// fill draws a rectangle with square corners, which imgui-go's own default does not.
func fill(draw imgui.DrawList, from, to imgui.Vec2, color imgui.PackedColor) {
	draw.AddRectFilledV(from, to, color, 0, 0)
}

func textWidth(text string) float32 { return imgui.CalcTextSize(text, false, 0).X }

// shortened fits text to a width by putting an ellipsis for its middle, since the
// names of a set of files often differ only at one end.
func shortened(text string, width float32) string {
	if textWidth(text) <= width {
		return text
	}
	letters := []rune(text)
	keeping := func(n int) string { return string(letters[:(n+1)/2]) + "…" + string(letters[len(letters)-n/2:]) }
	return keeping(sort.Search(len(letters)-1, func(n int) bool { return textWidth(keeping(n+1)) > width }))
}

// comboRoom is the width left for text in a combo box that fills the rest of the row.
func comboRoom() float32 {
	arrow := imgui.FrameHeight()
	return imgui.ContentRegionAvail().X - 1 - arrow - imgui.CurrentStyle().FramePadding().X
}

func mebibytes(bytes int) string { return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20)) }

// digitsToTell returns enough significant digits to tell the ends of a range apart.
func digitsToTell(low, high float64) int {
	digits := 3
	for digits < 9 && fmt.Sprintf("%.*g", digits-1, low) == fmt.Sprintf("%.*g", digits-1, low+(high-low)/4) {
		digits++
	}
	return digits
}

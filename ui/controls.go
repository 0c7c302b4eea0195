package ui

import (
	"math"
	"slices"
	"strconv"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
)

// controls lays out a row for each of a group's settings that is worth showing just now.
func (o *Overlay) controls(g *group) {
	for _, c := range g.controls {
		idle, hide := o.state.Renderer.Idle(c.effect, c.Name)
		if hide {
			continue
		}
		imgui.PushID(c.Name)
		help, unsupported := plain.Text(c.Help), ""
		if g.own {
			help = "--" + c.Name + ": " + help
		} else if help == "" {
			help = plain.Text(c.Name + ": " + c.Type())
		}
		if !c.Given() && c.Kind != setting.Choice {
			unsupported = o.unsupported(c.Setting, c.chosen.String())
		}
		if idle != "" {
			help += "\nIt plays no part just now: " + plain.Text(idle)
		}
		disableIf(unsupported != "", func() {
			imgui.BeginGroup()
			o.control(c, g.own, idle != "")
			imgui.EndGroup()
		})
		o.tooltip(help + "\n" + unsupported)
		imgui.PopID()
		if g.own && c.Name == "far" {
			o.infiniteFar()
		}
		if g.own && c.Name == "up" {
			o.upAxis(c)
		}
	}
}

// disableIf lays out content, greyed out if it is disabled.
func disableIf(disabled bool, content func()) {
	if !disabled {
		content()
		return
	}
	imgui.PushItemFlag(imgui.ItemFlagsDisabled, true)
	imgui.PushStyleVarFloat(imgui.StyleVarAlpha, 0.45)
	content()
	imgui.PopStyleVar()
	imgui.PopItemFlag()
}

func (o *Overlay) control(c control, own, idle bool) {
	imgui.AlignTextToFramePadding()
	color := textColor
	if idle && c.Kind != setting.Toggle { // a toggle is often what would switch the effect on
		color = dimColor
	}
	o.label(color, plain.Text(c.Label), labelWidth)
	choices := c.Choices
	if own && choices == nil {
		choices = o.choicesFor(c.Name)
	}
	switch {
	case c.Kind == setting.Toggle && !c.Optional:
		if on := c.String() == "true"; imgui.Checkbox("##toggle", &on) {
			o.refuse(c, c.Set(strconv.FormatBool(on)))
		}
	case c.Kind == setting.Toggle:
		o.combo(c, []string{"true", "false"}, own)
	case choices != nil:
		o.combo(c, choices, own)
	case c.Kind == setting.Text:
		imgui.SetNextItemWidth(-1)
		if text := c.String(); imgui.InputTextV("##text", &text, imgui.InputTextFlagsEnterReturnsTrue, nil) {
			o.refuse(c, c.Set(text))
		}
	default:
		o.numbers(c)
	}
}

// refuse shows why a setting kept its value.
func (o *Overlay) refuse(c control, err error) {
	if err != nil {
		o.state.Problem = c.Label + ": " + err.Error()
	}
}

func (o *Overlay) combo(c control, choices []string, own bool) {
	current, flag := c.String(), ""
	if own {
		flag = c.Name
	}
	imgui.SetNextItemWidth(-1)
	if !imgui.BeginComboV("##choice", shortened(asLabel(o.caption(flag, current)), comboRoom()), imgui.ComboFlagsHeightLarge) {
		return
	}
	if c.Optional {
		choices = slices.Concat([]string{c.Unset}, choices)
	}
	for i, choice := range choices {
		imgui.PushIDInt(i)
		unsupported := o.unsupported(c.Setting, choice)
		disableIf(unsupported != "", func() {
			if imgui.SelectableV(asLabel(o.caption(flag, choice)), choice == current, 0, imgui.Vec2{}) {
				o.choose(flag, func() { o.refuse(c, c.Set(choice)) })
			}
		})
		o.tooltip(unsupported)
		imgui.PopID()
	}
	imgui.EndCombo()
}

// numbers edits an integer, a number, a vector or a colour. An optional one has
// a box in front, ticked while it is given.
func (o *Overlay) numbers(c control) {
	values := c.Floats()
	if given := c.Given(); c.Optional {
		if !given {
			values = o.automaticValues(c)
		}
		if imgui.Checkbox("##given", &given) {
			if given {
				o.refuse(c, giveFirstValue(c, values))
			} else {
				o.refuse(c, c.Set(c.Unset))
			}
		}
		imgui.SameLine()
	}
	if c.Kind == setting.Color {
		o.color(c, values)
		return
	}
	spacing := 3 * o.scale
	width := (imgui.ContentRegionAvail().X - 1 - spacing*float32(len(values)-1)) / float32(len(values))
	for i := range values {
		if i > 0 {
			imgui.SameLineV(0, spacing)
		}
		imgui.PushIDInt(i)
		imgui.SetNextItemWidth(width)
		if editNumber(c, values, i) {
			o.refuse(c, c.SetFloats(values...))
		}
		imgui.PopID()
	}
}

// giveFirstValue starts from what was chosen or, if that is not known, from something valid.
func giveFirstValue(c control, values []float64) error {
	if c.SetFloats(values...) == nil {
		return nil
	}
	start := 1.0
	if c.HasSlider {
		start = (c.Slider[0] + c.Slider[1]) / 2
	}
	return c.SetFloats(slices.Repeat([]float64{start}, len(values))...)
}

// editNumber changes only the one component, so that the others keep all their digits.
func editNumber(c control, values []float64, i int) bool {
	if math.IsInf(values[i], 0) {
		imgui.Text("infinite")
		return false
	}
	value, format := float32(values[i]), "%.5g"
	flags := imgui.SliderFlagsNoRoundToFormat
	switch {
	case c.Kind == setting.Integer:
		format = "%.0f"
	case len(values) > 2:
		format = "%.3g"
	}
	if c.Log {
		flags |= imgui.SliderFlagsLogarithmic
	}
	low, high := c.Slider[0], c.Slider[1]
	var changed bool
	if c.HasSlider {
		changed = imgui.SliderFloatV("##number", &value, float32(low), float32(high), format, flags)
	} else {
		changed = imgui.DragFloatV("##number", &value, dragSpeed(c.Kind, values), 0, 0, format, flags)
	}
	switch {
	case !changed:
	case c.HasSlider && value == float32(low):
		values[i] = low
	case c.HasSlider && value == float32(high):
		values[i] = high
	default: // the shortest decimal, so that a copied command reads 0.3 and not 0.30000001192
		values[i], _ = strconv.ParseFloat(strconv.FormatFloat(float64(value), 'g', -1, 32), 64)
	}
	return changed
}

// dragSpeed follows the size of the values, which may be millimetres or kilometres.
func dragSpeed(kind setting.Kind, values []float64) float32 {
	size := max(slices.Max(values), -slices.Min(values))
	switch {
	case kind == setting.Integer:
		return 0.2
	case len(values) == 2 && values[1] > values[0]:
		size = values[1] - values[0]
	case size == 0:
		size = 1
	}
	return float32(size / 200)
}

func (o *Overlay) color(c control, values []float64) {
	rgba, flags := [4]float32{3: 1}, imgui.ColorEditFlagsFloat|imgui.ColorEditFlagsNoInputs
	for i, v := range values {
		rgba[i] = float32(v)
	}
	if len(values) < 4 {
		flags |= imgui.ColorEditFlagsNoAlpha
	}
	if imgui.ColorEdit4V("##color", &rgba, flags) {
		for i := range values {
			values[i] = float64(rgba[i])
		}
		o.refuse(c, c.SetFloats(values...))
	}
}

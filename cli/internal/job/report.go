package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/cli/internal/plot"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

func (s *scorer) print() error {
	switch {
	case s.JSON:
		return s.printJSON(s.report())
	case s.Sweeps == nil && s.against == nil:
		return s.printTable(s.best.describe())
	}
	return s.printTable(s.table())
}

// A report is what --json prints. Its own score is that of the job, or the best of the sweep.
type report struct {
	score
	Name    string  `json:"name,omitempty"`
	Sweep   []score `json:"sweep,omitempty"`
	Against []score `json:"against,omitempty"`
}

func (s *scorer) report() report {
	r := report{score: s.best.entry(), Name: s.sweptNames()}
	for _, v := range s.versions() {
		if v.variant != nil {
			r.Against = append(r.Against, v.entry())
		} else if v.swept != nil {
			r.Sweep = append(r.Sweep, v.entry())
		}
	}
	return r
}

// entry returns the score, with what sets this version apart.
func (v *version) entry() score {
	entry := v.score
	if v.variant != nil {
		entry.Flags = v.variant.String()
	}
	entry.Values = map[string]any{}
	for _, value := range v.swept {
		entry.Values[value.setting.Name] = value.inJSON()
		if number, ok := value.inJSON().(float64); ok && len(v.swept) == 1 {
			entry.Value = &number
		}
	}
	return entry
}

func (v *version) unit() string {
	switch {
	case isLength(v.kind):
		return " model units"
	case v.kind == scene.DirectionMap:
		return " degrees"
	}
	return ""
}

func (v *version) reference() string {
	if v.score.Rays == 1 {
		return v.score.Reference + ", one ray a pixel"
	}
	return fmt.Sprintf("%s, %d rays a pixel", v.score.Reference, v.score.Rays)
}

// describe gives a lone version's figures, one to a line.
func (v *version) describe() string {
	score, unit := v.score, v.unit()
	text := fmt.Sprintf("view\t%s\npixels\t%d\nRMS error\t%.4g%s\nworst error\t%.4g%s\nGPU time\t%.3f ms\n",
		score.View, score.Pixels, score.RMS, unit, score.Max, unit, score.GPU)
	if score.Without != nil {
		text += fmt.Sprintf("RMS with no effect\t%.4g\n", *score.Without)
	}
	if score.Flicker != nil {
		text += fmt.Sprintf("flicker\t%.4g%s\n", *score.Flicker, unit)
	}
	return text + "reference\t" + v.reference() + "\n"
}

// table gives a row to each version. If they have several references, it numbers those.
func (s *scorer) table() string {
	var references []*version
	best := s.best
	for _, v := range s.versions() {
		if !slices.ContainsFunc(references, v.sharesReference) {
			references = append(references, v)
		}
		if v.sharesReference(best) && v.score.RMS < best.score.RMS {
			best = v
		}
	}
	var text strings.Builder
	heading, nameColumns := "version", max(len(s.Sweeps), 1)
	if s.Sweeps != nil {
		heading = joinValues(s.best.swept, "\t", func(value sweptValue) string { return value.setting.Name })
	}
	text.WriteString(heading + "\tRMS error\tworst error")
	if s.Orbit {
		text.WriteString("\tflicker")
	}
	if len(references) > 1 {
		text.WriteString("\treference")
	}
	text.WriteString("\tGPU time\n")
	for _, v := range s.versions() {
		if v.swept != nil {
			text.WriteString(joinValues(v.swept, "\t", func(value sweptValue) string { return value.text }))
		} else {
			text.WriteString(plain.Text(s.label(v)) + strings.Repeat("\t", nameColumns-1))
		}
		fmt.Fprintf(&text, "\t%.4g\t%.4g", v.score.RMS, v.score.Max)
		if s.Orbit {
			fmt.Fprintf(&text, "\t%.4g", *v.score.Flicker)
		}
		if len(references) > 1 {
			fmt.Fprintf(&text, "\t%d", slices.IndexFunc(references, v.sharesReference)+1)
		}
		fmt.Fprintf(&text, "\t%.3f ms", v.score.GPU)
		if v == best {
			text.WriteString("  <- best")
		}
		text.WriteString("\n")
	}
	for i, v := range references {
		number := ""
		if len(references) > 1 {
			number = fmt.Sprint(" ", i+1)
		}
		fmt.Fprintf(&text, "reference%s: %s, %s\n", number, v.key.Map, v.reference())
	}
	return text.String()
}

func (v *version) sharesReference(other *version) bool { return v.key == other.key }

func (s *scorer) chart() *plot.Chart {
	first, size := s.own[0], s.size()
	chart := &plot.Chart{
		Title:  fmt.Sprintf("%s in %s at %dx%d, on %s", first.key.Map, first.key.Scene.Name, size.X, size.Y, s.device.Adapter().Name),
		XLabel: "GPU time in ms", YLabel: "RMS error",
	}
	if unit := first.unit(); unit != "" {
		chart.YLabel += " in" + unit
	}
	for _, v := range s.versions() {
		chart.Points = append(chart.Points, plot.Point{Label: s.label(v), X: v.score.GPU, Y: v.score.RMS})
	}
	return chart
}

package job

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// A Sweep is evenly spaced values of one setting, written NAME=FROM:TO:STEPS.
type Sweep struct {
	name     string
	from, to float64
	steps    int
}

const mostSteps = 1000

// MarshalText writes the sweep, or nothing.
func (s Sweep) MarshalText() ([]byte, error) {
	if s.name == "" {
		return nil, nil
	}
	return fmt.Appendf(nil, "%s=%g:%g:%d", s.name, s.from, s.to, s.steps), nil
}

// UnmarshalText reads a sweep, or nothing.
func (s *Sweep) UnmarshalText(text []byte) error {
	if *s = (Sweep{}); len(text) == 0 {
		return nil
	}
	name, values, _ := strings.Cut(string(text), "=")
	_, err := fmt.Sscanf(values+";", "%g:%g:%d;", &s.from, &s.to, &s.steps)
	if s.name = name; err != nil || name == "" || s.steps < 2 || s.steps > mostSteps {
		return fmt.Errorf("%q is not a sweep: give NAME=FROM:TO:STEPS with 2 to %d steps, such as bias=0:0.1:5", text, mostSteps)
	}
	return nil
}

func (s Sweep) value(step int) float64 {
	// Twelve digits drop the dust that division leaves, so that 0.3 prints as 0.3.
	exact := s.from + (s.to-s.from)*float64(step)/float64(s.steps-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'g', 12, 64), 64)
	return rounded
}

func (s *scorer) sweep(ctx context.Context, sweep Sweep) (score, error) {
	swept, err := s.numberNamed(sweep.name)
	if err != nil {
		return score{}, err
	}
	if swept.Group != "" { // a shader's control has none, and may share a flag's name
		s.Flags = append(s.Flags, Flag{Name: swept.Name, Group: swept.Group})
	}
	set := func(step int) error {
		if err := swept.SetFloats(sweep.value(step)); err != nil {
			return usage("--sweep %s: %w", sweep.name, err)
		}
		if err := s.r.Prepare(render.Request{Size: s.size()}); err != nil {
			return err
		}
		if key, _ := s.r.ReferenceKey(s.key.Map, s.rays); key != s.key {
			return usage("--sweep %s would change the reference, which is traced once: run compare for each value instead", sweep.name)
		}
		return nil
	}
	if err := set(sweep.steps - 1); err != nil { // a bad last value should not wait for the others
		return score{}, err
	}
	var best score
	scores := make([]score, sweep.steps)
	for step := range scores {
		if err := set(step); err != nil {
			return score{}, err
		}
		result, err := s.score(ctx)
		if err != nil {
			return score{}, err
		}
		if result.Value = &swept.Floats()[0]; step == 0 || result.RMS < best.RMS {
			best = result
		}
		result.got.Values, result.errors.Values = nil, nil
		scores[step] = result
	}
	return best, s.printSweep(sweep.name, scores, best)
}

// numberNamed finds one of an added effect's settings or, failing that, of the renderer's.
func (s *scorer) numberNamed(name string) (*setting.Setting, error) {
	all, err := setting.Of(&s.r.Settings)
	if err != nil {
		return nil, err
	}
	for _, e := range s.r.Effects() {
		if e.Settings != nil {
			own, _ := setting.Declared(e.Settings) // the renderer has accepted these tags
			all = slices.Concat(own, all)
		}
	}
	all = slices.DeleteFunc(all, func(s *setting.Setting) bool { return s.Kind != setting.Number && s.Kind != setting.Integer })
	var names []string
	for _, candidate := range all {
		if candidate.Name == name {
			return candidate, nil
		}
		names = append(names, candidate.Name)
	}
	return nil, usage("--sweep: no number is called %q: choose from %s", name, strings.Join(names, ", "))
}

func (s *scorer) printSweep(name string, scores []score, best score) error {
	if s.JSON {
		return s.printJSON(struct {
			score
			Name  string  `json:"name"`
			Sweep []score `json:"sweep"`
		}{best, name, scores})
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s\tRMS error\tworst error\tGPU time\n", name)
	for _, row := range scores {
		fmt.Fprintf(&text, "%.6g\t%.4g\t%.4g\t%.3f ms", *row.Value, row.RMS, row.Max, row.GPU)
		if row.Value == best.Value {
			text.WriteString("  <- best")
		}
		text.WriteString("\n")
	}
	return s.printTable(text.String())
}

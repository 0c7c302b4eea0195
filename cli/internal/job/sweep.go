package job

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/setting"
)

// A Sweep is several values for one setting.
type Sweep struct {
	Name string
	// A sweep has either a list of values as they were written, or evenly spaced numbers.
	list    []string
	numbers []float64
}

// mostVersions limits a sweep, and the grid of all of them.
const mostVersions = 1000

// ParseSweep reads NAME=FROM:TO:STEPS or NAME=A,B,C.
func ParseSweep(text string) (Sweep, error) {
	name, values, _ := strings.Cut(text, "=")
	s := Sweep{Name: strings.TrimPrefix(strings.TrimSpace(name), "--")}
	var from, to float64
	var steps int
	if !strings.Contains(values, ":") {
		s.list = strings.Split(values, ",")
	} else if _, err := fmt.Sscanf(values+";", "%g:%g:%d;", &from, &to, &steps); err == nil && steps >= 2 && steps <= mostVersions {
		for step := range steps {
			// Twelve digits drop the rounding error of the division, so that 0.3 prints as 0.3.
			exact := from + (to-from)*float64(step)/float64(steps-1)
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'g', 12, 64), 64)
			s.numbers = append(s.numbers, rounded)
		}
	}
	if s.Name == "" || s.steps() == 0 || slices.Contains(s.list, "") {
		return Sweep{}, fmt.Errorf("%q is not a sweep: give NAME=FROM:TO:STEPS with 2 to %d steps, such as bias=0:0.1:5, or NAME=A,B,C", text, mostVersions)
	}
	return s, nil
}

func (s Sweep) steps() int { return len(s.list) + len(s.numbers) }

// values checks each step against a setting, which it leaves as it was.
func (s Sweep) values(swept *setting.Setting) ([]sweptValue, error) {
	if s.numbers != nil && swept.Kind != setting.Number && swept.Kind != setting.Integer {
		choices := swept.Choices
		if swept.Kind == setting.Toggle {
			choices = []string{"off", "on"}
		}
		return nil, usage("--sweep %s is not a number: list its values, as in %[1]s=%s", s.Name, strings.Join(choices, ","))
	}
	defer sweptValue{swept, swept.String()}.apply()()
	values := make([]sweptValue, s.steps())
	for step := range values {
		var err error
		if s.numbers != nil {
			err = swept.SetFloats(s.numbers[step])
		} else {
			err = swept.Set(s.list[step])
		}
		if err != nil {
			return nil, usage("--sweep %s: %w", s.Name, err)
		}
		values[step] = sweptValue{swept, swept.String()}
	}
	return values, nil
}

// A sweptValue is one valid value for a setting.
type sweptValue struct {
	setting *setting.Setting
	text    string
}

func (v sweptValue) apply() (undo func()) {
	before := v.setting.String()
	_ = v.setting.Set(v.text) // it is valid
	return func() { _ = v.setting.Set(before) }
}

// inJSON returns a bool for a switch, a number if the value is a finite one, and otherwise its text.
func (v sweptValue) inJSON() any {
	if v.setting.Kind == setting.Toggle {
		return v.text == "true"
	}
	if number, err := strconv.ParseFloat(v.text, 64); err == nil && math.Abs(number) <= math.MaxFloat64 {
		return number
	}
	return v.text
}

func joinValues(values []sweptValue, separator string, format func(sweptValue) string) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = format(v)
	}
	return strings.Join(parts, separator)
}

// grid returns a version for each combination of the sweeps' values. With no sweep, that is the job itself.
func (s *scorer) grid() ([]*version, error) {
	// --frames is not one of the renderer's settings, so each version has it in a job of its own.
	own := struct {
		Frames int `flag:"frames" min:"0"`
	}{}
	frames, _ := setting.Of(&own) // the tag is well formed
	versions := []*version{{job: s.Job}}
	for i, sweep := range s.Sweeps {
		if slices.ContainsFunc(s.Sweeps[:i], func(earlier Sweep) bool { return earlier.Name == sweep.Name }) {
			return nil, usage("--sweep %s is given twice: list all its values in one", sweep.Name)
		}
		if len(versions)*sweep.steps() > mostVersions {
			return nil, usage("the sweeps make more than %d versions: give them fewer steps", mostVersions)
		}
		swept, err := s.sweepable(sweep.Name, frames[0])
		if err != nil {
			return nil, err
		}
		values, err := sweep.values(swept)
		if err != nil {
			return nil, err
		}
		var next []*version
		for _, v := range versions {
			for _, value := range values {
				job := *v.job
				if swept == frames[0] {
					job.Frames, _ = strconv.Atoi(value.text) // it is valid
				} else if swept.Group != "" { // a shader's control has none, and may share a flag's name
					job.Flags = append(slices.Clip(job.Flags), Flag{Name: swept.Name, Group: swept.Group})
				}
				next = append(next, &version{job: &job, swept: append(slices.Clip(v.swept), value)})
			}
		}
		versions = next
	}
	return versions, nil
}

// sweepable finds a number, a choice or a switch. The shader's and the added effects' come before the renderer's.
func (s *scorer) sweepable(name string, frames *setting.Setting) (*setting.Setting, error) {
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
	var names []string
	for _, candidate := range append(all, frames) {
		isSingle := slices.Contains([]setting.Kind{setting.Number, setting.Integer, setting.Choice, setting.Toggle}, candidate.Kind)
		switch {
		case candidate.Name == name && isSingle:
			return candidate, nil
		case candidate.Name == name:
			return nil, usage("--sweep %s is not a number, a choice or a switch: give each value with --against instead", name)
		case isSingle:
			names = append(names, candidate.Name)
		}
	}
	return nil, usage("--sweep: no number, choice or switch is called %q: choose from %s", name, strings.Join(names, ", "))
}

func (c *Comparison) sweptNames() string {
	names := make([]string, len(c.Sweeps))
	for i, sweep := range c.Sweeps {
		names[i] = sweep.Name
	}
	return strings.Join(names, ",")
}

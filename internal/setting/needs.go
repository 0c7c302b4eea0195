package setting

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Idle says why a setting plays no part just now. It is zero for one that does.
type Idle struct {
	// Reason gives the cause, and then the remedy.
	Reason string
	// Hide says that the setting's control is not worth showing.
	Hide bool
}

// Facts answer the conditions that are not about another setting. known is false for a name that is no fact.
type Facts func(name string) (idle Idle, known bool)

// Unmet returns the first of the setting's needs that does not hold. It returns an
// error if a need names neither one of the other settings nor a fact.
func (s *Setting) Unmet(others []*Setting, facts Facts) (first Idle, err error) {
	if s.needs == "" {
		return Idle{}, nil
	}
	for _, need := range splitList(s.needs) {
		var failed []Idle
		for alternative := range strings.SplitSeq(need, "|") {
			idle, known := evaluate(alternative, others, facts)
			if !known {
				return Idle{}, fmt.Errorf("--%s needs %q, which is neither a flag nor a fact about the frame", s.Name, alternative)
			}
			failed = append(failed, idle)
		}
		if first == (Idle{}) && !slices.Contains(failed, Idle{}) {
			first = Idle{cmp.Or(s.otherwise, failed[0].Reason), failed[0].Hide}
		}
	}
	return first, nil
}

// evaluate tests one condition: a fact, --FLAG, --FLAG=VALUE or --FLAG!=VALUE.
func evaluate(condition string, others []*Setting, facts Facts) (idle Idle, known bool) {
	flag, isFlag := strings.CutPrefix(condition, "--")
	if !isFlag {
		return facts(condition)
	}
	name, value, hasValue := strings.Cut(flag, "=")
	name, negated := strings.CutSuffix(name, "!")
	other := Named(others, name)
	switch {
	case other == nil:
		return Idle{}, false
	case negated && other.String() == value:
		idle = Idle{fmt.Sprintf("it does nothing with --%s %s", name, value), true}
	case hasValue && !negated && other.String() != value:
		idle = Idle{fmt.Sprintf("it is for --%s %s", name, value), true}
	case !hasValue && (!other.Given() || other.String() == "false" || other.String() == ""):
		idle = Idle{"it needs --" + name, true}
	}
	return idle, true
}

// Named returns the first of the settings that has the name, or nil.
func Named(settings []*Setting, name string) *Setting {
	if i := slices.IndexFunc(settings, func(s *Setting) bool { return s.Name == name }); i >= 0 {
		return settings[i]
	}
	return nil
}

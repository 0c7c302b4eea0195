package shaderfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

const (
	// mostControls is the length of the array in <effect.glsl>.
	mostControls = 64
	// largestInteger is the last of the run of whole numbers that a float32 holds.
	largestInteger = 1 << 24
)

// A kind is the word that follows #pragma.
type kind string

const (
	slider  kind = "slider"
	integer kind = "integer"
	toggle  kind = "toggle"
	color   kind = "color"
)

// forms gives each kind's arguments after the name, and the GLSL that reads its value from a vec4.
var forms = map[kind]struct{ arguments, glsl string }{
	slider:  {"default, min, max", "float %s = %s.x;"},
	integer: {"default, min, max", "int %s = int(%s.x);"},
	toggle:  {"default", "bool %s = %s.x != 0.0;"},
	color:   {"r, g, b", "vec3 %s = %s.rgb;"},
}

// compilerPragmas are those that mean something to GLSL, or are harmless habits.
var compilerPragmas = []string{"optimize", "debug", "STDGL", "once", "shader_stage"}

var identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// A pragma declares one control.
type pragma struct {
	kind kind
	name string
	line glsl.Line
	// initial is the default. Only a colour uses more than the first number.
	initial   [3]float64
	low, high float64
}

func readPragmas(lines []glsl.Line) ([]pragma, error) {
	var pragmas []pragma
	for _, line := range lines {
		word, arguments := line.Pragma()
		if word == "" || slices.Contains(compilerPragmas, word) {
			continue
		}
		p := pragma{kind: kind(word), line: line}
		if err := p.parse(arguments); err != nil {
			return nil, line.Errorf("%w", err)
		}
		if i := slices.IndexFunc(pragmas, func(other pragma) bool { return other.name == p.name }); i >= 0 {
			first := pragmas[i].line
			return nil, line.Errorf("the control %s is already declared, at %s:%d: give each its own name", p.name, first.File, first.Number)
		}
		if len(pragmas) == mostControls {
			return nil, line.Errorf("a shader can have at most %d controls: make some of them constants", mostControls)
		}
		pragmas = append(pragmas, p)
	}
	return pragmas, nil
}

func (p *pragma) parse(text string) error {
	form, known := forms[p.kind]
	if !known {
		return fmt.Errorf("there is no #pragma %s: choose from slider, integer, toggle and color", p.kind)
	}
	text, opened := strings.CutPrefix(text, "(")
	text, closed := strings.CutSuffix(strings.TrimRight(text, "; \t"), ")")
	words := strings.Split(text, ",")
	if !opened || !closed || len(words) != 1+len(strings.Split(form.arguments, ",")) {
		return fmt.Errorf("malformed pragma: write #pragma %s(name, %s)", p.kind, form.arguments)
	}
	if p.name = strings.TrimSpace(words[0]); !identifier.MatchString(p.name) {
		return fmt.Errorf("%q cannot name a control: start with a letter, and use only A to Z, digits and _", p.name)
	}
	var numbers [3]float64
	for i, word := range words[1:] {
		var err error
		if numbers[i], err = p.kind.parseValue(strings.TrimSpace(word)); err != nil {
			return fmt.Errorf("%s %s: %w", p.kind, p.name, err)
		}
	}
	return p.setRange(numbers)
}

func (p *pragma) setRange(numbers [3]float64) error {
	switch p.kind {
	case toggle:
		p.initial, p.high = numbers, 1
	case color:
		p.initial, p.high = numbers, math.MaxFloat32
	default:
		p.initial[0], p.low, p.high = numbers[0], numbers[1], numbers[2]
		if p.low >= p.high || p.initial[0] < p.low || p.initial[0] > p.high {
			return fmt.Errorf("%s %s: the default %g is not in a range from %g up to %g: give the default, then the minimum, then the maximum",
				p.kind, p.name, p.initial[0], p.low, p.high)
		}
	}
	return nil
}

func (k kind) parseValue(word string) (float64, error) {
	if k == toggle {
		on, err := strconv.ParseBool(word)
		if err != nil {
			return 0, fmt.Errorf("%q is not a default: give true or false", word)
		}
		return oneIf(on), nil
	}
	value, err := strconv.ParseFloat(strings.TrimRight(word, "fF"), 64) // GLSL allows 0.5f
	switch {
	case err != nil || math.IsNaN(value) || math.Abs(value) > math.MaxFloat32:
		return 0, fmt.Errorf("%q is not a number: give a plain one, such as 2 or 0.5", word)
	case k == integer && (value != math.Trunc(value) || math.Abs(value) > largestInteger):
		return 0, fmt.Errorf("%s is not a whole number within ±%d: give one, or use a slider", word, largestInteger)
	case k == color && value < 0:
		return 0, fmt.Errorf("%s is negative: give 0 or more", word)
	}
	return value, nil
}

// declaration returns the line of GLSL that gives the shader the i-th control.
func (p *pragma) declaration(i int) string {
	return fmt.Sprintf(forms[p.kind].glsl, p.name, fmt.Sprintf("dl_control(%d)", i))
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

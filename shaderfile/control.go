package shaderfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// mostControls is the length of the array in <effect.glsl>.
	mostControls = 64
	// largestInteger is the last of the run of whole numbers that a float32 holds.
	largestInteger = 1 << 24
)

// A kind of control is the word that follows #pragma.
type kind string

const (
	slider  kind = "slider"
	integer kind = "integer"
	toggle  kind = "toggle"
	color   kind = "color"
	vector  kind = "vector"
)

// controlForms gives each kind's arguments, and the GLSL that reads its value from a vec4.
var controlForms = map[kind]struct{ arguments, glsl string }{
	slider:  {"name, default, min, max", "float %s = %s.x;"},
	integer: {"name, default, min, max", "int %s = int(%s.x);"},
	toggle:  {"name, default", "bool %s = %s.x != 0.0;"},
	color:   {"name, r, g, b", "vec3 %s = %s.rgb;"},
	vector:  {"name, x, y, z", "vec3 %s = %s.xyz;"},
}

// A controlPragma declares a value that the user can change.
type controlPragma struct {
	declaration
	kind kind
	// initial is the default. Only a colour or a vector uses more than the first number.
	initial   [3]float64
	low, high float64
}

func parseControl(d declaration, k kind, arguments []string) (p controlPragma, err error) {
	p = controlPragma{declaration: d, kind: k}
	var numbers [3]float64
	for i, word := range arguments {
		if numbers[i], err = k.parseValue(word); err != nil {
			return p, fmt.Errorf("%s %s: %w", k, d.name, err)
		}
	}
	return p, p.setRange(numbers)
}

func (p *controlPragma) setRange(numbers [3]float64) error {
	switch p.kind {
	case toggle:
		p.initial, p.high = numbers, 1
	case color, vector:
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

// glsl returns the line of GLSL that gives the shader the i-th control.
func (p *controlPragma) glsl(i int) string {
	return fmt.Sprintf(controlForms[p.kind].glsl, p.name, fmt.Sprintf("dl_control(%d)", i))
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

package setting

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// numbers is the syntax of an integer, a float or a vector of floats.
type numbers struct {
	count                                   int
	bounds                                  []bound
	infinite, nonzero, axes, ordered, color bool
}

// A bound holds for each component.
type bound struct {
	relation
	limit float64
	text  string // the limit as it was declared
}

type relation struct {
	tag, phrase string
	holds       func(value, limit float64) bool
}

var relations = []relation{
	{"min", "of at least", func(value, limit float64) bool { return value >= limit }},
	{"above", "above", func(value, limit float64) bool { return value > limit }},
	{"max", "no greater than", func(value, limit float64) bool { return value <= limit }},
	{"below", "below", func(value, limit float64) bool { return value < limit }},
}

func (n *numbers) placeholder() string {
	switch {
	case n.ordered:
		return "MIN,MAX"
	case n.axes:
		return "x|y|z|-x|-y|-z|X,Y,Z"
	case n.color:
		return "R,G,B,A"[:2*n.count-1]
	case n.count > 1:
		return "X,Y,Z,W"[:2*n.count-1]
	case n.infinite:
		return "N|inf"
	default:
		return "N"
	}
}

var axisVectors = map[string]string{"x": "1,0,0", "y": "0,1,0", "z": "0,0,1", "-x": "-1,0,0", "-y": "0,-1,0", "-z": "0,0,-1"}

func (n *numbers) parse(text string, into reflect.Value) error {
	if vector, ok := axisVectors[strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "+")]; ok && n.axes {
		text = vector
	}
	parts := splitList(text)
	if len(parts) == 1 {
		parts = strings.Fields(text)
	}
	if len(parts) != n.count {
		if n.count == 1 {
			return n.refuse(strconv.Quote(text), "is not a number", into)
		}
		return fmt.Errorf("%q is not %d numbers: give %s", text, n.count, n.placeholder())
	}
	for i, part := range parts {
		scalar := component(into, i)
		switch err := parseScalar(part, scalar); {
		case errors.Is(err, strconv.ErrRange):
			return n.refuse(part, "does not fit in "+scalar.Kind().String(), scalar)
		case err != nil:
			return n.refuse(strconv.Quote(part), "is not valid", scalar)
		}
	}
	return nil
}

func (n *numbers) format(value reflect.Value) string {
	parts := make([]string, n.count)
	for i := range parts {
		parts[i] = formatScalar(component(value, i))
	}
	return strings.Join(parts, ",")
}

func (n *numbers) check(value reflect.Value) error {
	allZero := true
	for i := range n.count {
		scalar := component(value, i)
		if fault := n.fault(asFloat(scalar)); fault != "" {
			return n.refuse(formatScalar(scalar), fault, scalar)
		}
		allZero = allZero && asFloat(scalar) == 0
	}
	switch {
	case n.nonzero && allZero:
		return fmt.Errorf("%s has no direction: give a value that is not zero", n.format(value))
	case n.ordered && value.Index(0).Float() >= value.Index(1).Float():
		return fmt.Errorf("%s is not in order: give MIN,MAX with MIN less than MAX", n.format(value))
	}
	return nil
}

// fault says what is wrong with one component, if anything is.
func (n *numbers) fault(f float64) string {
	if math.IsNaN(f) || math.IsInf(f, -1) || math.IsInf(f, 1) && !n.infinite {
		return "is not finite"
	}
	for _, b := range n.bounds {
		if !b.holds(f, b.limit) {
			return "is out of range"
		}
	}
	return ""
}

// refuse returns an error that ends by describing the valid values.
func (n *numbers) refuse(text, fault string, scalar reflect.Value) error {
	valid := []string{"a number"}
	switch {
	case scalar.CanUint() && len(n.bounds) == 0:
		valid[0] = "a whole number of at least 0"
	case !scalar.CanFloat():
		valid[0] = "a whole number"
	}
	for i, b := range n.bounds {
		if i > 0 {
			valid = append(valid, "and")
		}
		valid = append(valid, b.phrase, b.text)
	}
	if n.infinite {
		valid = append(valid, "or inf")
	}
	return fmt.Errorf("%s %s: give %s", text, fault, strings.Join(valid, " "))
}

package setting

import (
	"math"
	"reflect"
	"strconv"
)

func isInteger(t reflect.Type) bool { return reflect.Zero(t).CanInt() || reflect.Zero(t).CanUint() }
func isFloat(t reflect.Type) bool   { return reflect.Zero(t).CanFloat() }

func isVector(t reflect.Type) bool {
	return t.Kind() == reflect.Array && t.Len() >= 2 && t.Len() <= 4 && isFloat(t.Elem())
}

// componentCount and component let a scalar be treated as a vector of one.
func componentCount(t reflect.Type) int {
	if t.Kind() == reflect.Array {
		return t.Len()
	}
	return 1
}

func component(value reflect.Value, i int) reflect.Value {
	if value.Kind() == reflect.Array {
		return value.Index(i)
	}
	return value
}

func asFloat(scalar reflect.Value) float64 {
	switch {
	case scalar.CanInt():
		return float64(scalar.Int())
	case scalar.CanUint():
		return float64(scalar.Uint())
	default:
		return scalar.Float()
	}
}

func parseScalar(text string, into reflect.Value) error {
	switch bits := into.Type().Bits(); {
	case into.CanInt():
		i, err := strconv.ParseInt(text, 10, bits)
		into.SetInt(i)
		return err
	case into.CanUint():
		u, err := strconv.ParseUint(text, 10, bits)
		into.SetUint(u)
		return err
	default:
		f, err := strconv.ParseFloat(text, bits)
		into.SetFloat(f)
		return err
	}
}

func formatScalar(scalar reflect.Value) string {
	switch {
	case scalar.CanInt():
		return strconv.FormatInt(scalar.Int(), 10)
	case scalar.CanUint():
		return strconv.FormatUint(scalar.Uint(), 10)
	default:
		return formatFloat(scalar.Float(), scalar.Type().Bits())
	}
}

func formatFloat(f float64, bits int) string {
	if math.IsInf(f, 1) {
		return "inf"
	}
	return strconv.FormatFloat(f, 'g', -1, bits)
}

func formatRounded(f float64) string {
	f = math.Round(f)
	if f == 0 {
		return "0" // never -0, which is not an unsigned integer
	}
	return strconv.FormatFloat(f, 'f', 0, 64)
}

package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

var errLineEnds = errors.New("the line ends where a number belongs")

// Float reads the line's next word as a number, correctly rounded.
func (s *Scanner) Float() (float64, error) {
	if !s.More() {
		return 0, errLineEnds
	}
	if value, length := shortDecimal(s.Rest); length > 0 {
		s.Rest = s.Rest[length:]
		return value, nil
	}
	word := s.Word()
	if value, ok := parse(string(word)); ok {
		return value, nil
	}
	return s.unusualFloat(word)
}

// Floats fills values from the line.
func (s *Scanner) Floats(values []float64) (err error) {
	for i := range values {
		if values[i], err = s.Float(); err != nil {
			return err
		}
	}
	return nil
}

// powersOfTen are all exact in float64.
var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// shortDecimal reads the usual kind of number, such as -12.345, in a third of
// strconv's time. With at most 15 digits, both sides of the division are exact,
// so its one rounding is the right one (Clinger, 1990). For any other word the
// length is 0.
func shortDecimal(b []byte) (value float64, length int) {
	i, sign := 0, 1.0
	if b[0] == '-' {
		i, sign = 1, -1
	}
	var mantissa int64
	start := i
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		mantissa = mantissa*10 + int64(b[i]-'0')
	}
	whole, decimals := i-start, 0
	if i < len(b) && b[i] == '.' {
		for i++; i < len(b) && b[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + int64(b[i]-'0')
		}
		decimals = i - start - whole - 1
	}
	if digits := whole + decimals; digits == 0 || digits >= len(powersOfTen) || i < len(b) && !IsBlank(b[i]) {
		return 0, 0
	}
	return sign * float64(mantissa) / powersOfTen[decimals], i
}

// parse takes a number too large for float64 as infinite.
func parse(word string) (float64, bool) {
	value, err := strconv.ParseFloat(word, 64)
	return value, (err == nil || errors.Is(err, strconv.ErrRange)) && !strings.Contains(word, "_")
}

// unusualFloat reads what other locales and C libraries print.
func (s *Scanner) unusualFloat(word []byte) (float64, error) {
	spelling := strings.ToLower(string(word))
	for _, prefix := range [...]string{"nan", "1.#", "1,#"} { // -nan(ind), 1.#QNAN, -1.#INF
		if strings.HasPrefix(strings.TrimLeft(spelling, "+-"), prefix) {
			return math.NaN(), nil
		}
	}
	comma := bytes.IndexByte(word, ',') >= 0
	spelling = strings.Replace(spelling, ",", ".", 1)
	spelling = strings.Replace(spelling, "d", "e", 1) // Fortran's exponent
	spelling = strings.ReplaceAll(spelling, "−", "-") // Swedish and Finnish locales' minus sign
	value, ok := parse(spelling)
	switch {
	case !ok && comma:
		return 0, fmt.Errorf("%s is not a number: a comma can only be its decimal mark", source.Quote(word))
	case !ok:
		return 0, fmt.Errorf("%s is not a number", source.Quote(word))
	case comma && !s.commas:
		// 1,234 could also be over a thousand, so say which reading was taken.
		s.commas = true
		s.file.Warnf("line %d: commas are read as decimal commas, so %s is %g", s.Line, source.Quote(word), value)
	}
	return value, nil
}

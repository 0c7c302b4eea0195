package text

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

func scannerOf(t *testing.T, content string) *Scanner {
	return NewScanner(&source.File{Job: &source.Job{Context: t.Context()}, Size: int64(len(content)), Data: strings.NewReader(content)})
}

// Each size of buffer splits the text, and its CRLFs, at other places.
func TestLinesAcrossBuffers(t *testing.T) {
	const content = "one\r\n\r\nthree, a long line\rfour\n\n  six \r\r\neight"
	want := []string{"1 one", "3 three, a long line", "4 four", "6 six", "8 eight"}
	for size := 1; size <= len(content); size++ {
		s := scannerOf(t, content)
		s.buffer = s.buffer[:size]
		var got []string
		for s.Scan() {
			got = append(got, strconv.Itoa(s.Line)+" "+s.Remainder())
		}
		if !slices.Equal(got, want) || s.Err() != nil {
			t.Errorf("with %d bytes of buffer: got %q and %v, want %q", size, got, s.Err(), want)
		}
	}
}

func TestUnusualNumbers(t *testing.T) {
	for word, want := range map[string]float64{
		"-1,5": -1.5, "1,5e2": 150, "2.5D-01": 0.25, "−3": -3, "1e999": math.Inf(1), "-inf": math.Inf(-1),
		"1.#QNAN": math.NaN(), "-nan(ind)": math.NaN(),
	} {
		s := scannerOf(t, word)
		s.Scan()
		if got, err := s.Float(); err != nil || got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s gave %v and %v, want %v", word, got, err, want)
		}
	}
	for _, word := range []string{"-", ".", "1.2.3", "1,234.5", "1_0", "1e", "3.1+e2", "1/2"} {
		s := scannerOf(t, word)
		s.Scan()
		if got, err := s.Float(); err == nil {
			t.Errorf("%s gave %v, want an error", word, got)
		}
	}
}

// Whatever the quick path takes, it must round as strconv does.
func FuzzShortDecimal(f *testing.F) {
	for _, seed := range []string{"0", "-0.0", "12.345 6", ".5", "5.", "6200000.00212345", "0.1234567890123456789", "1e5"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		if len(line) == 0 {
			return
		}
		if got, length := shortDecimal(line); length > 0 {
			want, err := strconv.ParseFloat(string(line[:length]), 64)
			if err != nil || math.Float64bits(got) != math.Float64bits(want) {
				t.Errorf("%q gave %v, and strconv %v and %v", line, got, want, err)
			}
		}
	})
}

package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

func TestTheFrontierIsWhatNothingBeats(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var points []Point
		for _, cell := range rapid.SliceOf(rapid.IntRange(0, 24)).Draw(t, "cells") {
			points = append(points, Point{X: float64(cell % 5), Y: float64(cell / 5)})
		}
		frontier := Frontier(points)
		for i, p := range points {
			beaten := slices.ContainsFunc(points, func(q Point) bool { return q != p && q.X <= p.X && q.Y <= p.Y })
			if slices.Contains(frontier, i) == beaten {
				t.Fatalf("the frontier of %v is %v", points, frontier)
			}
		}
	})
}

func TestAnAxisHoldsEveryValueBetweenAFewTicks(t *testing.T) {
	for _, values := range [][]float64{{0}, {0, 0.7}, {1e-9, 3e-9}, {0.02, 1000}, {5, 5}, {0, 1e30}} {
		a := newAxis(values)
		for _, value := range values {
			if f := a.fraction(value); !(f >= 0 && f <= 1) || len(a.ticks) < 3 || len(a.ticks) > 9 {
				t.Errorf("%g lies at %g of the ticks %v", value, f, a.ticks)
			}
		}
	}
}

func example() *Chart {
	return &Chart{Title: "A title", XLabel: "time", YLabel: "error", Points: []Point{
		{"fast", 10, 0.4}, {"exact <b>&\x1b", 40, 0.1}, {"beaten", 40, 0.4}, {"twin", 40, 0.4}, {strings.Repeat("long ", 200), 25, 0.39},
	}}
}

func written(t *testing.T, c *Chart, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := c.Write(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestBothFormatsShowEachPointWhereItBelongs(t *testing.T) {
	type circle struct {
		X     int    `xml:"cx,attr"`
		Y     int    `xml:"cy,attr"`
		Title string `xml:"title"`
	}
	var svg struct {
		Circles []circle `xml:"circle"`
		Texts   []string `xml:"text"`
	}
	if err := xml.Unmarshal(written(t, example(), "plot.svg"), &svg); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(written(t, example(), "plot.PNG")))
	if err != nil {
		t.Fatal(err)
	}
	// The axes end at 50 and 0.5.
	for label, want := range map[string]struct {
		tenthsAcross, tenthsUp int
		best                   bool
	}{"fast": {2, 8, true}, `exact <b>&\x1b`: {8, 2, true}, "beaten": {8, 8, false}, "twin": {8, 8, false}} {
		i := slices.IndexFunc(svg.Circles, func(c circle) bool { return c.Title == label })
		if i < 0 || !slices.Contains(svg.Texts, label) {
			t.Fatalf("%s has no dot or no label among %q", label, svg.Texts)
		}
		c := svg.Circles[i]
		x, y := frame.Min.X+(frame.Dx()*want.tenthsAcross+5)/10, frame.Max.Y-(frame.Dy()*want.tenthsUp+5)/10
		if marked := picture.At(pngScale*x, pngScale*y) == bestColor; c.X != x || c.Y != y || marked != want.best {
			t.Errorf("%s is at %d,%d and marked %t, want %d,%d and %t", label, c.X, c.Y, marked, x, y, want.best)
		}
	}
}

func TestLabelsInACrowdNeverOverlap(t *testing.T) {
	c := example()
	for i := range 100 {
		c.Points = append(c.Points, Point{"one of many", 20 + float64(i%10), 0.2 + float64(i)/1000})
	}
	d, err := c.layOut()
	if err != nil {
		t.Fatal(err)
	}
	for i, a := range d.texts {
		if slices.ContainsFunc(d.texts[:i], func(b text) bool { return a.box.Overlaps(b.box) }) || a.box.Min.X < 0 || a.box.Max.X > width {
			t.Errorf("%q at %v covers another text or leaves the picture", a.content, a.box)
		}
	}
}

func TestWhatCannotBePlottedIsAnError(t *testing.T) {
	for name, c := range map[string]*Chart{"plot.pdf": example(), "empty.svg": {}, "nan.svg": {Points: []Point{{Y: math.NaN()}}}} {
		if err := c.Write(filepath.Join(t.TempDir(), name)); err == nil {
			t.Errorf("%s was written", name)
		}
	}
}

// Package plot draws error against time, as SVG or PNG.
//
// The usual library, gonum.org/v1/plot, parses its fonts when the program starts, so
// every window would pay for it in time and memory. This package does nothing until it is called.
package plot

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/outfile"
)

// A Chart is labelled points on two axes. Less is better on both, and neither goes below zero.
type Chart struct {
	Title, XLabel, YLabel string
	Points                []Point
}

// A Point is one version's cost and error.
type Point struct {
	Label string
	X, Y  float64
}

// Frontier returns the indices of the best trade-offs, from left to right. They are
// the points that no other beats on one axis and at least equals on the other.
func Frontier(points []Point) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(points[a].X, points[b].X), cmp.Compare(points[a].Y, points[b].Y))
	})
	var frontier []int
	var last Point
	for _, i := range order {
		if p := points[i]; frontier == nil || p.Y < last.Y || p.X == last.X && p.Y == last.Y {
			frontier, last = append(frontier, i), p
		}
	}
	return frontier
}

var encoders = map[string]func(*drawing, io.Writer) error{".svg": (*drawing).writeSVG, ".png": (*drawing).writePNG}

// CheckName refuses a file name whose extension names no format of this package.
func CheckName(path string) error {
	if encoders[strings.ToLower(filepath.Ext(path))] == nil {
		return fmt.Errorf("%s has no known format: end its name in .svg or .png", path)
	}
	return nil
}

// Write draws the chart in the format that the file's extension names.
func (c *Chart) Write(path string) error {
	if err := CheckName(path); err != nil {
		return err
	}
	d, err := c.layOut()
	if err != nil {
		return err
	}
	return outfile.Write(path, func(w io.Writer) error { return encoders[strings.ToLower(filepath.Ext(path))](d, w) })
}

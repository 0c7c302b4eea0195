package ply

import (
	"fmt"
	"math"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A record holds the values of one vertex, face or other element, by property.
type record struct {
	values []float64
	lists  [][]float64
}

// A body is what follows the header, in one of the encodings.
type body interface {
	read(e *element, into *record) error
	// locate puts the current line or byte before err.
	locate(err error) error
	// finish warns of whatever follows the last record.
	finish() error
}

// listLength checks a list's length against the most that the file could hold.
func listLength(length float64, most int64) (int, error) {
	n := int64(length)
	switch {
	case n < 0 || float64(n) != length:
		return 0, fmt.Errorf("%g is not a length for a list", length)
	case n > min(most, math.MaxInt32):
		return 0, fmt.Errorf("%w: a list declares %d values", source.ErrTruncated, n)
	}
	return int(n), nil
}

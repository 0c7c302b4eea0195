package geometry

import "slices"

// A Pile collects values whose number is not known in advance. Unlike a slice
// it never copies as it grows, so it leaves no garbage, and its peak memory is
// in proportion to its length. Its zero value is empty.
type Pile[T any] struct {
	full   [][]T
	inFull int
	last   []T
}

// Reserve makes room in an empty pile, so that Take need not copy up to n values.
func (p *Pile[T]) Reserve(n int) {
	if p.Len() == 0 {
		p.last = make([]T, 0, n)
	}
}

// Add appends a value.
func (p *Pile[T]) Add(v T) {
	if len(p.last) == cap(p.last) {
		p.grow()
	}
	p.last = append(p.last, v)
}

// AddTriangle appends three values.
func (p *Pile[T]) AddTriangle(a, b, c T) {
	if len(p.last)+3 > cap(p.last) {
		p.grow()
	}
	p.last = append(p.last, a, b, c)
}

func (p *Pile[T]) grow() {
	const smallestBlock, largestBlock = 16, 1 << 16
	if len(p.last) > 0 {
		p.full = append(p.full, p.last)
		p.inFull += len(p.last)
	}
	p.last = make([]T, 0, min(max(p.inFull, smallestBlock), largestBlock))
}

// PadTo adds copies of v until there are at least n values.
func (p *Pile[T]) PadTo(n int, v T) {
	for p.Len() < n {
		p.Add(v)
	}
}

// Len returns the number of values.
func (p *Pile[T]) Len() int { return p.inFull + len(p.last) }

// Blocks returns the values in order, without copying them.
func (p *Pile[T]) Blocks() [][]T { return append(slices.Clip(p.full), p.last) }

// Take empties the pile into a slice, which is nil if there are no values.
func (p *Pile[T]) Take() (values []T) {
	if len(p.full) > 0 {
		values = make([]T, 0, p.Len())
		for _, block := range p.Blocks() {
			values = append(values, block...)
		}
	} else if len(p.last) > 0 {
		values = p.last
	}
	*p = Pile[T]{}
	return values
}

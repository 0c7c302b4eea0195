package gpu

import "slices"

// A span is the bytes from start to end-1.
type span struct{ start, end int }

// A freeList is the unused spans of a block, in order, none touching another.
type freeList []span

// take removes the first aligned span of the given size.
func (f *freeList) take(size, alignment int) (span, bool) {
	for i, free := range *f {
		start := alignUp(free.start, alignment)
		if start+size > free.end {
			continue
		}
		rest := slices.DeleteFunc([]span{{free.start, start}, {start + size, free.end}},
			func(s span) bool { return s.start == s.end })
		*f = slices.Replace(*f, i, i+1, rest...)
		return span{start, start + size}, true
	}
	return span{}, false
}

// give returns a span, joining it to its neighbours.
func (f *freeList) give(s span) {
	list := *f
	from, _ := slices.BinarySearchFunc(list, s, func(a, b span) int { return a.start - b.start })
	to := from
	if from > 0 && list[from-1].end == s.start {
		from--
		s.start = list[from].start
	}
	if to < len(list) && list[to].start == s.end {
		s.end = list[to].end
		to++
	}
	*f = slices.Replace(list, from, to, s)
}

func alignUp(n, alignment int) int { return (n + alignment - 1) / alignment * alignment }

package gpu

import (
	"fmt"
	"slices"
	"testing"

	vk "github.com/vulkan-go/vulkan"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

func TestMemoryTypeRanking(t *testing.T) {
	const (
		local    = vk.MemoryPropertyDeviceLocalBit
		visible  = vk.MemoryPropertyHostVisibleBit
		coherent = visible | vk.MemoryPropertyHostCoherentBit
		cached   = vk.MemoryPropertyHostCachedBit
		lazy     = vk.MemoryPropertyLazilyAllocatedBit
		vendors  = 0x40
	)
	type types = []vk.MemoryPropertyFlagBits
	discrete := types{0, local | coherent, local, coherent, coherent | cached, local | vendors}
	for _, c := range []struct {
		name    string
		types   types
		allowed uint32
		want    string // for DeviceLocal, Upload and Download
	}{
		{"discrete", discrete, 0xFF, "[2 1 0 3 4] [3 1 4] [4 3 1]"},
		{"a resource that allows two types", discrete, 0b01001, "[0 3] [3] [3]"},
		{"one heap", types{local | coherent | cached}, 1, "[0] [0] [0]"},
		{"cached only if not coherent", types{local | lazy, local | visible | cached, local | coherent}, 7, "[1 2] [2] [2]"},
		{"nothing mappable", types{local}, 1, "[0] [] []"},
	} {
		rank := func(use Memory) []int { return rankMemoryTypes(c.types, c.allowed, use) }
		if got := fmt.Sprint(rank(DeviceLocal), rank(Upload), rank(Download)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestBlocksFitTheirHeap(t *testing.T) {
	for _, c := range []struct {
		resource, heap, size int
		fits                 bool
	}{
		{100, 1 << 30, blockSize, true},
		{blockSize, 1 << 30, blockSize, true},
		{blockSize/2 + 1, 1 << 30, blockSize/2 + 1, true},
		{100, 1 << 20, 100, true},
		{1 << 29, 1 << 28, 1 << 29, false},
	} {
		if size, fits := blockSizeFor(c.resource, c.heap); size != c.size || fits != c.fits {
			t.Errorf("%+v: got %d, %t", c, size, fits)
		}
	}
}

// The model is one flag a byte.
func TestFreeListAgreesWithAMapOfBytes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var used [256]bool
		var taken []span
		list := freeList{{0, len(used)}}
		mark := func(s span, value bool) { copy(used[s.start:], slices.Repeat([]bool{value}, s.end-s.start)) }
		t.Repeat(map[string]func(*rapid.T){
			"take": func(t *rapid.T) {
				size, alignment := rapid.IntRange(1, 80).Draw(t, "size"), 1<<rapid.IntRange(0, 6).Draw(t, "alignment")
				var want span
				for start := 0; start+size <= len(used) && want.end == 0; start += alignment {
					if !slices.Contains(used[start:start+size], true) {
						want = span{start, start + size}
					}
				}
				got, ok := list.take(size, alignment)
				if got != want || ok != (want.end > 0) {
					t.Fatalf("took %v, %t, want %v", got, ok, want)
				}
				if ok {
					mark(got, true)
					taken = append(taken, got)
				}
			},
			"give": func(t *rapid.T) {
				if len(taken) == 0 {
					t.Skip()
				}
				i := rapid.IntRange(0, len(taken)-1).Draw(t, "which")
				list.give(taken[i])
				mark(taken[i], false)
				taken = slices.Delete(taken, i, i+1)
			},
			"": func(t *rapid.T) {
				var runs freeList
				for i := range used {
					if !used[i] && (i == 0 || used[i-1]) {
						runs = append(runs, span{start: i})
					}
					if !used[i] {
						runs[len(runs)-1].end = i + 1
					}
				}
				if !slices.Equal(list, runs) {
					t.Fatalf("the list is %v, and the free runs are %v", list, runs)
				}
			},
		})
	})
}

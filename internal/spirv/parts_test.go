package spirv

import (
	"maps"
	"slices"
	"testing"
)

func TestSplitGivesEachPartItsOwnReadsAndBindings(t *testing.T) {
	code := compile(t, `
		struct Lamp { float power, size; };
		layout(binding = 0) uniform Frame { float time, gain; } frame;
		layout(binding = 1) uniform Lamps { Lamp lamp; };
		layout(binding = 5) uniform sampler2D first;
		layout(binding = 6) uniform sampler2D second;
		float time = frame.time, twice = 2.0 * time, gain = frame.gain, result;
		float fetch(sampler2D s) { return texelFetch(s, ivec2(0), 0).r; }
		void a() { float gain = 1.0; result = fetch(first) * twice * gain; }
		void b() { result = fetch(second) * lamp.size; }
		void main() { a(); b(); }`)
	parts, err := Split(code, []string{"a", "b"})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []struct {
		reads []string
		slots []int // the entry point sets up every global, so each part uses binding 0
	}{
		{[]string{"first", "frame.time", "result", "time", "twice"}, []int{10, 15}},
		{[]string{"lamp.size", "result", "second"}, []int{10, 11, 16}},
	} {
		module, err := Reflect(Rebind(parts[i].Code, func(slot int) int { return slot + 10 }))
		if err != nil {
			t.Fatal(err)
		}
		var slots []int
		for _, b := range module.Bindings {
			if b.Used {
				slots = append(slots, b.Slot)
			}
		}
		if reads := slices.Sorted(maps.Keys(parts[i].Reads)); !slices.Equal(reads, want.reads) || !slices.Equal(slots, want.slots) {
			t.Errorf("part %d reads %q and uses the slots %v, want %q and %v", i, reads, slots, want.reads, want.slots)
		}
	}
	if _, err := Split(code, []string{"c"}); err == nil {
		t.Error("a function that is not there was found")
	}
}

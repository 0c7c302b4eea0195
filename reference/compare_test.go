package reference

import (
	"math"
	"testing"

	"github.com/depthlookup/depthlookup/scene"
)

func strip(channels int, values ...float32) scene.Map {
	return scene.Map{Width: len(values) / channels, Height: 1, Channels: channels, Values: values}
}

func TestCompareCountsOnlyCoveredPixels(t *testing.T) {
	got, want := strip(1, 4, 0, 99), strip(1, 1, 4, 0)
	score := must(Compare(got, want, strip(1, 7, 7, 0)))
	if score.Covered != 2 || score.Max != 4 || score.RMS != math.Sqrt(12.5) {
		t.Errorf("got %+v", score)
	}
	wantValues(t, "the error", score.Error, 0, 3, 4, 0)
	if score := must(Compare(got, want, strip(1, 0, 0, 0))); score.Covered != 0 || score.Max != 0 || score.RMS != 0 {
		t.Errorf("an empty view scores %+v", score)
	}
}

func TestCompareMeasuresNormalsInDegrees(t *testing.T) {
	got := strip(3, 0, 0, 2, 1, 0, 1, 0, 0, -1, 0, 0, 0)
	want := strip(3, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1)
	wantValues(t, "the error", must(Compare(got, want, strip(1, 1, 1, 1, 1))).Error, 1e-5, 0, 45, 180, 90)
}

func TestCompareRefusesMapsOfDifferentViews(t *testing.T) {
	one, hollow := strip(1, 1), scene.Map{Width: 1, Height: 1, Channels: 1}
	for name, maps := range map[string][3]scene.Map{
		"a wider map": {strip(1, 1, 2), one, one}, "another kind": {one, strip(3, 0, 0, 1), one}, "no values": {one, one, hollow},
	} {
		if _, err := Compare(maps[0], maps[1], maps[2]); err == nil {
			t.Errorf("%s was compared", name)
		}
	}
}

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
	score := Compare(got, want, strip(1, 7, 7, 0))
	if score.Covered != 2 || score.Max != 4 || score.RMS != math.Sqrt(12.5) {
		t.Errorf("got %+v", score)
	}
	wantValues(t, "the error", score.Error, 0, 3, 4, 0)
	if score := Compare(got, want, strip(1, 0, 0, 0)); score.Covered != 0 || score.Max != 0 || score.RMS != 0 {
		t.Errorf("an empty view scores %+v", score)
	}
}

func TestCompareMeasuresNormalsInDegrees(t *testing.T) {
	got := strip(3, 0, 0, 2, 1, 0, 1, 0, 0, -1, 0, 0, 0)
	want := strip(3, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1)
	wantValues(t, "the error", Compare(got, want, strip(1, 1, 1, 1, 1)).Error, 1e-5, 0, 45, 180, 90)
}

func TestComparePanicsOnMapsOfDifferentViews(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Compare(strip(1, 1, 2), strip(1, 1), strip(1, 1))
}

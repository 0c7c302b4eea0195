package gpu

import (
	"testing"
	"time"
)

func TestADriftingTickPeriodIsReadAgainButNotInEachFrame(t *testing.T) {
	dev, err := Open(Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = dev.Close() }() // it fails only under validation
	start := time.Now()
	actual := dev.tick.nanoseconds(start)
	for _, c := range []struct {
		drifts bool
		after  time.Duration
		fresh  bool
	}{{false, time.Hour, false}, {true, tickPeriodLife / 2, false}, {true, tickPeriodLife, true}} {
		guess := tickPeriod{physical: dev.tick.physical, drifts: c.drifts, value: 83 * actual, readAt: start}
		if got := guess.nanoseconds(start.Add(c.after)); actual <= 0 || (got == actual) != c.fresh {
			t.Errorf("%+v: the period is %g ns, and the device's is %g", c, got, actual)
		}
	}
}

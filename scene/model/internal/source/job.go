// Package source is a reader's link to the outside: it opens a model and its
// side files, and carries cancellation, progress and warnings.
package source

import "context"

// A Job is one load of one model. It belongs to a single goroutine.
type Job struct {
	Context context.Context
	// The callbacks may be nil.
	Progress func(fraction float64)
	Warn     func(message string)
	Opened   func(path string)

	reported float64
	warned   map[string]bool
	listings map[string]map[string]string // directory → folded name → name
}

// A Stage is a stretch of the progress bar.
type Stage struct{ from, to float64 }

// The stages of a load, in order.
var (
	Reading  = Stage{0, 0.5}
	Building = Stage{0.5, 0.7}
	Decoding = Stage{0.7, 0.99}
	Finished = Stage{1, 1}
)

// Advance reports that done out of total steps of a stage are over. It returns
// an error if the job has been cancelled.
func (j *Job) Advance(stage Stage, done, total int64) error {
	const visibleStep = 0.002
	fraction := stage.from + (stage.to-stage.from)*float64(min(done, total))/float64(max(total, 1))
	if j.Progress != nil && fraction >= j.reported+visibleStep {
		j.reported = fraction
		j.Progress(fraction)
	}
	return j.Context.Err()
}

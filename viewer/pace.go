package viewer

import (
	"math"
	"time"
)

const (
	// rangeLag is the time in which the fitted range covers two thirds of a change.
	rangeLag = 120 * time.Millisecond
	// settling is how long frames go on after a change. By then the range is within 2% of its goal.
	settling = 4 * rangeLag
	// lastFrames are drawn after settling. The first has the exact range, the second
	// shows in the overlay what the first read back, and in the third any new panel appears.
	lastFrames = 3
)

// pace decides whether to draw, so that a still window uses no CPU.
type pace struct {
	settled    time.Time
	framesLeft int
	lastFrame  time.Time
	frameTime  time.Duration
}

// wake notes that something has changed.
func (p *pace) wake() { p.settled, p.framesLeft = time.Now().Add(settling), lastFrames }

func (p *pace) busy() bool { return p.framesLeft > 0 }

// slept keeps idle time out of the next frame's.
func (p *pace) slept() { p.lastFrame = time.Time{} }

// tick starts a frame, and returns the time since the last.
func (p *pace) tick() (elapsed time.Duration) {
	now := time.Now()
	if !p.lastFrame.IsZero() {
		elapsed = now.Sub(p.lastFrame)
		p.frameTime += time.Duration(float64(elapsed-p.frameTime) * (1 - decay(elapsed)))
	}
	p.lastFrame = now
	return elapsed
}

func decay(elapsed time.Duration) float64 { return math.Exp(-elapsed.Seconds() / rangeLag.Seconds()) }

// smoothing returns how much of the last frame's range this one keeps.
func (p *pace) smoothing(elapsed time.Duration) float64 {
	if p.lastFrame.After(p.settled) {
		return 0
	}
	return decay(elapsed)
}

// drew ends a frame, and reports whether it was one of the last before a rest.
func (p *pace) drew() bool {
	resting := p.framesLeft > 0 && p.lastFrame.After(p.settled)
	if resting {
		p.framesLeft--
	}
	return resting
}

package job

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

// A progress bar shows on a terminal, and nowhere else. The usual library for this
// links an HTTP server, whose code would sit in every window's memory.
type progress struct {
	to    io.Writer
	steps int
	start time.Time
	// log, if set, gets a line now and then in place of the bar. logged is the time of the last.
	log    io.Writer
	logged time.Time
}

const barWidth = 30

func newProgress(to io.Writer, steps int) *progress {
	if file, ok := to.(*os.File); !ok || steps < 2 || !term.IsTerminal(int(file.Fd())) {
		to = io.Discard
	}
	return &progress{to: to, steps: steps, start: time.Now()}
}

// logInterval keeps a short run silent, and a long one's log short.
const logInterval = 3 * time.Second

// newLoggedProgress is for work that writes nothing until it ends, and so would look stuck in a log.
func newLoggedProgress(to io.Writer, steps int) *progress {
	p := newProgress(to, steps)
	if p.to == io.Discard {
		p.log, p.logged = to, p.start
	}
	return p
}

func (p *progress) show(done int) {
	left := time.Since(p.start) / time.Duration(done) * time.Duration(p.steps-done)
	if p.log != nil && done < p.steps && time.Since(p.logged) > logInterval {
		p.logged = time.Now()
		_, _ = fmt.Fprintf(p.log, "depthlookup: %d/%d done, %v left\n", done, p.steps, left.Round(time.Second))
	}
	bar := strings.Repeat("=", barWidth*done/p.steps)
	p.print(fmt.Sprintf("[%-*s] %d/%d, %v left", barWidth, bar, done, p.steps, left.Round(time.Second)))
}

func (p *progress) clear() { p.print("") }

// print leaves the cursor at the start of the line, so that a warning overwrites the bar.
func (p *progress) print(line string) { _, _ = fmt.Fprintf(p.to, "\r%-*s\r", barWidth+40, line) }

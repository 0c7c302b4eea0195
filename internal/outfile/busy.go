package outfile

import (
	"errors"
	"runtime"
	"syscall"
	"time"
)

// busyPatience is how long another program may hold a file before writing it fails.
const busyPatience = 2 * time.Second

// retryWhileBusy repeats do while another program has the file open. Windows will not
// replace such a file, and viewers and virus scanners open each new one for a moment.
func retryWhileBusy(do func() error) error {
	deadline := time.Now().Add(busyPatience)
	for pause := time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		if err := do(); !isBusy(err) || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}

func isBusy(err error) bool {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32) // Windows's numbers
	return runtime.GOOS == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

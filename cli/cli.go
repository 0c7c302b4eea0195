// Package cli is the depthlookup command: its window, its subcommands and its flags.
// A program of your own can offer all of it, with more effects:
//
//	func main() { cli.Main(curvature) }
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// version is set by the Makefile.
var version = "0.1.0-dev"

const (
	exitFailed = 1
	exitUsage  = 2
)

// Main runs the command with the process's arguments, and exits. Call it from the main goroutine.
// Each effect runs after the built-in ones, and gets flags for its settings and its maps.
func Main(added ...effects.Effect) {
	skipIdleDrivers("/dev/dri")
	cobra.MousetrapHelpText = "" // or cobra would refuse to be started from Windows' Explorer
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second signal ends the program at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr, added))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer, added []effects.Effect) (status int) {
	root, err := newRoot(stdout, stderr, added)
	if err == nil {
		root.SetArgs(args)
		err = root.ExecuteContext(ctx)
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	message := "depthlookup: " + plain.Text(err.Error())
	if errors.As(err, &shaderfile.CompileError{}) {
		message = plain.Lines(err.Error()) // editors look for FILE:LINE at the start of a line
	}
	_, _ = fmt.Fprintln(stderr, message)
	if errors.As(err, &render.SettingsError{}) {
		return exitUsage
	}
	return exitFailed
}

func wrongUsage(err error) error { return render.SettingsError{Err: err} }

//go:build headless

package cli

import (
	"context"
	"errors"

	"github.com/depthlookup/depthlookup/cli/internal/job"
)

func runWindow(context.Context, *job.Job) error {
	return errors.New(`this is the headless build, which has no window: use the default build (made without -tags headless), or "depthlookup render" to write a picture`)
}

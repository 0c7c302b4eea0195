// Package check finds out whether a device draws what the ray tracer sees. Each check
// is a row of the table in table.go: some flags, a result to read, and a standard to hold it to.
//
//	report, err := check.Run(ctx, gpu.Options{}, func(o check.Outcome) { fmt.Println(o) })
//	fmt.Print(report.Summary())
package check

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A check is one result of one frame, and the standard that it must meet.
type check struct {
	// subject is the result's name, and flags are as on the command line, with = before a value.
	subject, flags string
	stage          stage
	read           reader
	standard       standard
}

func (c *check) name() string {
	return strings.TrimSpace(c.subject + " " + c.flags + " " + c.stage.note)
}

// Run makes every check on the device that opts choose, and then times a few frames. It calls
// finished after each check. A check that fails is in the report, and is no error.
func Run(ctx context.Context, opts gpu.Options, finished func(Outcome)) (*Report, error) {
	report, err := runAll(ctx, opts, table(), finished)
	if err != nil {
		return nil, err
	}
	// Validation would slow the frames, so the device is opened again without it.
	opts.Device, opts.Validate = strconv.Itoa(report.Device.index), false
	if report.Frames, err = timeFrames(ctx, opts); err != nil && ctx.Err() == nil {
		report.add(Outcome{Name: "frame times", Detail: err.Error()}, finished)
	}
	return report, ctx.Err()
}

func runAll(ctx context.Context, opts gpu.Options, checks []check, finished func(Outcome)) (*Report, error) {
	var log validationLog
	device, unvalidated, err := log.open(opts)
	if err != nil {
		return nil, err
	}
	defer func() { _ = device.Close() }() // it would only count the messages that the checks have reported
	report := newReport(device, unvalidated)
	for _, c := range checks {
		outcome, err := c.run(ctx, device)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err = cmp.Or(log.take(), err); err != nil {
			// What was measured stays, since a driver may complain and still draw the right thing.
			outcome = Outcome{Detail: strings.TrimPrefix(outcome.Detail+"; "+err.Error(), "; ")}
		}
		outcome.Name = c.name()
		report.add(outcome, finished)
	}
	return report, nil
}

// run draws on a twin of the device, so that a check that loses its device or leaks fails alone.
func (c *check) run(ctx context.Context, original *gpu.Device) (Outcome, error) {
	device, err := original.Twin()
	if err != nil {
		return Outcome{}, err
	}
	defer func() { _ = device.Close() }() // as in runAll
	r, err := c.stage.renderer(device, c.flags)
	if err != nil {
		return Outcome{}, err
	}
	defer r.Release()
	if lack := r.CheckDevice(device.Adapter()); lack != nil {
		reason, _, _ := strings.Cut(lack.Error(), ": choose from") // there is nothing to choose here
		return Outcome{Skipped: reason}, nil
	}
	results, judge, err := c.observe(ctx, r)
	if err != nil {
		return Outcome{}, err
	}
	return judge(results), nil
}

// observe draws the results, and traces what they will be judged by.
func (c *check) observe(ctx context.Context, r *render.Renderer) ([]scene.Map, judge, error) {
	results, err := c.read(ctx, r)
	if err != nil {
		return nil, nil, err
	}
	judge, err := c.standard(ctx, r)
	if err != nil {
		return nil, nil, fmt.Errorf("ray tracing: %w", err)
	}
	return results, judge, nil
}

//go:build linux

package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
)

// A frame is what the layer in stopwatch/ logs at each present.
type frame struct {
	shown             time.Time
	loop, record      time.Duration
	pushed, pipelines uint32
}

var buildStopwatch = sync.OnceValue(func() error {
	_, _, err := run(nil, "sh", "-c", `cd tools/bench/stopwatch && cc -O2 -shared -fPIC -o "$0/stopwatch.so" stopwatch.c && cp stopwatch.json "$0"`, scratch)
	return err
})

// underStopwatch empties the log, and returns the environment of a program that is to fill it.
func underStopwatch() ([]string, error) {
	if err := buildStopwatch(); err != nil {
		return nil, err
	}
	log := scratch + "/frames"
	return []string{"VK_LAYER_PATH=" + scratch, "VK_INSTANCE_LAYERS=VK_LAYER_DEPTHLOOKUP_stopwatch", "STOPWATCH_LOG=" + log}, os.WriteFile(log, nil, 0o600)
}

// loggedFrames returns the frames shown so far.
func loggedFrames() (frames []frame, err error) {
	text, err := os.ReadFile(scratch + "/frames")
	if err != nil {
		return nil, err
	}
	for row := range strings.Lines(string(text)) {
		var f frame
		var at int64
		if _, err := fmt.Sscan(row, &at, &f.loop, &f.record, &f.pushed, &f.pipelines); err != nil {
			return nil, fmt.Errorf("the stopwatch's row %q: %w", row, err)
		}
		f.shown = time.Unix(0, at)
		frames = append(frames, f)
	}
	return frames, nil
}

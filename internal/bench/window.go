//go:build linux

package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"
)

const (
	frames       = "400"
	warmUpFrames = 50
)

// window compares the window with vkcube's, through a layer that times both alike.
func window() error {
	if _, _, err := run(nil, "sh", "-c", `cd internal/bench/stopwatch && cc -O2 -shared -fPIC -o "$0/stopwatch.so" stopwatch.c && cp stopwatch.json "$0"`, scratch); err != nil {
		return err
	}
	ours := func(flags string) func() (figures, error) {
		return timeWindow(slices.Concat([]string{program, "--size=1920x1080", "--vsync=false", "--frames=" + frames}, strings.Fields(flags))...)
	}
	const matching = "--view=depth --layout=inset --mapping=raw --depth-format=d24s8"
	all, err := alternate(
		timeWindow("vkcube", "--present_mode", "0", "--width", "1920", "--height", "1080", "--c", frames),
		ours(matching+" --overlay=stats"), ours(matching+" --overlay=off"), ours(""))
	if err != nil {
		return err
	}
	vkcube, stats, off, usual := all[0], all[1], all[2], all[3]
	report("matching picture", "frames a second", stats, vkcube)
	report("matching picture", "ms to first frame", stats, vkcube)
	report("matching picture", "peak MiB", stats, vkcube)
	report("overlay off", "µs to record and submit", off, vkcube)
	report("overlay off", "µs in the loop", off, vkcube)
	report("default picture", "frames a second", usual, vkcube)
	report("default picture", "peak MiB", usual, vkcube)
	return nil
}

func timeWindow(line ...string) func() (figures, error) {
	return func() (figures, error) {
		log := scratch + "/frames"
		start := time.Now()
		_, got, err := run([]string{"VK_LAYER_PATH=" + scratch, "VK_INSTANCE_LAYERS=VK_LAYER_DEPTHLOOKUP_stopwatch", "STOPWATCH_LOG=" + log}, line...)
		if err != nil {
			return nil, err
		}
		text, err := os.ReadFile(log)
		if err != nil {
			return nil, err
		}
		var shown []time.Time
		var loop, record series
		for row := range strings.Lines(string(text)) {
			var at, looping, recording int64
			if _, err := fmt.Sscan(row, &at, &looping, &recording); err != nil {
				return nil, err
			}
			shown = append(shown, time.Unix(0, at))
			loop, record = append(loop, float64(looping)/1000), append(record, float64(recording)/1000)
		}
		if len(shown) <= warmUpFrames+1 {
			return nil, fmt.Errorf("%s showed only %d frames", line[0], len(shown))
		}
		steady := shown[warmUpFrames:]
		got["ms to first frame"] = shown[0].Sub(start).Seconds() * 1000
		got["frames a second"] = float64(len(steady)-1) / steady[len(steady)-1].Sub(steady[0]).Seconds()
		got["µs in the loop"], got["µs to record and submit"] = loop[warmUpFrames:].median(), record[warmUpFrames:].median()
		return got, nil
	}
}

// idle measures the CPU that a paused window uses once it has settled.
func idle() error {
	const settle, watch = 3 * time.Second, 10 * time.Second
	cmd := command(program, "--paused")
	if err := cmd.Start(); err != nil {
		return err
	}
	defer func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	}()
	var used [2]time.Duration
	for i, wait := range []time.Duration{settle, watch} {
		time.Sleep(wait)
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", cmd.Process.Pid))
		if err != nil {
			return err
		}
		fields := strings.Fields(string(stat))
		var user, system int // in hundredths of a second
		if _, err := fmt.Sscan(fields[13]+" "+fields[14], &user, &system); err != nil || fields[2] == "Z" {
			return fmt.Errorf("the window did not stay open: its state is %s", fields[2])
		}
		used[i] = time.Duration(user+system) * 10 * time.Millisecond
	}
	fmt.Printf("paused, with no input: %.1f%% of a core over %v\n", 100*(used[1]-used[0]).Seconds()/watch.Seconds(), watch)
	return nil
}

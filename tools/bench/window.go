//go:build linux

package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

const (
	windowFrames = "400"
	warmUpFrames = 50
)

// matchingPicture returns the flags for KDGpu's picture. That has a d24s8 depth buffer, which AMD's and Apple's GPUs lack.
func matchingPicture() (string, error) {
	const picture = "--view=depth --layout=inset --mapping=raw --depth-format="
	var err error
	for _, format := range []string{"d24s8", "d32s8"} { // Vulkan promises one of the two
		if _, _, err = run(nil, program, "graph", "--depth-format="+format); err == nil {
			fmt.Println("the matching picture is", picture+format)
			return picture + format, nil
		}
	}
	return "", err
}

// window compares the window with vkcube's, through a layer that times both alike.
func window() error {
	ours := func(flags string) func() (figures, error) {
		return timeWindow(slices.Concat([]string{program, "--size=1920x1080", "--vsync=false", "--frames=" + windowFrames}, strings.Fields(flags))...)
	}
	matching, err := matchingPicture()
	if err != nil {
		return err
	}
	all, err := alternate(
		timeWindow("vkcube", "--present_mode", "0", "--width", "1920", "--height", "1080", "--c", windowFrames),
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

	all, err = alternate(
		wholeProcess("vkcube", "--present_mode", "0", "--width", "1920", "--height", "1080", "--c", "1"),
		wholeProcess(strings.Fields(program+" --size=1920x1080 --vsync=false --frames=1 --overlay=stats "+matching)...))
	if err == nil {
		report("matching picture, one frame", "seconds", all[1], all[0])
	}
	return err
}

func timeWindow(line ...string) func() (figures, error) {
	return func() (figures, error) {
		env, err := underStopwatch()
		if err != nil {
			return nil, err
		}
		start := time.Now()
		_, got, err := run(env, line...)
		if err != nil {
			return nil, err
		}
		all, err := loggedFrames()
		if err != nil || len(all) <= warmUpFrames+1 {
			return nil, cmp.Or(err, fmt.Errorf("%s showed only %d frames", line[0], len(all)))
		}
		steady := all[warmUpFrames:]
		var loop, record series
		for _, f := range steady {
			loop, record = append(loop, f.loop.Seconds()*1e6), append(record, f.record.Seconds()*1e6)
		}
		got["ms to first frame"] = all[0].shown.Sub(start).Seconds() * 1000
		got["frames a second"] = float64(len(steady)-1) / steady[len(steady)-1].shown.Sub(steady[0].shown).Seconds()
		got["µs in the loop"], got["µs to record and submit"] = loop.median(), record.median()
		return got, nil
	}
}

// idle measures the CPU that a paused window uses once it has settled.
func idle() error {
	const settle, watch = 3 * time.Second, 10 * time.Second
	pid, stop, err := openWindow("--paused")
	if err != nil {
		return err
	}
	defer stop()
	var used [2]time.Duration
	for i, wait := range []time.Duration{settle, watch} {
		time.Sleep(wait)
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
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

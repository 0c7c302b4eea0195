//go:build linux

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"
)

// openWindow starts the program under the stopwatch, and waits for its first frame.
func openWindow(flags ...string) (pid int, stop func(), err error) {
	env, err := underStopwatch()
	if err != nil {
		return 0, nil, err
	}
	cmd := command(append([]string{program}, flags...)...)
	cmd.Env, cmd.Stderr = slices.Concat(os.Environ(), env, []string{"STOPWATCH_CHANGES=1"}), os.Stderr
	if err := cmd.Start(); err != nil {
		return 0, nil, err
	}
	stop = func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	}
	if _, err := framesAfter(time.Time{}, func(frames []frame) bool { return len(frames) > 0 }); err != nil {
		stop()
		return 0, nil, err
	}
	return cmd.Process.Pid, stop, nil
}

// framesAfter returns the frames shown since a moment, once they are enough.
func framesAfter(moment time.Time, enough func([]frame) bool) ([]frame, error) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		frames, err := loggedFrames()
		frames = slices.DeleteFunc(frames, func(f frame) bool { return f.shown.Before(moment) })
		if err != nil || enough(frames) {
			return frames, err
		}
	}
	return nil, errors.New("the window did not show the frames that were expected")
}

// xdotool returns the moment before it was started, which no event of its can precede.
func xdotool(commands string) (time.Time, error) {
	start := time.Now()
	_, _, err := run(nil, strings.Fields("xdotool "+commands)...)
	return start, err
}

// input drags the camera far faster than a slow picture can follow, and counts
// the frames shown after the last movement that do not yet have it.
func input() error {
	const steps, stillFrames = 100, 4
	pid, stop, err := openWindow(strings.Fields(*model + " --shadows --ao --overlay=off --frames=1000000")...)
	if err != nil {
		return err
	}
	defer stop()
	if _, err := xdotool(fmt.Sprintf("search --sync --all --onlyvisible --pid %d --name depthlookup mousemove --window %%1 640 360 mousedown 1", pid)); err != nil {
		return err
	}
	defer func() { _, _ = xdotool("mouseup 1") }()
	direction, lastCamera := 1, uint32(0)
	all, err := alternate(func() (figures, error) {
		direction = -direction
		step := fmt.Sprintf("mousemove_relative -- %d 0 ", direction)
		if _, err := xdotool(strings.Repeat(step+"sleep 0.008 ", steps)); err != nil {
			return nil, err
		}
		sent, err := xdotool(step)
		if err != nil {
			return nil, err
		}
		var behind int // the camera is in the push constants, so they stop changing when it arrives
		frames, err := framesAfter(sent, func(frames []frame) bool {
			behind = slices.IndexFunc(frames, func(f frame) bool { return f.pushed == frames[len(frames)-1].pushed })
			return len(frames)-behind >= stillFrames
		})
		if err != nil {
			return nil, err
		}
		if frames[behind].pushed == lastCamera {
			return nil, errors.New("the drag did not move the camera")
		}
		lastCamera = frames[behind].pushed
		return figures{"frames": float64(behind), "ms": frames[behind].shown.Sub(sent).Seconds() * 1000}, nil
	})
	if err == nil {
		fmt.Printf("the end of a drag waits behind %v frames, and shows in %v ms\n", all[0]["frames"], all[0]["ms"])
	}
	return err
}

// reload times a shader from being saved to being shown.
func reload() error { return cmp.Or(reloadWith(0), reloadWith(6)) }

// chainOfPasses returns a shader in which each function reads the one before. Every
// function is new, so that the driver's cache on disk cannot help.
func chainOfPasses(count int) (text []byte) {
	input, factor := "linearDepth(uv)", time.Now().Nanosecond()/1000
	for i := range count {
		text = fmt.Appendf(text, "#pragma pass(p%d, r16f)\nvec4 p%[1]d(vec2 uv) { return vec4(%s * 1.%06d); }\n", i, input, factor)
		input = fmt.Sprintf("p%dAt(uv).r", i)
	}
	return fmt.Appendf(text, "vec4 effect(vec2 uv) { return vec4(fract(%s * 1.%06d)); }\n", input, factor)
}

func reloadWith(passes int) error {
	file := scratch + "/reloaded.glsl"
	save := func() error { return os.WriteFile(file, chainOfPasses(passes), 0o600) }
	if err := save(); err != nil {
		return err
	}
	_, stop, err := openWindow("--size=640x480", "--shader="+file)
	if err != nil {
		return err
	}
	defer stop()
	all, err := alternate(func() (figures, error) {
		before, err := framesAfter(time.Now().Add(time.Second), func(frames []frame) bool { return len(frames) > 0 })
		if err != nil {
			return nil, err
		}
		saved, isNew := time.Now(), func(f frame) bool { return f.pipelines > before[0].pipelines }
		if err := save(); err != nil {
			return nil, err
		}
		frames, err := framesAfter(saved, func(frames []frame) bool { return slices.ContainsFunc(frames, isNew) })
		if err != nil {
			return nil, err
		}
		return figures{"seconds": frames[slices.IndexFunc(frames, isNew)].shown.Sub(saved).Seconds()}, nil
	})
	if err == nil {
		fmt.Printf("a saved shader with %d passes shows in %v seconds\n", passes, all[0]["seconds"])
	}
	return err
}

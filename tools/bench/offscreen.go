//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// timeFrame runs the bench command. Its figures are each pass's time and the frame's.
func timeFrame(order *[]string, flags ...string) func() (figures, error) {
	return timeFrameOf(program, order, flags...)
}

func timeFrameOf(program string, order *[]string, flags ...string) func() (figures, error) {
	return func() (figures, error) {
		out, got, err := run(nil, slices.Concat([]string{program, "bench", "--json"}, flags)...)
		if err != nil {
			return nil, err
		}
		var timing struct {
			Frame  float64 `json:"frame_ms"`
			Passes []struct {
				Name string  `json:"name"`
				GPU  float64 `json:"gpu_ms"`
			} `json:"passes"`
		}
		if err := json.Unmarshal([]byte(out), &timing); err != nil {
			return nil, err
		}
		got["frame ms"] = timing.Frame
		for _, pass := range timing.Passes {
			got[pass.Name] = pass.GPU
			if pass.Name != "opaque" && pass.Name != "lookup" {
				got["effect ms"] += pass.GPU
			}
			if order != nil && !slices.Contains(*order, pass.Name) {
				*order = append(*order, pass.Name)
			}
		}
		return got, nil
	}
}

// passes shows where a frame's time goes, and what the optional parts of it cost.
func passes() error {
	matching, err := matchingPicture()
	if err != nil {
		return err
	}
	for _, flags := range []string{
		"--size=1920x1080 --overlay=full",
		"--size=1920x1080 --overlay=stats " + matching,
		*model + " --shadows --ao --orbit --frames=5",
	} {
		var order []string
		all, err := alternate(timeFrame(&order, strings.Fields(flags)...))
		if err != nil {
			return err
		}
		fmt.Println("bench", flags)
		for _, name := range append(order, "frame ms") {
			fmt.Printf("    %-16s %v\n", name, all[0][name])
		}
	}
	ao := *model + " --view=ao --frames=5"
	all, err := alternate(timeFrame(nil, strings.Fields(ao)...), timeFrame(nil, strings.Fields(ao+" --ao-method=classic")...))
	if err == nil {
		report("default AO against classic", "effect ms", all[0], all[1])
	}
	return err
}

// againstRelease orbits the model with shadows and AO, in the first release and in this tree.
func againstRelease() error {
	cache, err := os.UserCacheDir()
	if err != nil {
		return err
	}
	if _, _, err := run(nil, "scripts/compat.sh", program, "flags"); err != nil { // which builds the releases
		return err
	}
	released, _ := filepath.Glob(cache + "/depthlookup/release-b46e642*/depthlookup") // the pattern is valid
	if released == nil {
		return errors.New("scripts/compat.sh left no program in " + cache)
	}
	flags := strings.Fields(*model + " --shadows --ao --orbit --frames=20")
	all, err := alternate(timeFrameOf(released[0], nil, flags...), timeFrame(nil, flags...))
	if err == nil {
		report("b46e642 against this tree", "frame ms", all[0], all[1])
		report("b46e642 against this tree", "seconds", all[0], all[1]) // which counts the frames that redraw a cascade
	}
	return err
}

func generate(triangles int, extension string) (string, error) {
	path := filepath.Join(scratch, fmt.Sprint(triangles, extension))
	_, _, err := run(nil, "go", "run", "./tools/bigmesh", "-triangles", fmt.Sprint(triangles), path)
	return path, err
}

// scaling draws ten times the pixels, and ten times the triangles.
func scaling() error {
	small, err := generate(200_000, ".ply")
	if err != nil {
		return err
	}
	large, err := generate(2_000_000, ".ply")
	if err != nil {
		return err
	}
	lit := func(flags ...string) func() (figures, error) {
		return timeFrame(nil, append(flags, "--layout=split", "--frames=7")...)
	}
	all, err := alternate(lit("--size=1280x720"), lit("--size=4048x2277"), lit(small), lit(large))
	if err != nil {
		return err
	}
	report("10 times the pixels", "frame ms", all[1], all[0])
	report("10 times the triangles", "frame ms", all[3], all[2])
	report("10 times the triangles", "peak MiB", all[3], all[2])
	return nil
}

// loading compares reading a large mesh with Assimp, and with one ten times the size.
func loading() error {
	for _, extension := range []string{".obj", ".ply", ".stl"} {
		usual, err := generate(2_000_000, extension)
		if err != nil {
			return err
		}
		huge, err := generate(20_000_000, extension)
		if err != nil {
			return err
		}
		all, err := alternate(wholeProcess(program, "info", usual), wholeProcess("assimp", "info", usual, "-r"), wholeProcess(program, "info", huge))
		if err != nil {
			return err
		}
		for _, name := range []string{"seconds", "peak MiB"} {
			report(extension+" against Assimp", name, all[0], all[1])
			report(extension+" at 10 times the size", name, all[2], all[0])
		}
	}
	return nil
}

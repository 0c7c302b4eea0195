//go:build linux

// Bench measures depthlookup's speed and memory. Run it with make bench.
//
// Each figure is a median and a range over several rounds. Within a round the
// things to be compared run one after the other, so that they share the
// machine's mood, and a ratio is taken round by round.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

const program = "bin/depthlookup"

var (
	rounds     = flag.Int("rounds", 5, "rounds of each measurement")
	only       = flag.String("only", "", "run only the parts that match this `pattern`: window, idle, input, reload, passes, release, batch, scaling, loading, images, go")
	model      = flag.String("model", "--scene=courtyard", "the model, and any camera flags, for the effects' figures")
	batchModel = flag.String("batch-model", "", "the model `file` for the batch; by default, a generated one of 70,000 triangles")
	// scratch holds the layer and the generated meshes.
	scratch string
)

func main() {
	flag.Parse()
	if err := measureAll(); err != nil {
		log.Fatal(err)
	}
}

func measureAll() (err error) {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	if scratch, err = os.MkdirTemp("", "depthlookup-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	for _, part := range []struct {
		name    string
		measure func() error
	}{
		{"window", window}, {"idle", idle}, {"input", input}, {"reload", reload},
		{"passes", passes}, {"release", againstRelease}, {"batch", batch},
		{"scaling", scaling}, {"loading", loading}, {"images", depthImages}, {"go", goBenchmarks},
	} {
		if wanted.MatchString(part.name) {
			fmt.Printf("\n== %s\n", part.name)
			if err := part.measure(); err != nil {
				return fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	return nil
}

// A series is one figure, measured once a round.
type series []float64

func (s series) median() float64 { return slices.Sorted(slices.Values(s))[len(s)/2] }

func (s series) String() string {
	return fmt.Sprintf("%.4g (%.4g to %.4g)", s.median(), slices.Min(s), slices.Max(s))
}

// figures are what one run measured, by name.
type figures map[string]float64

// alternate runs each contender once a round, and returns each one's series by name.
func alternate(contenders ...func() (figures, error)) ([]map[string]series, error) {
	all := make([]map[string]series, len(contenders))
	for round := -1; round < *rounds; round++ { // the first fills the caches, and does not count
		for i, run := range contenders {
			got, err := run()
			if err != nil {
				return nil, err
			}
			if round < 0 {
				all[i] = map[string]series{}
				continue
			}
			for name, value := range got {
				all[i][name] = append(all[i][name], value)
			}
		}
	}
	return all, nil
}

// report prints a figure beside its yardstick, and their ratio.
func report(title, name string, ours, yardstick map[string]series) {
	ratios := slices.Clone(ours[name])
	for i := range ratios {
		ratios[i] /= yardstick[name][i]
	}
	fmt.Printf("%-44s %-26v against %-26v ratio %v\n", title+", "+name, ours[name], yardstick[name], ratios)
}

func command(line ...string) *exec.Cmd {
	return exec.CommandContext(context.Background(), line[0], line[1:]...)
}

// run returns what a command printed, with its time and peak memory.
func run(env []string, line ...string) (string, figures, error) {
	// The kernel's own count of a child's peak starts from its parent's, so a small parent takes it.
	log := scratch + "/time"
	cmd := command(slices.Concat([]string{"/usr/bin/time", "-f", "%M", "-o", log}, line)...)
	var stderr strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	start := time.Now()
	out, err := cmd.Output()
	seconds := time.Since(start).Seconds()
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w: %s", strings.Join(line, " "), err, &stderr)
	}
	text, err := os.ReadFile(log)
	var kibibytes float64
	if err == nil {
		_, err = fmt.Sscan(string(text), &kibibytes)
	}
	return string(out), figures{"seconds": seconds, "peak MiB": kibibytes / 1024}, err
}

// wholeProcess is a contender that runs a command from start to end.
func wholeProcess(line ...string) func() (figures, error) {
	return func() (figures, error) {
		_, got, err := run(nil, line...)
		return got, err
	}
}

func goBenchmarks() error {
	cmd := command("go", "test", "-run", "^$", "-bench", ".", "-p", "1", "./viewer", "./render", "./reference")
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}

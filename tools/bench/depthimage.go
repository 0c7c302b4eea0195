//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// depthImages compares opening and exporting a depth image with OpenImageIO's
// reading it, and with an image that has ten times the pixels.
func depthImages() error {
	export := func(file string) func() (figures, error) {
		return wholeProcess(program, "render", file, "--depth-out", filepath.Join(scratch, "z.npy"))
	}
	for _, extension := range []string{".exr", ".png"} {
		var files []string
		for _, size := range []string{"1920x1080", "6072x3415", "8x8"} {
			file, err := generateDepthImage(size, extension)
			if err != nil {
				return err
			}
			files = append(files, file)
		}
		// Our own start is the time to export an image with next to no pixels.
		all, err := alternate(export(files[0]), export(files[1]), export(files[2]), wholeProcess("oiiotool", "--stats", files[0]))
		if err != nil {
			return err
		}
		usual, large, start, oiiotool := all[0], all[1], all[2], all[3]
		allowed := make(series, *rounds)
		for i := range allowed {
			allowed[i] = 2*oiiotool["seconds"][i] + start["seconds"][i]
		}
		fmt.Printf("%s: oiiotool --stats takes %v seconds, and our start %v\n", extension, oiiotool["seconds"], start["seconds"])
		report(extension+" against 2 × oiiotool + start", "seconds", usual, map[string]series{"seconds": allowed})
		for _, name := range []string{"seconds", "peak MiB"} {
			report(extension+" at 10 times the pixels", name, large, usual)
		}
	}
	return nil
}

// generateDepthImage writes the courtyard's depth with a sensor's noise, so that it compresses as real files do.
func generateDepthImage(size, extension string) (string, error) {
	clean, file := filepath.Join(scratch, "clean.exr"), filepath.Join(scratch, size+extension)
	if _, _, err := run(nil, program, "render", "--scene=courtyard", "--size="+size, "--depth-out", clean); err != nil {
		return "", err
	}
	encoding := map[string]string{".exr": "-d float --compression zip", ".png": "--chnames Y --divc 65.535 -d uint16"}[extension]
	line := append([]string{"oiiotool", clean, "--noise:type=gaussian:stddev=0.002"}, strings.Fields(encoding)...)
	_, _, err := run(nil, append(line, "-o", file)...)
	return file, err
}

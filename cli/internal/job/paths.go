package job

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/outfile"
)

// placeholder matches what stands for a frame's number or name in an output's name.
var placeholder = regexp.MustCompile(`%(0[0-9]{1,2})?d|%s`)

// path returns an output's name for this pose. Without --cameras a % is just a character.
func (p pose) path(name string) string {
	if p.source == nil {
		return name
	}
	return placeholder.ReplaceAllStringFunc(name, func(verb string) string {
		if verb == "%s" {
			return p.source.Name()
		}
		return fmt.Sprintf(verb, p.source.Number)
	})
}

func hasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

// checkFlags refuses what is wrong with the flags themselves, before any work is done.
func (o *Outputs) checkFlags(poses []pose) error {
	if o.Distance && o.depth() == "" {
		return usage("--distance changes only the depth map: add --depth-out FILE")
	}
	if poses[0].source != nil && placeholder.MatchString(o.Camera) {
		return usage("--camera-out %s: one file holds every pose: leave the %s out of its name", o.Camera, placeholder.FindString(o.Camera))
	}
	if o.Camera != "" && !hasExtension(o.Camera, ".json") {
		return usage("--camera-out %s: cameras are written as JSON: end the name in .json", o.Camera)
	}
	if err := o.writer().Check(); err != nil {
		return usage("%w", err)
	}
	for _, file := range o.files() {
		if err := file.checkPlaceholders(poses); err != nil {
			return err
		}
		if err := file.checkExtension(); err != nil {
			return err
		}
	}
	return nil
}

func (file output) checkExtension() error {
	switch {
	case file.flag == pointsFlag && !hasExtension(file.name, ".ply"):
		return usage("--points-out %s: points are written as PLY: end the name in .ply", file.name)
	case file.flag == pointsFlag:
		return nil
	case file.values == nil:
		return checkPictureName(file.name)
	}
	if err := depthfile.CheckName(file.name); err != nil {
		return usage("--%s: %w", file.flag, err)
	}
	return nil
}

func checkPictureName(name string) error {
	if !hasExtension(name, ".png") {
		return usage("-o %s: a picture is written as PNG: end the name in .png", name)
	}
	return nil
}

// checkPlaceholders refuses a name that does not give each pose a file of its own.
func (file output) checkPlaceholders(poses []pose) error {
	if len(poses) > 1 && !placeholder.MatchString(file.name) {
		return usage("--%s %s is one name for %d poses: put %%04d or %%s in it", file.flag, file.name, len(poses))
	}
	if poses[0].source == nil || !strings.Contains(file.name, "%s") {
		return nil
	}
	frameOf := map[string]int{}
	for _, p := range poses {
		name, number := p.source.Name(), p.source.Number
		if name == "" {
			return usage("--%s %s: frame %d has no image to take a name from: put %%04d in place of %%s", file.flag, file.name, number)
		}
		if !filepath.IsLocal(name) { // on Windows, C:x and NUL are not in the folder
			return usage("--%s %s: frame %d is called %q, which cannot name a file: put %%04d in place of %%s", file.flag, file.name, number, name)
		}
		key := foldCase(p.path(file.name))
		if other, taken := frameOf[key]; taken {
			return usage("--%s %s: frames %d and %d are both called %q: add %%04d to the name", file.flag, file.name, other, number, name)
		}
		frameOf[key] = number
	}
	return nil
}

// foldCase makes two paths equal if the system's usual file system takes them for one.
func foldCase(path string) string {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return strings.ToLower(path)
	}
	return path
}

// checkPaths refuses a file that cannot be written, is an input, or is named twice.
func (o *Outputs) checkPaths(poses []pose, inputs []string) error {
	flagOf := map[string]string{}
	claim := func(flag, path string) error {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if other, taken := flagOf[foldCase(absolute)]; taken {
			return usage("--%s and --%s both write %s: give each its own name", other, flag, path)
		}
		flagOf[foldCase(absolute)] = flag
		return outfile.Check(path, inputs)
	}
	for _, file := range o.files() {
		for _, p := range poses {
			if err := claim(file.flag, p.path(file.name)); err != nil {
				return err
			}
		}
	}
	if o.Camera != "" {
		return claim("camera-out", o.Camera)
	}
	return nil
}

package camerafile

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// Name returns the name of the frame's image without its folder or extension, or
// "" if it has none. It holds no slash of either kind, and is never "." or "..".
func (p Pose) Name() string {
	if name := stemOf(lastOf(pathParts(p.Image))); strings.Trim(name, ".") != "" {
		return name
	}
	return ""
}

// An extension has a letter in front. Blender's data sets leave it out, so that
// the end of a name such as 1305031102.175304 or frame.0001 must stay.
var extension = regexp.MustCompile(`\.[A-Za-z][A-Za-z0-9]{0,4}$`)

func stemOf(name string) string { return extension.ReplaceAllString(name, "") }

// pathParts splits a path that was written on any system.
func pathParts(name string) []string {
	return strings.Split(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/")
}

func lastOf(parts []string) string { return parts[len(parts)-1] }

// COLMAP names a dense map after the whole name of its photograph.
var denseSuffix = regexp.MustCompile(`\.(geometric|photometric)\.bin$`)

// Find returns the pose that belongs to the image at imagePath: the only one, or
// the one whose photograph or depth file has the image's name, whatever the
// extension. If several have that name, the folders that they are in decide.
func Find(poses []Pose, imagePath string) (Pose, error) {
	if len(poses) == 1 {
		return poses[0], nil
	}
	if absolute, err := filepath.Abs(imagePath); err == nil {
		imagePath = absolute
	}
	wanted := pathParts(denseSuffix.ReplaceAllString(imagePath, ""))
	var best Pose
	var bestScore int
	var numbers []int
	for _, pose := range poses {
		// A frame that names the depth file is a better match than one whose photograph is as alike.
		score := max(2*sharedEnd(wanted, pathParts(pose.depthImage)), 2*sharedEnd(wanted, pathParts(pose.Image))-1)
		if score > bestScore {
			best, bestScore, numbers = pose, score, nil
		}
		if score == bestScore {
			numbers = append(numbers, pose.Number)
		}
	}
	name := stemOf(lastOf(wanted))
	switch {
	case bestScore == 0:
		return Pose{}, fmt.Errorf("none of its %d frames has an image called %q: rename the image, or give a file of one camera", len(poses), name)
	case len(numbers) > 1:
		return Pose{}, fmt.Errorf("%s each have an image called %q: give a file with only one of them", plain.Numbered("frame", numbers), name)
	}
	return best, nil
}

// sharedEnd counts the parts at the ends of two paths that are the same, ignoring extensions.
func sharedEnd(a, b []string) int {
	if stemOf(lastOf(a)) != stemOf(lastOf(b)) {
		return 0
	}
	n := 1
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}

package camerafile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/depthlookup/depthlookup/internal/textfile"
)

// maxLineSize leaves room for a million feature points in one image.
const maxLineSize = 64 << 20

func readTextCameras(file io.Reader) (cameras []colmapCamera, err error) {
	_, err = eachLine(file, func(line string) error {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		if len(fields) == 0 {
			return nil
		}
		if len(fields) < 5 {
			return errors.New("a camera is CAMERA_ID MODEL WIDTH HEIGHT PARAMS, with spaces between")
		}
		id, idErr := parseID(fields[0])
		values, err := parseNumbers(fields[2:])
		if err := cmp.Or(idErr, err); err != nil {
			return err
		}
		cameras = append(cameras, colmapCamera{id, fields[1], values[0], values[1], values[2:]})
		return nil
	})
	return cameras, err
}

// readTextImages reads two lines for each image: its pose, and its feature points.
// The second may be empty, and scripts and editors often drop empty lines. So a
// line is told by what it holds, and not by its place.
//
// It also returns how many images the header counts that are not there.
func readTextImages(file io.Reader) (images []colmapImage, missing int, err error) {
	pointsMayFollow, declared := false, 0
	lastLineEnds, err := eachLine(file, func(line string) error {
		if strings.HasPrefix(line, "#") {
			_, _ = fmt.Sscanf(line, "# Number of images: %d", &declared) // most comments say something else
			return nil
		}
		const beforeName = 9
		fields, name := cutFields(line, beforeName)
		if pointsMayFollow && isPointList(fields, name) {
			pointsMayFollow = false
			return nil
		}
		if name == "" {
			return errors.New("an image is IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME, and its points come in threes, with spaces between")
		}
		id, idErr := parseID(fields[0])
		pose, poseErr := parseNumbers(fields[1:8])
		camera, cameraErr := parseID(fields[8])
		if err := cmp.Or(idErr, poseErr, cameraErr); err != nil {
			return err
		}
		images, pointsMayFollow = append(images, colmapImage{id, camera, [4]float64(pose), [3]float64(pose[4:]), strings.Clone(name)}), true
		return nil
	})
	missing = max(declared-len(images), 0)
	if err == nil && missing > 0 && !lastLineEnds {
		err = fmt.Errorf("it is cut short after %d of its %d images", len(images), declared)
	}
	return images, missing, err
}

// isPointList says whether a line is X Y POINT3D_ID, repeated. It takes the line's
// first fields and the rest, which in an image's line would be the name.
func isPointList(first []string, rest string) bool {
	next, _ := cutFields(rest, 3)
	values, err := parseNumbers(append(first, next...))
	if err != nil || len(values)%3 != 0 {
		return false
	}
	for id := 2; id < len(values); id += 3 {
		if values[id] != math.Trunc(values[id]) {
			return false
		}
	}
	return true
}

// cutFields returns up to n fields from the start of a trimmed line, and the rest of it.
func cutFields(line string, n int) (fields []string, rest string) {
	for line != "" && len(fields) < n {
		end := strings.IndexFunc(line, unicode.IsSpace)
		if end < 0 {
			end = len(line)
		}
		fields, line = append(fields, line[:end]), strings.TrimSpace(line[end:])
	}
	return fields, line
}

func parseID(field string) (uint32, error) {
	id, err := strconv.ParseUint(field, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not an ID: give a whole number", field)
	}
	return uint32(id), nil
}

// eachLine calls read on each line that is not empty, trimmed, and puts the line's
// number in its error. It holds only one line in memory.
func eachLine(file io.Reader, read func(line string) error) (lastLineEnds bool, err error) {
	buffered := bufio.NewReader(file)
	head, _ := buffered.Peek(4) // an error comes again in the scanner
	file = buffered
	if wide := textfile.Wide(head); wide != nil {
		file = wide.NewDecoder().Reader(file)
	}
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<16), maxLineSize)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := scanAnyLines(data, atEOF)
		if advance > 0 {
			lastLineEnds = advance > len(line)
		}
		return advance, line, err
	})
	for number := 1; lines.Scan(); number++ {
		line, isText := textfile.Decode(lines.Bytes())
		if !isText {
			return false, errors.New("it is not text: the files of a binary model end in .bin")
		}
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		if err := read(line); err != nil {
			return false, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return false, fmt.Errorf("a line is longer than %d MiB", maxLineSize>>20)
	}
	return lastLineEnds, lines.Err()
}

// scanAnyLines is bufio.ScanLines, for which a lone \r also ends a line.
func scanAnyLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if end := bytes.IndexAny(data, "\r\n"); end >= 0 && end+1 < len(data) && data[end] == '\r' && data[end+1] != '\n' {
		return end + 1, data[:end], nil
	}
	return bufio.ScanLines(data, atEOF)
}

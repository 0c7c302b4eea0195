// Package pfm reads Portable Float Maps, the format of the Middlebury and Scene Flow data sets.
package pfm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

const gap = `(?:\s|#[^\r\n]*[\r\n])+` // white space and comments

var (
	magic  = regexp.MustCompile(`^P[fF]\s`)
	header = regexp.MustCompile(`^P([fF])` + gap + `(-?\d{1,18})` + gap + `(-?\d{1,18})` + gap + `(\S+)(?:[ \t]*\r?\n|\s)`)
)

// Matches reports whether a file that starts with head is a PFM.
func Matches(head []byte) bool { return magic.Match(head) }

// Read reads a grey map, or a colour one whose channels are equal.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	head, err := file.Head(4096)
	if err != nil {
		return nil, err
	}
	fields := header.FindSubmatch(head)
	if fields == nil {
		return nil, errors.New("the PFM header is cut short or damaged: it should give a width, a height and a scale")
	}
	width, _ := strconv.ParseInt(string(fields[2]), 10, 64) // the pattern admits only numbers that fit
	height, _ := strconv.ParseInt(string(fields[3]), 10, 64)
	if err := raster.CheckSize(width, height); err != nil {
		return nil, err
	}
	// Writers disagree on what the scale's size means, so only its sign counts.
	scale, err := strconv.ParseFloat(string(fields[4]), 64)
	if err != nil || scale == 0 || math.IsNaN(scale) {
		return nil, fmt.Errorf("the PFM header's scale is %.20q, which gives no byte order: it should be a number such as -1", fields[4])
	}
	var order binary.ByteOrder = binary.BigEndian
	layout := "big-endian"
	if scale < 0 {
		order, layout = binary.LittleEndian, "little-endian"
	}
	channels := int64(1)
	if fields[1][0] == 'F' {
		channels = 3
	}
	r, err := file.FloatRows(int64(len(fields[0])), int(width), int(height), int(channels), order, true)
	if err != nil {
		return nil, err
	}
	r.Format, r.Layout = "PFM", layout
	return r, nil
}

// Package colmap reads the dense maps of COLMAP's stereo step: *.geometric.bin and *.photometric.bin.
package colmap

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

var (
	magic  = regexp.MustCompile(`^\d+&\d`)
	header = regexp.MustCompile(`^(\d{1,18})&(\d{1,18})&(\d{1,18})&`) // width, height and channels
)

// Matches reports whether a file that starts with head is a dense map.
func Matches(head []byte) bool { return magic.Match(head) }

// Read reads a depth map.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	head, err := file.Head(64)
	if err != nil {
		return nil, err
	}
	fields := header.FindSubmatch(head)
	if fields == nil {
		return nil, errors.New("the COLMAP header is cut short or damaged: it should read WIDTH&HEIGHT&CHANNELS&")
	}
	width, _ := strconv.ParseInt(string(fields[1]), 10, 64) // the pattern admits only numbers that fit
	height, _ := strconv.ParseInt(string(fields[2]), 10, 64)
	if err := raster.CheckSize(width, height); err != nil {
		return nil, err
	}
	if channels := string(fields[3]); channels != "1" {
		return nil, fmt.Errorf("the COLMAP map has %s channels, where depth has 1 and a normal map has 3: open the file of this name in stereo/depth_maps", channels)
	}
	r, err := file.FloatRows(int64(len(fields[0])), int(width), int(height), 1, binary.LittleEndian, false)
	if err != nil {
		return nil, err
	}
	r.Format = "COLMAP dense map"
	return r, nil
}

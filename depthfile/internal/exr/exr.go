// Package exr reads one channel of a flat OpenEXR image, following "The OpenEXR
// File Layout" at openexr.com.
package exr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// Matches reports whether a file that starts with head is an OpenEXR image.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("\x76\x2f\x31\x01")) }

// compressions lists the schemes by their numbers. Those with no scan lines to a chunk are not read.
var compressions = []struct {
	name  string
	lines int
}{
	{"uncompressed", 1}, {"RLE", 1}, {"ZIPS", 1}, {"ZIP", 16}, {"PIZ", 32},
	{name: "PXR24"}, {name: "B44"}, {name: "B44A"}, {name: "DWAA"}, {name: "DWAB"}, {name: "HTJ2K"}, {name: "HTJ2K"},
}

// A reader decodes one channel of a part. The part is cut into chunks, which are
// tiles or bands of scan lines, and each chunk holds every channel.
type reader struct {
	*part
	choice
	file      raster.File
	multiPart bool
	chunkSize image.Point
	across    int
	offsets   []byte
	out       *raster.Raster
}

// Read reads the channel or part of the given name. With no name it looks for the depth.
func Read(file raster.File, name string) (*raster.Raster, error) {
	parts, multiPart, tableAt, err := readHeaders(file)
	if err != nil {
		return nil, err
	}
	choices := listChoices(parts)
	chosen, err := choose(parts, choices, name)
	if err != nil {
		return nil, err
	}
	r := reader{part: parts[chosen.partIndex], choice: chosen, file: file, multiPart: multiPart}
	if err := r.check(); err != nil {
		return nil, err
	}
	layout := " scan lines"
	r.chunkSize = image.Pt(r.window.Dx(), compressions[r.compression].lines)
	if r.tiled {
		r.chunkSize, layout = r.tile, " tiles"
	}
	r.across = (r.window.Dx() + r.chunkSize.X - 1) / r.chunkSize.X
	// The full-size level's tiles come first in the table, so mip levels can be ignored.
	count := r.across * ((r.window.Dy() + r.chunkSize.Y - 1) / r.chunkSize.Y)
	for _, earlier := range parts[:chosen.partIndex] {
		tableAt += 8 * earlier.chunks
	}
	if r.offsets, err = file.Bytes(tableAt, 8*int64(count), "the table of chunks"); err != nil {
		return nil, err
	}
	if err := raster.CheckExpansion(file.Size(), int64(bytesIn(r.window, r.channels))); err != nil {
		return nil, err
	}
	r.out = raster.New(r.window.Dx(), r.window.Dy(), r.channels[r.channel].sample)
	r.out.Format, r.out.Layout, r.out.Description = "OpenEXR", compressions[r.compression].name+layout, r.comments
	r.out.Channel, r.out.Channels = chosen.label, labels(choices)
	return r.out, raster.Parallel(count, r.readChunk)
}

// check refuses a part that cannot be read.
func (r *reader) check() error {
	if r.deep {
		options := "--flatten"
		if !slices.ContainsFunc(r.channels, func(c channel) bool { return c.name == "A" }) {
			options = "--ch Z,A=1.0 --flatten" // flattening needs an alpha
		}
		return &raster.ConvertError{Reason: "the EXR is a deep image, with many samples to a pixel", Options: options, Extension: ".exr"}
	}
	if int(r.compression) >= len(compressions) {
		return fmt.Errorf("the EXR's compression, number %d, is not known", r.compression)
	}
	if scheme := compressions[r.compression]; scheme.lines == 0 {
		return &raster.ConvertError{Reason: "the EXR's compression, " + scheme.name + ", is not read", Options: "--compression zip", Extension: ".exr"}
	}
	if r.tiled && (r.tile.X < 1 || r.tile.Y < 1) {
		return fmt.Errorf("the EXR header is damaged: its tiles are %d×%d", r.tile.X, r.tile.Y)
	}
	if r.channels[r.channel].sampling != image.Pt(1, 1) {
		return fmt.Errorf("the channel %s is subsampled, so it has no value for most pixels", r.label)
	}
	return raster.CheckSize(int64(r.window.Dx()), int64(r.window.Dy()))
}

// samplesIn returns how many values a channel has across and down an area.
func (c channel) samplesIn(area image.Rectangle) (across, down int) {
	return multiplesIn(area.Min.X, area.Max.X, c.sampling.X), multiplesIn(area.Min.Y, area.Max.Y, c.sampling.Y)
}

// multiplesIn counts the multiples of step from first to end-1.
func multiplesIn(first, end, step int) int {
	toNext := (step - first%step) % step
	return (end - first - toNext + step - 1) / step
}

// bytesIn returns the uncompressed size of some channels in an area.
func bytesIn(area image.Rectangle, channels []channel) (size int) {
	for _, c := range channels {
		across, down := c.samplesIn(area)
		size += across * down * c.sample.Bytes()
	}
	return size
}

func (r *reader) readChunk(s *scratch, index int) error {
	place := image.Pt(index%r.across, index/r.across)
	corner := r.window.Min.Add(image.Pt(place.X*r.chunkSize.X, place.Y*r.chunkSize.Y))
	area := image.Rectangle{Min: corner, Max: corner.Add(r.chunkSize)}.Intersect(r.window)

	// A chunk starts with numbers that say where it belongs, and then its size.
	expected := []int{corner.Y}
	if r.tiled {
		expected = []int{place.X, place.Y, 0, 0}
	}
	if r.multiPart {
		expected = append([]int{r.partIndex}, expected...)
	}
	offset := int64(binary.LittleEndian.Uint64(r.offsets[8*index:]))
	if offset == 0 {
		return fmt.Errorf("the EXR is incomplete: the pixels at row %d were never written", corner.Y-r.window.Min.Y)
	}
	head, err := r.file.Bytes(offset, int64(4*len(expected)+4), "a chunk's header")
	if err != nil {
		return err
	}
	for i, want := range expected {
		if intAt(head, i) != want {
			return fmt.Errorf("the EXR is damaged: chunk %d is not where its table says", index)
		}
	}
	data, err := r.file.Bytes(offset+int64(len(head)), int64(intAt(head, len(expected))), "a chunk")
	if err != nil {
		return err
	}
	if err := r.decodeChunk(s, data, area); err != nil {
		return fmt.Errorf("the EXR's chunk %d is damaged: %w", index, err)
	}
	return nil
}

func (r *reader) decodeChunk(s *scratch, data []byte, area image.Rectangle) error {
	size, scheme := bytesIn(area, r.channels), compressions[r.compression].name
	channels, wanted := r.channels, r.channel
	err := raster.CheckExpansion(int64(len(data)), int64(size))
	switch {
	case err != nil:
	case len(data) == size: // a chunk that compression would not shrink is stored as it is
	case len(data) > size || scheme == "uncompressed":
		err = fmt.Errorf("it has %d bytes, where the header declares %d", len(data), size)
	case scheme == "RLE":
		data, err = s.expandRLE(data, size)
	case scheme == "PIZ":
		data, err = s.expandPIZ(data, size, bytesIn(area, channels[:wanted]), area.Size(), r.out.Sample)
		channels, wanted = channels[wanted:wanted+1], 0
	default:
		data, err = s.expandZIP(data, size)
	}
	if err != nil {
		return err
	}
	// Each row holds all of one channel, then all of the next.
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := image.Rect(area.Min.X, y, area.Max.X, y+1)
		first := row.Min.Sub(r.window.Min)
		r.out.Decode(first.Y*r.out.Width+first.X, row.Dx(), data[bytesIn(row, channels[:wanted]):], r.out.Sample.Bytes(), binary.LittleEndian)
		data = data[bytesIn(row, channels):]
	}
	return nil
}

var errShort = errors.New("its compressed data ends too soon")

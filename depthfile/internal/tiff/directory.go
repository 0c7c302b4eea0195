package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// The tags that are read, by their numbers in the TIFF 6.0 specification.
const (
	imageWidth      = 256
	imageLength     = 257
	bitsPerSample   = 258
	compression     = 259
	photometric     = 262
	stripOffsets    = 273
	orientation     = 274
	samplesPerPixel = 277
	rowsPerStrip    = 278
	stripByteCounts = 279
	planarConfig    = 284
	predictor       = 317
	tileWidth       = 322
	tileLength      = 323
	tileOffsets     = 324
	tileByteCounts  = 325
	sampleFormat    = 339
)

var wantedTags = map[int64]bool{
	imageWidth: true, imageLength: true, bitsPerSample: true, compression: true, photometric: true, stripOffsets: true,
	orientation: true, samplesPerPixel: true, rowsPerStrip: true, stripByteCounts: true, planarConfig: true, predictor: true,
	tileWidth: true, tileLength: true, tileOffsets: true, tileByteCounts: true, sampleFormat: true,
}

// integerBytes gives the sizes of the types BYTE, SHORT, LONG, their signed forms, and LONG8.
var integerBytes = map[int64]int64{1: 1, 3: 2, 4: 4, 6: 1, 8: 2, 9: 4, 16: 8}

// A directory holds the tags of the file's first image.
type directory struct {
	order binary.ByteOrder
	tags  map[int64][]int64
	// more says that another image follows.
	more bool
}

// value returns a tag's first value, or fallback if the file leaves the tag out.
func (d *directory) value(tag, fallback int64) int64 {
	if values := d.tags[tag]; len(values) > 0 {
		return values[0]
	}
	return fallback
}

// integer reads a number that fills data.
func (d *directory) integer(data []byte) int64 {
	switch len(data) {
	case 1:
		return int64(data[0])
	case 2:
		return int64(d.order.Uint16(data))
	case 4:
		return int64(d.order.Uint32(data))
	}
	return int64(d.order.Uint64(data))
}

func readDirectory(file raster.File) (*directory, error) {
	head, err := file.Bytes(0, 16, "the TIFF header")
	if err != nil {
		return nil, err
	}
	d := &directory{order: binary.LittleEndian, tags: map[int64][]int64{}}
	if head[0] == 'M' {
		d.order = binary.BigEndian
	}
	// BigTIFF differs only in the width of its offsets and counts.
	word, countBytes := int64(4), int64(2)
	if d.integer(head[2:4]) == 43 {
		word, countBytes = 8, 8
	}
	at := d.integer(head[word : 2*word])
	data, err := file.Bytes(at, countBytes, "the directory")
	if err != nil {
		return nil, err
	}
	count, entryBytes := d.integer(data), 4+2*word
	if count < 1 || count > 1<<16 {
		return nil, errors.New("the TIFF's directory is damaged")
	}
	if data, err = file.Bytes(at+countBytes, count*entryBytes+word, "the directory"); err != nil {
		return nil, err
	}
	for i := range count {
		if err := d.readEntry(file, data[i*entryBytes:][:entryBytes], word); err != nil {
			return nil, err
		}
	}
	d.more = d.integer(data[count*entryBytes:]) != 0
	return d, nil
}

func (d *directory) readEntry(file raster.File, entry []byte, word int64) error {
	const mostValues = 1 << 22 // more than the largest image has tiles
	tag, size, count, data := d.integer(entry[:2]), integerBytes[d.integer(entry[2:4])], d.integer(entry[4:4+word]), entry[4+word:]
	if !wantedTags[tag] || d.tags[tag] != nil {
		return nil
	}
	if size == 0 || count < 0 || count > mostValues {
		return fmt.Errorf("the TIFF's tag %d is damaged", tag)
	}
	if count*size > word { // the values lie elsewhere, and the entry has their offset
		var err error
		if data, err = file.Bytes(d.integer(data), count*size, fmt.Sprint("tag ", tag)); err != nil {
			return err
		}
	}
	d.tags[tag] = make([]int64, count)
	for i := range count {
		d.tags[tag][i] = d.integer(data[i*size:][:size])
	}
	return nil
}

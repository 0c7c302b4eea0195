// Package tiff reads TIFF images of integers or floats. golang.org/x/image/tiff
// refuses floats, so only its LZW decoder is used.
package tiff

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// Matches reports whether a file that starts with head is a TIFF or a BigTIFF.
func Matches(head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
}

// compressions names the schemes. The first three are read.
var compressions = map[int64]string{
	1: uncompressed, 5: "LZW", 8: "Deflate", 32946: "Deflate",
	6: "JPEG", 7: "JPEG", 32773: "PackBits", 34887: "LERC", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
}

const uncompressed = "uncompressed"

// A layout says how the image is cut into blocks: tiles, or strips of whole rows.
type layout struct {
	*directory
	file                    raster.File
	width, height           int
	sample                  raster.Sample
	compression             string
	tiled                   bool
	blockWidth, blockHeight int
	// A pixel's samples are either interleaved in one block, or each in a plane of blocks.
	interleaved, planes int
	offsets, lengths    []int64
}

// Read reads the first image. It may be grey, or have equal red, green and blue.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	d, err := readDirectory(file)
	if err != nil {
		return nil, err
	}
	l := &layout{directory: d, file: file}
	if err := l.describePixels(); err != nil {
		return nil, err
	}
	if err := l.describeBlocks(); err != nil {
		return nil, err
	}
	r, err := l.readPlane(0)
	if err != nil {
		return nil, err
	}
	if err := l.checkPlanesAreGray(r); err != nil {
		return nil, err
	}
	r.Format, r.Layout = "TIFF", l.compression+" "+l.blockName()+"s"
	if d.more {
		r.Warn("it holds several images, and the first is read")
	}
	if turn := d.value(orientation, 1); turn > 1 {
		r.Warn("its orientation tag is %d, which is ignored: rows are read in the order that they are stored", turn)
	}
	return r, nil
}

func (l *layout) blockName() string {
	if l.tiled {
		return "tile"
	}
	return "strip"
}

func (l *layout) describePixels() error {
	const palette, mostSamples = 3, 4
	width, height := l.value(imageWidth, 0), l.value(imageLength, 0)
	if err := raster.CheckSize(width, height); err != nil {
		return err
	}
	l.width, l.height = int(width), int(height)
	if l.value(photometric, 1) == palette {
		return errors.New("the TIFF is a colour-mapped picture, not depth: open the values that it was made from")
	}
	scheme := l.value(compression, 1)
	l.compression = compressions[scheme]
	if !slices.Contains([]string{uncompressed, "LZW", "Deflate"}, l.compression) {
		name := cmp.Or(l.compression, fmt.Sprint("number ", scheme))
		return &raster.ConvertError{Reason: "the TIFF's compression, " + name + ", is not read", Options: "--compression zip", Extension: ".tif"}
	}
	kind := map[int64]raster.Kind{1: raster.Unsigned, 2: raster.Signed, 3: raster.Float}[l.value(sampleFormat, 1)]
	l.sample = raster.Sample{Kind: kind, Bits: int(l.value(bitsPerSample, 1))}
	if l.sample.Decoder(l.order) == nil || slices.ContainsFunc(l.tags[bitsPerSample], func(bits int64) bool { return int(bits) != l.sample.Bits }) {
		return &raster.ConvertError{Reason: fmt.Sprintf("the TIFF's %d-bit samples are not read", l.sample.Bits), Options: "-d float", Extension: ".tif"}
	}
	samples := l.value(samplesPerPixel, 1)
	if samples < 1 || samples > mostSamples {
		return &raster.ConvertError{Reason: fmt.Sprintf("the TIFF has %d bands, where depth has one", samples), Options: "--ch 0", Extension: ".tif"}
	}
	l.interleaved, l.planes = int(samples), 1
	if l.value(planarConfig, 1) == 2 {
		l.interleaved, l.planes = 1, int(samples)
	}
	if scheme := l.value(predictor, 1); scheme < 1 || scheme > floatPredictor {
		return &raster.ConvertError{Reason: fmt.Sprintf("the TIFF's predictor, number %d, is not read", scheme), Options: "--compression zip", Extension: ".tif"}
	}
	return nil
}

func (l *layout) describeBlocks() error {
	width, height := int64(l.width), min(l.value(rowsPerStrip, math.MaxInt64), int64(l.height))
	l.offsets, l.lengths, l.tiled = l.tags[stripOffsets], l.tags[stripByteCounts], l.tags[tileWidth] != nil
	if l.tiled {
		width, height = l.value(tileWidth, 0), l.value(tileLength, 0)
		l.offsets, l.lengths = l.tags[tileOffsets], l.tags[tileByteCounts]
	}
	if raster.CheckSize(width, height) != nil {
		return fmt.Errorf("the TIFF is damaged: its %ss are %d×%d", l.blockName(), width, height)
	}
	l.blockWidth, l.blockHeight = int(width), int(height)
	across, down := l.blocks()
	if need := across * down * l.planes; len(l.offsets) != need || len(l.lengths) != need {
		return fmt.Errorf("the TIFF is damaged: its size needs %d %ss, and it lists %d", need, l.blockName(), min(len(l.offsets), len(l.lengths)))
	}
	for i, offset := range l.offsets {
		if err := l.file.Holds(offset, l.lengths[i], "a "+l.blockName()); err != nil {
			return err
		}
	}
	return raster.CheckExpansion(l.file.Size(), int64(across*down)*width*height*int64(l.interleaved*l.sample.Bytes()))
}

func (l *layout) blocks() (across, down int) {
	return (l.width + l.blockWidth - 1) / l.blockWidth, (l.height + l.blockHeight - 1) / l.blockHeight
}

func (l *layout) checkPlanesAreGray(red *raster.Raster) error {
	for plane := 1; plane < 3 && l.planes >= 3; plane++ {
		other, err := l.readPlane(plane)
		if err != nil {
			return err
		}
		for i := range l.width * l.height {
			if cmp.Compare(red.At(i), other.At(i)) != 0 {
				return raster.ErrColor
			}
		}
	}
	return nil
}

type scratch struct {
	inflater     raster.Inflater
	block, spare []byte
}

func (l *layout) readPlane(plane int) (*raster.Raster, error) {
	r := raster.New(l.width, l.height, l.sample)
	across, down := l.blocks()
	pixelBytes := l.interleaved * l.sample.Bytes()
	rowBytes := l.blockWidth * pixelBytes
	return r, raster.Parallel(across*down, func(s *scratch, block int) error {
		left, top := block%across*l.blockWidth, block/across*l.blockHeight
		columns, rows := min(l.blockWidth, l.width-left), min(l.blockHeight, l.height-top)
		s.block = raster.Resize(s.block, rows*rowBytes)
		if err := l.expand(s, plane*across*down+block, (l.blockHeight-rows)*rowBytes); err != nil {
			return fmt.Errorf("the TIFF's %s %d is damaged: %w", l.blockName(), block, err)
		}
		for y := range rows {
			row, order := l.unpredict(s.block[y*rowBytes:][:rowBytes], &s.spare)
			if l.interleaved >= 3 && !raster.IsGray(row[:columns*pixelBytes], l.sample.Bytes(), pixelBytes) {
				return raster.ErrColor
			}
			r.Decode((top+y)*l.width+left, columns, row, pixelBytes, order)
		}
		return nil
	})
}

// expand fills s.block. Up to padding bytes may follow, for rows below the image's last.
func (l *layout) expand(s *scratch, block, padding int) error {
	data, err := l.file.Bytes(l.offsets[block], l.lengths[block], "the block")
	if err != nil {
		return err
	}
	var stream io.Reader = bytes.NewReader(data)
	switch l.compression {
	case "LZW":
		stream = lzw.NewReader(stream, lzw.MSB, 8)
	case "Deflate":
		if stream, err = s.inflater.Open(data); err != nil {
			return err
		}
	}
	if n, err := io.ReadFull(stream, s.block); err != nil {
		return fmt.Errorf("it gives %d of the %d bytes that the header declares: %w", n, len(s.block), err)
	}
	rest, err := io.CopyN(io.Discard, stream, int64(padding)+1)
	switch {
	case rest > int64(padding) && l.compression != uncompressed:
		return raster.ErrOverflow
	case l.compression == "Deflate" && !errors.Is(err, io.EOF): // its checksum is wrong; LZW has none, and may lack an end code
		return err
	}
	return nil
}

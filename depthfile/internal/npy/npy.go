// Package npy reads NumPy's arrays, alone (.npy) or in a ZIP archive (.npz), as
// numpy.lib.format defines them. It never unpickles.
package npy

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

const magic = "\x93NUMPY"

// The header is a Python dictionary with these three keys, in any order.
var (
	typeKey  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([a-zA-Z])(\d*)|\[)`)
	orderKey = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
)

// Matches reports whether a file that starts with head is an array.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Read reads an array that has two axes, apart from any of length 1.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	stream := bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 64<<10)
	h, err := readHeader(stream)
	if err != nil {
		return nil, err
	}
	r, err := h.readValues(stream, file.Size())
	if err != nil {
		return nil, err
	}
	r.Format = "NPY"
	return r, nil
}

type header struct {
	width, height int
	sample        raster.Sample
	order         binary.ByteOrder
	// fortran says that the values run column by column.
	fortran bool
	// size is the header's own, in bytes.
	size int64
}

func readHeader(stream io.Reader) (header, error) {
	const longest = 1 << 16
	damaged := errors.New("the NumPy header is cut short or damaged")
	start := make([]byte, len(magic)+2)
	if _, err := io.ReadFull(stream, start); err != nil || !Matches(start) {
		return header{}, damaged
	}
	length, lengthBytes := make([]byte, 4), 4
	switch version := start[len(magic)]; version {
	case 1:
		lengthBytes = 2
	case 2, 3:
	default:
		return header{}, fmt.Errorf("version %d of NumPy's format is not known: versions 1 to 3 are read", version)
	}
	if _, err := io.ReadFull(stream, length[:lengthBytes]); err != nil || binary.LittleEndian.Uint32(length) > longest {
		return header{}, damaged
	}
	text := make([]byte, binary.LittleEndian.Uint32(length))
	if _, err := io.ReadFull(stream, text); err != nil {
		return header{}, damaged
	}
	dtype, order, shape := typeKey.FindSubmatch(text), orderKey.FindSubmatch(text), shapeKey.FindSubmatch(text)
	if dtype == nil || order == nil || shape == nil {
		return header{}, damaged
	}
	h := header{fortran: string(order[1]) == "True", size: int64(len(start) + lengthBytes + len(text))}
	if err := h.setType(string(dtype[1]), string(dtype[2]), string(dtype[3])); err != nil {
		return header{}, err
	}
	err := h.setShape(string(shape[1]))
	return h, err
}

func (h *header) setType(order, kind, size string) error {
	switch kind {
	case "O":
		return errors.New("the array holds pickled Python objects, which are never loaded: save the depth alone, as an array of numbers")
	case "":
		return errors.New("the array holds records: save the field with the depth alone")
	}
	h.order = binary.LittleEndian
	if order == ">" {
		h.order = binary.BigEndian
	}
	h.sample = raster.Sample{
		Kind: map[string]raster.Kind{"f": raster.Float, "u": raster.Unsigned, "i": raster.Signed}[kind],
		Bits: map[string]int{"1": 8, "2": 16, "4": 32, "8": 64}[size],
	}
	if h.sample.Decoder(h.order) == nil {
		return fmt.Errorf("the array's type is %s%.8s: depth should be integers, or floats of 16, 32 or 64 bits", kind, size)
	}
	return nil
}

func (h *header) setShape(text string) error {
	var axes []int64
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		length, err := strconv.ParseInt(strings.TrimSuffix(field, "L"), 10, 64) // Python 2 wrote 480L
		if err != nil {
			return fmt.Errorf("the NumPy header is damaged: its shape is (%s)", text)
		}
		axes = append(axes, length)
	}
	if len(axes) > 2 && axes[len(axes)-1] == 1 {
		axes = axes[:len(axes)-1] // one channel, so (1, W, 1) is a row
	}
	for len(axes) > 2 && slices.Contains(axes, 1) {
		i := slices.Index(axes, 1)
		axes = slices.Delete(axes, i, i+1)
	}
	if len(axes) != 2 {
		return fmt.Errorf("the array's shape is (%s): a depth image is (height, width), and any other axis has length 1", text)
	}
	h.height, h.width = int(axes[0]), int(axes[1])
	return raster.CheckSize(axes[1], axes[0])
}

// readValues reads what follows the header, in a stream of size bytes in all.
func (h header) readValues(stream io.Reader, size int64) (*raster.Raster, error) {
	step := h.sample.Bytes()
	need, have := int64(h.width)*int64(h.height)*int64(step), size-h.size
	if have < need {
		return nil, fmt.Errorf("the array is cut short: %d×%d values of %s need %d bytes, and it has %d", h.width, h.height, h.sample, need, have)
	}
	r, decode := raster.New(h.width, h.height, h.sample), h.sample.Decoder(h.order)
	lines, length, lineStride, valueStride := h.height, h.width, h.width, 1
	if h.fortran {
		lines, length, lineStride, valueStride = h.width, h.height, 1, h.width
		r.Layout = "Fortran order"
	}
	data := make([]byte, length*step)
	for line := range lines {
		if _, err := io.ReadFull(stream, data); err != nil {
			return nil, fmt.Errorf("the array is damaged: %w", err)
		}
		for i := range length {
			r.Set(line*lineStride+i*valueStride, decode(data[i*step:]))
		}
	}
	// Reading on to the end also verifies an archive's checksum.
	switch rest, err := io.ReadAll(io.LimitReader(stream, int64(len(magic)))); {
	case err != nil:
		return nil, fmt.Errorf("the array is damaged: %w", err)
	case Matches(rest):
		r.Warn("it holds several arrays, and the first is read")
	case len(rest) > 0:
		return nil, fmt.Errorf("the header gives a size of %d×%d, but %d more bytes follow those values", h.width, h.height, have-need)
	}
	return r, nil
}

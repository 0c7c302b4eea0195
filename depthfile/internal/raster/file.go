package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// A File is the bytes of an image. It may be read from several goroutines.
type File struct{ *io.SectionReader }

// Holds returns an error that names what, unless the file has count bytes at offset.
func (f File) Holds(offset, count int64, what string) error {
	if offset < 0 || count < 0 || offset > f.Size() || count > f.Size()-offset {
		return fmt.Errorf("the file is cut short or damaged: it has %d bytes, but %s should be %d bytes from byte %d", f.Size(), what, count, offset)
	}
	return nil
}

// Bytes reads count bytes at offset. It allocates nothing for bytes that the file lacks.
func (f File) Bytes(offset, count int64, what string) ([]byte, error) {
	if err := f.Holds(offset, count, what); err != nil || count == 0 {
		return nil, err
	}
	data := make([]byte, count)
	if n, err := f.ReadAt(data, offset); n < len(data) {
		return nil, fmt.Errorf("cannot read %s: %w", what, err)
	}
	return data, nil
}

// Head returns the first count bytes, or all of a shorter file.
func (f File) Head(count int64) ([]byte, error) {
	return f.Bytes(0, min(count, f.Size()), "the header")
}

// FloatRows reads an image of uncompressed float32 pixels that fill the file from
// offset to its end. A pixel is one value, or three equal ones.
func (f File) FloatRows(offset int64, width, height, channels int, order binary.ByteOrder, bottomUp bool) (*Raster, error) {
	const lineEnd = 2 // some writers end the file as they would a text
	pixelBytes := channels * Float32.Bytes()
	rowBytes := int64(width * pixelBytes)
	if err := f.Holds(offset, rowBytes*int64(height), "the pixels"); err != nil {
		return nil, err
	}
	if extra := f.Size() - offset - rowBytes*int64(height); extra > lineEnd {
		return nil, fmt.Errorf("the header gives a size of %d×%d, but %d more bytes follow those pixels", width, height, extra)
	}
	r, row := New(width, height, Float32), make([]byte, rowBytes)
	for y := range height {
		if _, err := f.ReadAt(row, offset+int64(y)*rowBytes); err != nil {
			return nil, err
		}
		if channels > 1 && !IsGray(row, Float32.Bytes(), pixelBytes) {
			return nil, ErrColor
		}
		if bottomUp {
			y = height - 1 - y
		}
		r.Decode(y*width, width, row, pixelBytes, order)
	}
	return r, nil
}

// CheckExpansion refuses compressed data that is too short to hold what a header
// declares, before any memory is set aside for it.
func CheckExpansion(compressed, declared int64) error {
	const bestRatio = 2048 // Deflate reaches 1,032 to 1, and TIFF's LZW about 1,400
	if declared/bestRatio > compressed {
		return fmt.Errorf("the file is cut short or damaged: %d compressed bytes cannot hold the %d that the header declares", compressed, declared)
	}
	return nil
}

// ErrOverflow says that compressed data holds more than the header declares.
var ErrOverflow = errors.New("it expands past the size that the header declares")

// Fill fills out from a decompressor, which must then be at its end.
func Fill(out []byte, from io.Reader) error {
	if n, err := io.ReadFull(from, out); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("it expands to %d bytes, where the header declares %d", n, len(out))
	} else if err != nil {
		return err
	}
	// Reading on to the end also verifies the checksum.
	if n, err := io.ReadFull(from, make([]byte, 1)); n > 0 {
		return ErrOverflow
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// An Inflater opens one zlib stream after another, and reuses its memory.
type Inflater struct{ stream io.ReadCloser }

// Open returns the expanded data. It is valid until the next call.
func (z *Inflater) Open(data []byte) (io.Reader, error) {
	if resetter, reusable := z.stream.(zlib.Resetter); reusable {
		return z.stream, resetter.Reset(bytes.NewReader(data), nil)
	}
	var err error
	z.stream, err = zlib.NewReader(bytes.NewReader(data))
	return z.stream, err
}

// Resize returns buffer with the given length, and whatever contents.
func Resize[T any](buffer []T, length int) []T { return slices.Grow(buffer[:0], length)[:length] }

// Parallel decodes blocks 0 to count-1 on several cores, and returns the error of
// the first bad one. Each goroutine has a Scratch of its own to reuse.
func Parallel[Scratch any](count int, decode func(scratch *Scratch, block int) error) error {
	const mostWorkers = 8 // each holds a whole block in memory
	errs := make([]error, min(count, runtime.GOMAXPROCS(0), mostWorkers))
	var workers sync.WaitGroup
	for w := range errs {
		workers.Go(func() {
			var scratch Scratch
			for block := w * count / len(errs); block < (w+1)*count/len(errs) && errs[w] == nil; block++ {
				errs[w] = decode(&scratch, block)
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// List joins names for a message, and leaves out the end of a long list.
func List(names []string) string {
	const most = 24
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// A ConvertError refuses a variant of a format that oiiotool can convert.
type ConvertError struct {
	Reason string
	// Options are oiiotool's, and Extension is that of the file to write.
	Options, Extension string
}

func (e *ConvertError) Error() string { return e.Reason }

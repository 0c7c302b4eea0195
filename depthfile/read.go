package depthfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/colmap"
	"github.com/depthlookup/depthlookup/depthfile/internal/dds"
	"github.com/depthlookup/depthlookup/depthfile/internal/exr"
	"github.com/depthlookup/depthlookup/depthfile/internal/npy"
	"github.com/depthlookup/depthlookup/depthfile/internal/pfm"
	"github.com/depthlookup/depthlookup/depthfile/internal/png"
	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
	"github.com/depthlookup/depthlookup/depthfile/internal/tiff"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
)

// An Image is one channel of a file, with the values that the file holds.
type Image struct {
	Path          string
	Width, Height int
	// Encoding names the format, the type of its samples and their layout.
	Encoding string
	// Channel is the one that was read, among Channels. A format without names leaves both empty.
	Channel  string
	Channels []string

	raster *raster.Raster
}

// At returns the value in column x and row y, counted from the top left.
func (m *Image) At(x, y int) float64 { return m.raster.At(y*m.Width + x) }

type format struct {
	matches func(head []byte) bool
	read    func(file raster.File, channel string) (*raster.Raster, error)
}

var formats = []format{
	{png.Matches, png.Read},
	{exr.Matches, exr.Read},
	{npy.Matches, npy.Read},
	{npy.MatchesArchive, npy.ReadArchive},
	{pfm.Matches, pfm.Read},
	{tiff.Matches, tiff.Read},
	{dds.Matches, dds.Read},
	{colmap.Matches, colmap.Read},
	{isJPEG, refuseJPEG},
}

// headBytes is enough of a file to tell its format.
const headBytes = 512

// shortestMagic is the length below which a file cannot show its format.
const shortestMagic = 8

// Matches reports whether the file at path is an image, and so is for this package
// and not for package model. Content decides, and a name only in a file that has none.
func Matches(path string) bool {
	matches := false
	_ = withFile(path, func(file raster.File) error { // whoever reads the file will report what is wrong with it
		head, err := file.Head(headBytes)
		named := slices.Contains([]string{".png", ".exr", ".npy", ".npz", ".pfm", ".tif", ".tiff", ".dds"}, extension(path))
		matches = formatOf(head) != nil && !isBinarySTL(head, file.Size()) || named && len(head) < shortestMagic
		return err
	})
	return matches
}

// isBinarySTL guards against the one model format whose first bytes are free text.
func isBinarySTL(head []byte, size int64) bool {
	const countAt, headerBytes, triangleBytes = 80, 84, 50
	return len(head) >= headerBytes && size == headerBytes+triangleBytes*int64(binary.LittleEndian.Uint32(head[countAt:]))
}

func formatOf(head []byte) *format {
	if i := slices.IndexFunc(formats, func(f format) bool { return f.matches(head) }); i >= 0 {
		return &formats[i]
	}
	return nil
}

func isJPEG(head []byte) bool { return strings.HasPrefix(string(head), "\xff\xd8\xff") }

var errJPEG = errors.New("a JPEG is a picture, and too coarse to hold depth: open the depth image, and give this file to --color")

func refuseJPEG(raster.File, string) (*raster.Raster, error) { return nil, errJPEG }

// Read reads the named channel of an OpenEXR image, or array of an NPZ archive.
// If channel is empty it looks for the depth.
func Read(path, channel string) (*Image, error) {
	var r *raster.Raster
	err := withFile(path, func(file raster.File) (err error) {
		r, err = decode(file, channel)
		return err
	})
	if convert, ok := errors.AsType[*raster.ConvertError](err); ok {
		// An absolute path cannot be mistaken for an option.
		from, _ := filepath.Abs(path)
		to := strings.TrimSuffix(from, filepath.Ext(from)) + "-converted" + convert.Extension
		command := slices.Concat([]string{"oiiotool", "-a", from}, strings.Fields(convert.Options), []string{"-o", to})
		err = fmt.Errorf("%w: convert it with %s", err, setting.Quote(command))
	}
	if err != nil {
		return nil, fileError{path, err}
	}
	encoding := strings.TrimSuffix(fmt.Sprintf("%s, %s, %s", r.Format, r.Sample, r.Layout), ", ")
	return &Image{Path: path, Width: r.Width, Height: r.Height, Encoding: encoding, Channel: r.Channel, Channels: r.Channels, raster: r}, nil
}

func decode(file raster.File, channel string) (*raster.Raster, error) {
	head, err := file.Head(headBytes)
	switch f := formatOf(head); {
	case err != nil:
		return nil, err
	case len(head) == 0:
		return nil, errors.New("the file is empty")
	case f == nil:
		return nil, errors.New("the content is no depth image: PNG, OpenEXR, NPY, NPZ, PFM, TIFF, DDS and COLMAP's dense maps are read")
	default:
		return f.read(file, channel)
	}
}

// withFile opens a regular file for the length of a call. Its errors leave the path out.
func withFile(path string, use func(raster.File) error) error {
	// Look before opening: opening a pipe blocks, and opening a device can act on it.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return withoutPath(err)
	case info.IsDir():
		return errors.New("is a directory")
	case !info.Mode().IsRegular():
		return errors.New("is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return withoutPath(err)
	}
	defer file.Close() //nolint:errcheck // it was only read
	return use(raster.File{SectionReader: io.NewSectionReader(file, 0, info.Size())})
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// A fileError is one line of plain text that starts with a file's path.
type fileError struct {
	path string
	err  error
}

func (e fileError) Error() string { return plain.Text(e.path + ": " + e.err.Error()) }
func (e fileError) Unwrap() error { return e.err }

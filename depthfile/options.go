package depthfile

import (
	"errors"
	"image"
	"io"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
	"github.com/depthlookup/depthlookup/internal/imagefile"
)

// Options describe a depth image as the command's flags do, with files given by name.
type Options struct {
	Settings
	Color string `flag:"color" label:"Colour file" placeholder:"FILE" help:"a picture of the same view as a depth image, at any size"`

	// Cameras names a camera file. It and the next three are the flags that a model shares.
	Cameras                  string
	Intrinsics               camerafile.Intrinsics
	OriginalFrame, Undistort bool
}

// Loader reads the files that the options name, and returns a loader with no Camera
// yet. Of cameras, only Warn and Opened are used.
func (o Options) Loader(cameras camerafile.Reader) (l Loader, err error) {
	l = Loader{Settings: o.Settings, Intrinsics: o.Intrinsics}
	if o.Cameras != "" {
		cameras.Intrinsics, cameras.OriginalFrame = o.Intrinsics, o.OriginalFrame
		if l.Poses, err = cameras.Read(o.Cameras); err != nil {
			return Loader{}, err
		}
	}
	if o.Undistort {
		for i := range l.Poses {
			l.Poses[i].Distortion = camerafile.Distortion{}
		}
	}
	if o.Color != "" {
		l.Color, err = ReadPicture(o.Color)
	}
	return l, err
}

// IsPicture reports whether an error from reading a depth image says that the file is a colour picture.
func IsPicture(err error) bool { return errors.Is(err, raster.ErrColor) || errors.Is(err, errJPEG) }

// ReadPicture reads a PNG, JPEG, WebP, BMP, TIFF or TGA picture.
func ReadPicture(path string) (picture *image.NRGBA, err error) {
	err = withFile(path, func(file raster.File) error {
		picture, err = decodePicture(file)
		return err
	})
	if err != nil {
		return nil, fileError{path, err}
	}
	return picture, nil
}

func decodePicture(file raster.File) (*image.NRGBA, error) {
	head, err := file.Head(imagefile.SignatureBytes)
	if err != nil {
		return nil, err
	}
	if err := imagefile.CheckSignature(head); err != nil {
		return nil, err
	}
	data, err := io.ReadAll(file)
	if err != nil {
		return nil, err
	}
	size, err := imagefile.Size(data)
	if err != nil {
		return nil, err
	}
	if err := raster.CheckSize(int64(size.X), int64(size.Y)); err != nil {
		return nil, err
	}
	decoded, err := imagefile.Decode(data)
	if err != nil {
		return nil, err
	}
	return imagefile.ToNRGBA(decoded), nil
}

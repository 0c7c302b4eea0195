// Package texture decodes a model's images, several at a time.
package texture

import (
	"errors"
	"fmt"
	"image"
	"runtime"

	"github.com/depthlookup/depthlookup/internal/imagefile"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A Set collects the images that materials ask for while geometry is read, so
// that a bad model fails before any time goes on them. Its zero value is empty.
type Set struct {
	images []*Image
	byPath map[string]*Image
	uses   []Use
}

// An Image is a picture that is yet to be decoded.
type Image struct {
	name    string
	read    func() ([]byte, error)
	owner   *source.File // the file that refers to it
	decoded *image.NRGBA

	alphaChecked bool
}

// A Use asks for a material's texture. If no image can be read, the material keeps none.
type Use struct {
	Material *scene.Material
	// Sampling gives the texture's wrapping and filter.
	Sampling scene.Texture
	// Color or Mask may be nil. A mask replaces Color's alpha.
	Color, Mask *Image
	// AlphaMayBeUnused says that the format does not tell whether an image's alpha
	// means anything. If it is 0 everywhere, it does not.
	AlphaMayBeUnused bool
}

// Embedded adds an image that owner holds.
func (s *Set) Embedded(owner *source.File, name string, read func() ([]byte, error)) *Image {
	img := &Image{name: name, read: read, owner: owner}
	s.images = append(s.images, img)
	return img
}

// External adds an image in a side file. If there is no such file, it warns and returns nil.
func (s *Set) External(owner *source.File, name string) *Image {
	path, err := owner.Find(name)
	name = source.UTF8(name)
	if err != nil {
		warn(owner, name, err)
		return nil
	}
	if s.byPath == nil {
		s.byPath = map[string]*Image{}
	}
	if s.byPath[path] == nil {
		s.byPath[path] = s.Embedded(owner, name, func() ([]byte, error) { return readFile(owner, path) })
	}
	return s.byPath[path]
}

// Use records what [Set.Decode] is to do for a material.
func (s *Set) Use(use Use) { s.uses = append(s.uses, use) }

// Decode gives the materials their textures. An image that cannot be read is a
// warning, and one that is past a limit is an error.
func (s *Set) Decode(job *source.Job) error {
	if err := s.decodeImages(job); err != nil {
		return err
	}
	masked := map[[2]*image.NRGBA]*image.NRGBA{}
	for _, use := range s.uses {
		if use.AlphaMayBeUnused {
			use.Color.fillUnusedAlpha()
			use.Mask.fillUnusedAlpha()
		}
		texture := use.Sampling
		if use.Color != nil {
			texture.Name, texture.Image = use.Color.name, use.Color.decoded
		}
		if use.Mask != nil && use.Mask.decoded != nil {
			pair := [2]*image.NRGBA{texture.Image, use.Mask.decoded}
			if masked[pair] == nil {
				masked[pair] = applyMask(texture.Image, use.Mask.decoded)
			}
			if texture.Image == nil {
				texture.Name = use.Mask.name
			}
			texture.Image = masked[pair]
		}
		if texture.Image != nil {
			use.Material.Texture = &texture
		}
	}
	return nil
}

// decodeImages reads and reports on the caller's goroutine, in order, and
// decodes on others.
func (s *Set) decodeImages(job *source.Job) error {
	results := make([]chan error, len(s.images))
	ahead := runtime.GOMAXPROCS(0) + 1
	var started int
	var texels int64
	for i, img := range s.images {
		for ; started < min(i+ahead, len(s.images)); started++ {
			results[started] = s.images[started].start(&texels)
		}
		err := <-results[i]
		if _, past := errors.AsType[*limit.Error](err); past {
			return fmt.Errorf("texture %s: %w", source.Quote(img.name), err)
		}
		if cancelled := job.Advance(source.Decoding, int64(i+1), int64(len(s.images))); cancelled != nil {
			return cancelled
		}
		if err != nil {
			warn(img.owner, img.name, err)
		}
	}
	return nil
}

// start begins to decode the image, and adds its size to texels.
func (img *Image) start(texels *int64) chan error {
	result := make(chan error, 1)
	data, err := img.read()
	if err == nil {
		err = checkSize(data, texels)
	}
	if err != nil {
		result <- err
		return result
	}
	go func() {
		var err error
		img.decoded, err = decode(data)
		result <- err
	}()
	return result
}

func readFile(owner *source.File, path string) ([]byte, error) {
	file, err := owner.OpenSide(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	// A wrong name can point at anything: see that it is an image before reading it all.
	head, err := file.Head(imagefile.SignatureBytes)
	if err != nil {
		return nil, err
	}
	if err := imagefile.CheckSignature(head); err != nil {
		return nil, err
	}
	return file.Bytes(file.Size)
}

func warn(owner *source.File, name string, err error) {
	owner.Warnf("texture %s is left out: %v", source.Quote(name), err)
}

// Package png reads grey PNGs, and the text chunks that explain their values.
package png

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

const signature = "\x89PNG\r\n\x1a\n"

// Matches reports whether a file that starts with head is a PNG.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte(signature[:4])) }

// Read reads a grey image, or one whose red, green and blue are equal. It ignores alpha.
func Read(file raster.File, _ string) (*raster.Raster, error) {
	head, err := file.Bytes(0, 26, "the PNG header")
	if err != nil {
		return nil, err
	}
	if string(head[:8]) != signature || string(head[12:16]) != "IHDR" {
		return nil, errors.New("the PNG header is damaged, as it would be by a transfer that changes line ends")
	}
	width, height, bits := int64(binary.BigEndian.Uint32(head[16:])), int64(binary.BigEndian.Uint32(head[20:])), int64(head[24])
	if err := raster.CheckSize(width, height); err != nil {
		return nil, err
	}
	texts, err := readTexts(file)
	if err != nil {
		return nil, err
	}
	if err := raster.CheckExpansion(file.Size(), width*height*bits/8); err != nil {
		return nil, err
	}
	img, err := png.Decode(bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 64<<10))
	if err != nil {
		return nil, fmt.Errorf("the PNG is damaged: %s", strings.TrimPrefix(err.Error(), "png: "))
	}
	r, err := grayValues(img)
	if err != nil {
		return nil, err
	}
	r.Format, r.Description = "PNG", texts["Description"]
	if text, given := texts["depth_scale"]; given {
		r.Scale, err = strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || !(r.Scale > 0) || math.IsInf(r.Scale, 1) {
			r.Scale = 0
			r.Warn("its depth_scale is %.20q, which is no number above 0, and is ignored: give --depth-scale", text)
		}
	}
	return r, nil
}

func grayValues(img image.Image) (*raster.Raster, error) {
	var pix []byte
	sample, channels := raster.Uint8, 4
	switch img := img.(type) {
	case *image.Gray:
		pix, channels = img.Pix, 1
	case *image.Gray16:
		pix, channels, sample = img.Pix, 1, raster.Uint16
	case *image.RGBA:
		pix = img.Pix
	case *image.NRGBA:
		pix = img.Pix
	case *image.RGBA64:
		pix, sample = img.Pix, raster.Uint16
	case *image.NRGBA64:
		pix, sample = img.Pix, raster.Uint16
	case *image.Paletted: // optimisers store a grey image this way too
		pix, channels = img.Pix, 1
		for i, index := range pix {
			c := color.NRGBAModel.Convert(img.Palette[index]).(color.NRGBA)
			if c.R != c.G || c.G != c.B {
				return nil, raster.ErrColor
			}
			pix[i] = c.R
		}
	default:
		return nil, fmt.Errorf("the PNG's kind of pixel, %T, is not known", img)
	}
	pixelBytes := channels * sample.Bytes()
	if channels > 1 && !raster.IsGray(pix, sample.Bytes(), pixelBytes) {
		return nil, raster.ErrColor
	}
	r := raster.New(img.Bounds().Dx(), img.Bounds().Dy(), sample)
	r.Decode(0, r.Width*r.Height, pix, pixelBytes, binary.BigEndian)
	r.Layout = "grey"
	if channels > 1 {
		r.Layout = "equal R, G and B"
	}
	return r, nil
}

// readTexts returns the uncompressed text chunks by keyword, which image/png skips.
func readTexts(file raster.File) (map[string]string, error) {
	const longestText, checksumBytes = 4096, 4
	texts := map[string]string{}
	for at := int64(len(signature)); ; {
		head, err := file.Bytes(at, 8, "a chunk's header")
		if err != nil {
			return nil, err
		}
		length, name := int64(binary.BigEndian.Uint32(head)), string(head[4:])
		at += 8
		if err := file.Holds(at, length+checksumBytes, fmt.Sprintf("the chunk %q", name)); err != nil || name == "IEND" {
			return texts, err
		}
		if (name == "tEXt" || name == "iTXt") && length <= longestText {
			data, err := file.Bytes(at, length, "a text chunk")
			if err != nil {
				return nil, err
			}
			// iTXt has further fields between the keyword and the text, each ended by a zero.
			fields := strings.Split(string(data), "\x00")
			texts[fields[0]] = fields[len(fields)-1]
		}
		at += length + checksumBytes
	}
}

package depthfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// fastPNG trades a somewhat larger file for keeping up with a batch of frames.
var fastPNG = png.Encoder{CompressionLevel: png.BestSpeed}

// WritePicture saves an 8-bit image as a PNG.
func WritePicture(path string, img image.Image) error {
	return outfile.Write(path, func(w io.Writer) error { return fastPNG.Encode(w, img) })
}

func encodePNG(w io.Writer, m scene.Map, kind scene.MapKind, scale float64) error {
	if slices.ContainsFunc(m.Values, func(v float32) bool { return math.IsNaN(float64(v)) }) {
		return errors.New("the map holds NaN, which a PNG cannot: write .npy or .exr")
	}
	var img image.Image
	notes := textChunk("Description", kinds[kind].description)
	switch kind {
	case scene.DepthMap, scene.DistanceMap:
		img = grayImage(m, func(v float32) uint16 { return depthCode(v, scale) })
		notes = append(notes, textChunk("depth_scale", formatScale(scale))...)
	case scene.DirectionMap:
		img = rgbImage(m, func(v float64) float64 { return v/2 + 0.5 })
	case scene.ColorMap:
		img = rgbImage(m, encodeSRGB)
	case scene.FractionMap:
		img = grayImage(m, func(v float32) uint16 { return fractionCode(float64(v)) })
	}
	var encoded bytes.Buffer
	if err := fastPNG.Encode(&encoded, img); err != nil {
		return err
	}
	// image/png writes no text. It goes straight after the signature and the
	// IHDR chunk, where readers see it without decoding the pixels.
	const headerSize = 8 + 25
	header := encoded.Next(headerSize)
	_, err := io.Copy(w, io.MultiReader(bytes.NewReader(header), bytes.NewReader(notes), &encoded))
	return err
}

func grayImage(m scene.Map, code func(float32) uint16) image.Image {
	img := image.NewGray16(image.Rect(0, 0, m.Width, m.Height))
	for i, v := range m.Values {
		binary.BigEndian.PutUint16(img.Pix[2*i:], code(v))
	}
	return img
}

func rgbImage(m scene.Map, toFraction func(float64) float64) image.Image {
	img := image.NewRGBA64(image.Rect(0, 0, m.Width, m.Height))
	for y := range m.Height {
		for x := range m.Width {
			code := func(channel int) uint16 { return fractionCode(toFraction(float64(m.At(x, y, channel)))) }
			img.SetRGBA64(x, y, color.RGBA64{R: code(0), G: code(1), B: code(2), A: math.MaxUint16})
		}
	}
	return img
}

func encodeSRGB(linear float64) float64 {
	if linear <= 0.0031308 {
		return 12.92 * linear
	}
	return 1.055*math.Pow(linear, 1/2.4) - 0.055
}

func fractionCode(fraction float64) uint16 {
	return uint16(math.Round(min(max(fraction, 0), 1) * math.MaxUint16))
}

// depthCode keeps 0 for the background, however near a surface is.
func depthCode(depth float32, scale float64) uint16 {
	if depth == 0 {
		return 0
	}
	return uint16(max(steps(depth, scale), 1))
}

func textChunk(keyword, text string) []byte {
	data := keyword + "\x00" + text
	typeAndData := []byte("tEXt" + data)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), typeAndData...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(typeAndData))
}

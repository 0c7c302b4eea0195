package exr

import "github.com/depthlookup/depthlookup/depthfile/internal/raster"

// scratch is the memory that one goroutine reuses from chunk to chunk.
type scratch struct {
	inflater         raster.Inflater
	shuffled, pixels []byte
	// These are PIZ's.
	huffman       huffman
	words, values []uint16
}

func (s *scratch) expandZIP(data []byte, size int) ([]byte, error) {
	stream, err := s.inflater.Open(data)
	if err != nil {
		return nil, err
	}
	s.shuffled = raster.Resize(s.shuffled, size)
	if err := raster.Fill(s.shuffled, stream); err != nil {
		return nil, err
	}
	return s.unshuffle(), nil
}

// expandRLE reads runs. Each starts with a signed byte n: -n bytes to copy, or one byte to write n+1 times.
func (s *scratch) expandRLE(data []byte, size int) ([]byte, error) {
	s.shuffled = raster.Resize(s.shuffled, size)
	out := s.shuffled
	for len(data) > 0 {
		n := int(int8(data[0]))
		read, written := 1, n+1
		if n < 0 {
			read, written = -n, -n
		}
		if read >= len(data) {
			return nil, errShort
		}
		if written > len(out) {
			return nil, raster.ErrOverflow
		}
		for i := copy(out, data[1:1+read]); i < written; i++ {
			out[i] = data[1]
		}
		data, out = data[1+read:], out[written:]
	}
	if len(out) > 0 {
		return nil, errShort
	}
	return s.unshuffle(), nil
}

// unshuffle undoes what ZIP and RLE do first: they put the even bytes before the
// odd ones, and store each as its difference from the last, plus 128.
func (s *scratch) unshuffle() []byte {
	s.pixels = raster.Resize(s.pixels, len(s.shuffled))
	pixels, half := s.pixels, len(s.shuffled)/2 // every sample has an even size
	sum := byte(128)
	for parity, differences := range [][]byte{s.shuffled[:half], s.shuffled[half:]} {
		for i, difference := range differences {
			sum += difference - 128
			pixels[2*i+parity] = sum
		}
	}
	return pixels
}

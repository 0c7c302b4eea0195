package exr

import (
	"encoding/binary"
	"errors"
	"image"
	"math/bits"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// expandPIZ returns one channel of a chunk of size bytes, in which the earlier channels take skip bytes.
//
// PIZ works on 16-bit words, one channel after another. It replaces each word by
// its rank among those that occur, applies a Haar wavelet, and Huffman-codes the result.
func (s *scratch) expandPIZ(data []byte, size, skip int, area image.Point, sample raster.Sample) ([]byte, error) {
	data, err := s.readValues(data)
	if err != nil {
		return nil, err
	}
	if len(data) < 4 || intAt(data, 0) < 0 || intAt(data, 0) > len(data)-4 {
		return nil, errShort
	}
	s.words = raster.Resize(s.words, size/2)
	if err := s.huffman.decode(s.words, data[4:][:intAt(data, 0)]); err != nil {
		return nil, err
	}
	wordsPerSample := sample.Bytes() / 2
	words := s.words[skip/2:][:area.X*area.Y*wordsPerSample]
	unpair := unpairWrapping
	if len(s.values) <= 1<<14 {
		unpair = unpairSigned
	}
	for word := range wordsPerSample { // the halves of a 32-bit sample are two images
		inverseWavelet(words[word:], area, wordsPerSample, unpair)
	}
	s.pixels = raster.Resize(s.pixels, 2*len(words))
	for i, rank := range words {
		if int(rank) >= len(s.values) {
			return nil, errors.New("it holds a value that its own table lacks")
		}
		binary.LittleEndian.PutUint16(s.pixels[2*i:], s.values[rank])
	}
	return s.pixels, nil
}

// readValues lists the words that occur, from a bitmap whose empty ends are left out. It returns what follows.
func (s *scratch) readValues(data []byte) ([]byte, error) {
	if len(data) < 4 {
		return nil, errShort
	}
	first, last := int(binary.LittleEndian.Uint16(data)), int(binary.LittleEndian.Uint16(data[2:]))
	length := max(last-first+1, 0)
	if last >= 1<<16/8 || length > len(data)-4 {
		return nil, errShort
	}
	s.values = append(s.values[:0], 0) // zero always counts
	for i, set := range data[4:][:length] {
		for ; set != 0; set &= set - 1 {
			if value := 8*(first+i) + bits.TrailingZeros8(set); value != 0 {
				s.values = append(s.values, uint16(value))
			}
		}
	}
	return data[4+length:], nil
}

// inverseWavelet restores an image whose words lie stride apart, from the coarsest level to the finest.
func inverseWavelet(words []uint16, size image.Point, stride int, unpair func(mean, difference uint16) (uint16, uint16)) {
	restore := func(a, b int) { words[a], words[b] = unpair(words[a], words[b]) }
	for step := 1 << bits.Len(uint(min(size.X, size.Y))) / 4; step >= 1; step /= 2 {
		right, below := step*stride, step*stride*size.X
		// A level's samples form squares of four. At the right and bottom, a pair or one may be left over.
		columns, rows := size.X/step, size.Y/step
		for row := 0; row < rows; row += 2 {
			for column := 0; column < columns; column += 2 {
				at, wide, tall := row*below+column*right, column+1 < columns, row+1 < rows
				if tall {
					restore(at, at+below)
				}
				if tall && wide {
					restore(at+right, at+right+below)
					restore(at+below, at+below+right)
				}
				if wide {
					restore(at, at+right)
				}
			}
		}
	}
}

// unpairSigned is for words of up to 14 bits, whose differences cannot overflow.
func unpairSigned(mean, difference uint16) (a, b uint16) {
	d := int(int16(difference))
	first := int(int16(mean)) + d&1 + d>>1
	return uint16(first), uint16(first - d)
}

// unpairWrapping is for words of any size. It counts modulo 65,536.
func unpairWrapping(mean, difference uint16) (a, b uint16) {
	b = mean - difference>>1
	return b + difference - 1<<15, b
}

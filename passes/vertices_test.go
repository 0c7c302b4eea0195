package passes

import (
	"bytes"
	"encoding/binary"
	"testing"
)

func TestAStreamIsTheSameInPiecesOfAnySize(t *testing.T) {
	indices := make([]uint32, 101)
	for i := range indices {
		indices[i] = uint32(257 * i)
	}
	var s stream
	s.addBytes([]byte("seven b"))
	s.addBytes(nil)
	indicesAt := s.add(len(indices), 2, packShortIndices(indices))
	lastAt := s.addBytes([]byte("the end"))

	want := make([]byte, lastAt+7)
	copy(want, "seven b")
	copy(want[lastAt:], "the end")
	for i, index := range indices {
		binary.NativeEndian.PutUint16(want[indicesAt+2*i:], uint16(index))
	}
	for piece := partAlignment; piece < 2*s.size; piece += partAlignment {
		got := make([]byte, s.size)
		for offset := 0; offset < s.size; offset += piece {
			s.fill(got[offset:min(offset+piece, s.size)], offset)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("in pieces of %d: got %v, want %v", piece, got, want)
		}
	}
}

package exr

import (
	"encoding/binary"
	"errors"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

const (
	longestCode = 58
	// Codes of up to lookupBits are decoded by one look in a table.
	lookupBits = 12
)

var errCode = errors.New("its Huffman code is not valid")

// A huffman decodes PIZ's canonical code. The symbols of one length have
// consecutive codes, and longer codes come before shorter ones.
type huffman struct {
	symbols   [longestCode + 1][]uint32
	firstCode [longestCode + 1]uint64
	lookup    [1 << lookupBits]struct {
		symbol uint32
		length uint8
	}
}

// decode fills out from a header, a table of code lengths, and the codes.
func (h *huffman) decode(out []uint16, data []byte) error {
	const headerBytes = 20
	if len(data) < headerBytes {
		return errShort
	}
	// The last symbol is no value: it repeats the one before.
	firstSymbol, repeat, codeBits := intAt(data, 0), intAt(data, 1), intAt(data, 3)
	if firstSymbol < 0 || firstSymbol > repeat || repeat > 1<<16 || codeBits < 0 {
		return errCode
	}
	in := bitReader{data: data[headerBytes:]}
	if err := h.readTable(&in, firstSymbol, repeat); err != nil {
		return err
	}
	in.position = (in.position + 7) &^ 7
	end := in.position + codeBits
	if end > 8*len(in.data) {
		return errShort
	}
	filled := 0
	for in.position < end {
		symbol, length := h.match(in.peek())
		in.position += length
		value, count := uint16(symbol), 1
		if length == 0 || symbol == repeat && filled == 0 {
			return errCode
		}
		if symbol == repeat {
			value, count = out[filled-1], in.read(8)
		}
		if count > len(out)-filled {
			return raster.ErrOverflow
		}
		for range count {
			out[filled] = value
			filled++
		}
	}
	if filled < len(out) || in.position > end {
		return errShort
	}
	return nil
}

// readTable reads six bits for each symbol: its code's length, or the start of a run of unused symbols.
func (h *huffman) readTable(in *bitReader, firstSymbol, lastSymbol int) error {
	const shortRun, longRun = longestCode + 1, 63
	for length := range h.symbols {
		h.symbols[length] = h.symbols[length][:0]
	}
	for symbol := firstSymbol; symbol <= lastSymbol; {
		if in.position >= 8*len(in.data) {
			return errShort
		}
		switch length := in.read(6); {
		case length == longRun:
			symbol += in.read(8) + 6
		case length >= shortRun:
			symbol += length - shortRun + 2
		default:
			h.symbols[length] = append(h.symbols[length], uint32(symbol))
			symbol++
		}
	}
	clear(h.lookup[:])
	var code uint64
	for length := longestCode; length > 0; length-- {
		h.firstCode[length] = code
		if code+uint64(len(h.symbols[length])) > 1<<length {
			return errCode
		}
		if spare := lookupBits - length; spare >= 0 {
			for i := range len(h.symbols[length]) << spare {
				entry := &h.lookup[int(code)<<spare+i]
				entry.symbol, entry.length = h.symbols[length][i>>spare], uint8(length)
			}
		}
		code = (code + uint64(len(h.symbols[length]))) / 2
	}
	return nil
}

// match returns the symbol whose code starts next, and the code's length, which is 0 if there is none.
func (h *huffman) match(next uint64) (symbol, length int) {
	if entry := h.lookup[next>>(64-lookupBits)]; entry.length > 0 {
		return int(entry.symbol), int(entry.length)
	}
	for length := lookupBits + 1; length <= longestCode; length++ {
		if i := next>>(64-length) - h.firstCode[length]; i < uint64(len(h.symbols[length])) {
			return int(h.symbols[length][i]), length
		}
	}
	return 0, 0
}

// A bitReader reads the highest bit of each byte first, and zeros past the end.
type bitReader struct {
	data     []byte
	position int
}

// peek returns the next 64 bits.
func (b *bitReader) peek() uint64 {
	rest, used := b.data[min(b.position/8, len(b.data)):], b.position%8
	if len(rest) < 9 {
		var padded [9]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.BigEndian.Uint64(rest)<<used | uint64(rest[8])>>(8-used)
}

func (b *bitReader) read(count int) int {
	value := b.peek() >> (64 - count)
	b.position += count
	return int(value)
}

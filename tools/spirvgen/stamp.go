package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// Compiler versions differ in their output, so to compile again and compare
// cannot tell whether a file is stale. Instead each file carries a stamp: a hash
// of its expanded source and of the rest of the file. The stamp is the text of an
// OpSourceExtension, a debug instruction that drivers ignore.
const (
	headerBytes       = 20
	opSource          = 3
	opSourceExtension = 4
	stampBytes        = 4 + len("sha256:") + 2*sha256.Size + 1 // opcode, text and a zero: whole words
)

// stamp returns code marked as compiled from source.
func stamp(code []byte, source string) ([]byte, error) {
	at, found := find(code, opSource)
	if !found {
		return nil, errors.New("the compiler's output has no OpSource to put the hash beside")
	}
	return slices.Concat(code[:at], stampFor(code, source), code[at:]), nil
}

// isStamped reports whether code is, unaltered, what stamp returned for source.
func isStamped(code []byte, source string) bool {
	end, found := find(code, opSource)
	start := end - stampBytes
	if !found || start < headerBytes {
		return false
	}
	return bytes.Equal(code[start:end], stampFor(slices.Concat(code[:start], code[end:]), source))
}

func stampFor(code []byte, source string) []byte {
	sourceHash := sha256.Sum256([]byte(source))
	opcode := binary.LittleEndian.AppendUint32(nil, uint32(stampBytes/4<<16|opSourceExtension))
	return fmt.Appendf(opcode, "sha256:%x\x00", sha256.Sum256(slices.Concat(sourceHash[:], code)))
}

// find returns the byte offset of the first instruction with an opcode.
func find(code []byte, opcode uint16) (at int, found bool) {
	for at = headerBytes; at+4 <= len(code); {
		if binary.LittleEndian.Uint16(code[at:]) == opcode {
			return at, true
		}
		words := int(binary.LittleEndian.Uint16(code[at+2:]))
		if words == 0 {
			break
		}
		at += 4 * words
	}
	return 0, false
}

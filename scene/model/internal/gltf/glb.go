package gltf

import (
	"encoding/binary"
	"fmt"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// splitGLB returns the JSON and binary chunks of a GLB file.
func splitGLB(data []byte) (jsonChunk, binaryChunk []byte, err error) {
	const headerBytes, chunkHeaderBytes = 12, 8
	if len(data) < headerBytes+chunkHeaderBytes {
		return nil, nil, fmt.Errorf("byte %d: %w in its header", len(data), source.ErrTruncated)
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return nil, nil, versionError(fmt.Sprint(version))
	}
	// The header's total length is often miscounted, and the chunks' own suffice.
	for offset := headerBytes; binaryChunk == nil && offset+chunkHeaderBytes <= len(data); {
		length, kind := binary.LittleEndian.Uint32(data[offset:]), string(data[offset+4:offset+8])
		rest := data[offset+chunkHeaderBytes:]
		switch {
		case offset == headerBytes && kind != "JSON":
			return nil, nil, fmt.Errorf("byte %d: the first chunk is not JSON", offset)
		case offset > headerBytes && int64(offset) >= int64(binary.LittleEndian.Uint32(data[8:])):
			return jsonChunk, nil, nil // what follows is no part of the file
		case int64(length) > int64(len(rest)):
			return nil, nil, fmt.Errorf("byte %d: %w: a chunk declares %d bytes and %d remain", offset, source.ErrTruncated, length, len(rest))
		case offset == headerBytes:
			jsonChunk = rest[:length]
		case kind == "BIN\x00":
			binaryChunk = rest[:length]
		}
		offset += chunkHeaderBytes + int(length)
	}
	return jsonChunk, binaryChunk, nil
}

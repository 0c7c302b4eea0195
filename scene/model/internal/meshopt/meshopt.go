// Package meshopt decodes buffer views compressed with EXT_meshopt_compression.
package meshopt

import "errors"

// A Layout describes compressed data, in the extension's own terms.
type Layout struct {
	Count, ByteStride int
	Mode, Filter      string
}

// Decode refuses: no mode is supported.
func Decode([]byte, Layout) ([]byte, error) {
	return nil, errors.New("EXT_meshopt_compression is not supported")
}

//go:build !(cgo && amd64 && (linux || darwin || windows))

package draco

// Available reports whether this build can decode.
const Available = false

// Decode explains why this build cannot decompress.
func Decode([]byte) (*Mesh, error) { return nil, ErrUnavailable }

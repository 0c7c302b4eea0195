//go:build !(cgo && amd64 && (linux || darwin || windows))

package draco

import "errors"

// Available reports whether this build can decode.
const Available = false

// Decode explains why this build cannot decompress.
func Decode([]byte) (*Mesh, error) {
	return nil, errors.New("this build cannot read Draco meshes (KHR_draco_mesh_compression), " +
		"which needs cgo and an amd64 processor under Linux, macOS or Windows: export the model without Draco compression")
}

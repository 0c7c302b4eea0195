// Package draco decodes Draco meshes on the platforms for which the library is built.
package draco

// A Mesh is decoded geometry.
type Mesh struct {
	Vertices int
	// Indices hold three corners a triangle. They are nil for a point cloud.
	Indices []uint32
	// Attributes are keyed by their unique id in the Draco stream.
	Attributes map[uint32]Attribute
}

// An Attribute holds Components numbers for each vertex.
type Attribute struct {
	Components int
	// Values is a slice of a fixed-size number type, such as []float32 or []uint8.
	Values any
}

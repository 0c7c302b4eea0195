//go:build cgo && amd64 && (linux || darwin || windows)

package draco

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/qmuntal/draco-go/draco"
)

// Available reports whether this build can decode.
const Available = true

// Decode decompresses a mesh or a point cloud.
func Decode(data []byte) (*Mesh, error) {
	if len(data) == 0 {
		return nil, errors.New("the Draco data is empty")
	}
	// Finalizers free the C objects, and would run while C is still using them.
	decoder := draco.NewDecoder()
	defer runtime.KeepAlive(decoder)

	if draco.GetEncodedGeometryType(data) == draco.EGT_POINT_CLOUD {
		cloud := draco.NewPointCloud()
		defer runtime.KeepAlive(cloud)
		if err := decoder.DecodePointCloud(cloud, data); err != nil {
			return nil, err
		}
		return copyVertices(cloud)
	}

	decoded := draco.NewMesh()
	defer runtime.KeepAlive(decoded)
	if err := decoder.DecodeMesh(decoded, data); err != nil {
		return nil, err
	}
	mesh, err := copyVertices(&decoded.PointCloud)
	if err != nil {
		return nil, err
	}
	// Faces writes three indices a face, but would allocate and return only one.
	mesh.Indices = make([]uint32, 3*int(decoded.NumFaces()))
	if len(mesh.Indices) > 0 {
		decoded.Faces(mesh.Indices)
	}
	return mesh, nil
}

func copyVertices(cloud *draco.PointCloud) (*Mesh, error) {
	mesh := &Mesh{Vertices: int(cloud.NumPoints()), Attributes: map[uint32]Attribute{}}
	for i := range cloud.NumAttrs() {
		attribute := cloud.Attr(i)
		kind, components := attribute.DataType(), int(attribute.NumComponents())
		if kind <= draco.DT_INVALID || kind >= draco.DT_BOOL || components < 1 || components > 4 {
			continue // nothing that glTF draws has such a type
		}
		values, ok := cloud.AttrData(attribute, nil)
		if !ok {
			return nil, fmt.Errorf("attribute %d of the Draco data cannot be read", attribute.UniqueID())
		}
		mesh.Attributes[attribute.UniqueID()] = Attribute{components, values}
	}
	return mesh, nil
}

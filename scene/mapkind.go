package scene

// A MapKind says what the values of a [Map] mean. It decides how they are shown,
// written to a file and compared.
type MapKind uint8

// The kinds of map.
const (
	DepthMap     MapKind = iota // distance along the view axis, in model units; 0 is background
	DistanceMap                 // distance along the pixel's ray, in model units; 0 is background
	DirectionMap                // unit vectors in view space; 0,0,0 is background
	FractionMap                 // from 0 to 1, such as the share of light that arrives
	ColorMap                    // red, green and blue, in linear light
)

// Channels returns how many values each pixel has.
func (k MapKind) Channels() int {
	if k == DirectionMap || k == ColorMap {
		return 3
	}
	return 1
}

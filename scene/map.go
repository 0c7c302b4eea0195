package scene

// A Map is a measurement for every pixel of a view: depth, normals, shadow or
// ambient occlusion.
type Map struct {
	Width, Height, Channels int
	// Values run row by row from the top, with each pixel's channels together.
	Values []float32
}

// At returns one channel of the pixel in column x and row y.
func (m Map) At(x, y, channel int) float32 {
	return m.Values[(y*m.Width+x)*m.Channels+channel]
}

// A MapKind says what a map's values mean. It decides how the map is shown, how
// it is stored in a file and how its error is measured.
type MapKind uint8

// The kinds of map.
const (
	DepthMap     MapKind = iota // distance along the view axis, in model units; 0 is the background
	DistanceMap                 // any other length in model units, such as along the ray; 0 is the background
	DirectionMap                // unit vectors in view space; 0,0,0 is the background
	FractionMap                 // from 0 to 1, such as the share of the light that arrives
)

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

package tiff

import (
	"encoding/binary"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// A predictor stores differences from the pixel to the left, which compress better.
const (
	integerPredictor = 2
	floatPredictor   = 3 // from Adobe's TIFF Technical Note 3
)

// unpredict returns a row's true samples, in row itself or in spare, and their byte order.
func (l *layout) unpredict(row []byte, spare *[]byte) ([]byte, binary.ByteOrder) {
	size := l.sample.Bytes()
	switch scheme := l.value(predictor, 1); {
	case l.compression == uncompressed: // the tag belongs to the compression
	case scheme == integerPredictor:
		sumSamples(row, size, l.interleaved*size, l.order)
	case scheme == floatPredictor:
		// The row holds every sample's highest byte, then every sample's next, and so on.
		sumSamples(row, 1, l.interleaved, l.order)
		*spare = raster.Resize(*spare, len(row))
		samples := len(row) / size
		for b := range size {
			for i, value := range row[b*samples:][:samples] {
				(*spare)[i*size+b] = value
			}
		}
		return *spare, binary.BigEndian
	}
	return row, l.order
}

// sumSamples adds to each integer of size bytes the one that lies stride bytes before it.
func sumSamples(row []byte, size, stride int, order binary.ByteOrder) {
	for i := stride; i < len(row); i += size {
		this, left := row[i:], row[i-stride:]
		switch size {
		case 1:
			this[0] += left[0]
		case 2:
			order.PutUint16(this, order.Uint16(this)+order.Uint16(left))
		case 4:
			order.PutUint32(this, order.Uint32(this)+order.Uint32(left))
		case 8:
			order.PutUint64(this, order.Uint64(this)+order.Uint64(left))
		}
	}
}

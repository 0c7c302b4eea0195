package depthfile

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// WritePoints saves a binary PLY file with a point in model space for each pixel
// that has a Z, row by row. The points have colours if the image does.
func WritePoints(path string, seen *scene.DepthImage) error {
	view := seen.View
	if len(seen.Z) != view.Width*view.Height {
		return fmt.Errorf("cannot write %s: %d depths do not make a %d×%d image", path, len(seen.Z), view.Width, view.Height)
	}
	count, nearest := 0, math.Inf(1)
	for _, z := range seen.Z {
		if z > 0 {
			count, nearest = count+1, min(nearest, float64(z))
		}
	}
	// More programs read floats than doubles, but far from zero a float is coarser than the depth.
	coordinate, wide := "float", view.Eye.Len() > 100*nearest
	if wide {
		coordinate = "double"
	}
	header := fmt.Sprintf("ply\nformat binary_little_endian 1.0\nelement vertex %d\nproperty %[2]s x\nproperty %[2]s y\nproperty %[2]s z\n", count, coordinate)
	if seen.Color != nil {
		header += "property uchar red\nproperty uchar green\nproperty uchar blue\n"
	}
	return outfile.Write(path, func(file io.Writer) error {
		w := bufio.NewWriterSize(file, 64<<10) // it keeps its first error for Flush
		_, _ = w.WriteString(header + "end_header\n")
		place, toModel := seen.ViewPoints(), mgl64.Mat3FromCols(view.Axes())
		for i, z := range seen.Z {
			if z > 0 {
				x, y := i%view.Width, i/view.Width
				record := appendPoint(w.AvailableBuffer(), view.Eye.Add(toModel.Mul3x1(place(x, y, float64(z)))), wide)
				_, _ = w.Write(appendColor(record, seen, x, y))
			}
		}
		return w.Flush()
	})
}

func appendPoint(record []byte, point mgl64.Vec3, wide bool) []byte {
	for _, v := range point {
		if wide {
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(v))
		} else {
			record = binary.LittleEndian.AppendUint32(record, math.Float32bits(float32(v)))
		}
	}
	return record
}

// appendColor appends the colour under a pixel's centre, if the image has colours.
func appendColor(record []byte, seen *scene.DepthImage, x, y int) []byte {
	if seen.Color == nil {
		return record
	}
	area := seen.Color.Rect
	c := seen.Color.NRGBAAt(area.Min.X+(2*x+1)*area.Dx()/(2*seen.View.Width), area.Min.Y+(2*y+1)*area.Dy()/(2*seen.View.Height))
	return append(record, c.R, c.G, c.B)
}

package texture

import (
	"fmt"
	"image"

	"github.com/depthlookup/depthlookup/internal/imagefile"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// checkSize reads an image's header and adds its pixels to total.
func checkSize(data []byte, total *int64) error {
	size, err := imagefile.Size(data)
	if err != nil {
		return err
	}
	if err := limit.Check(max(size.X, size.Y), limit.TextureSide, "pixels a side"); err != nil {
		return fmt.Errorf("%dx%d is %w", size.X, size.Y, err)
	}
	*total += int64(size.X) * int64(size.Y)
	return limit.Check(*total, limit.Texels, "pixels in all textures together")
}

func decode(data []byte) (*image.NRGBA, error) {
	img, err := imagefile.Decode(data)
	if err != nil {
		return nil, err
	}
	return imagefile.ToNRGBA(img), nil
}

package render

import (
	"image"

	"github.com/depthlookup/depthlookup/passes"
)

// layOut returns the part of a picture that belongs to the view, and where in it
// a texture of the given size goes.
func layOut(picture *PictureSettings, pictureSize, size image.Point) (pane image.Rectangle, at passes.Placement) {
	pane = image.Rectangle{Max: pictureSize}
	if picture.Layout == "inset" {
		// The overlay keeps to the left.
		pane.Min = pictureSize.Sub(image.Pt(max(pictureSize.X/4, 1), max(pictureSize.Y/4, 1)))
	}
	box := letterbox(pane, pictureSize, size)
	if picture.Layout == "split" {
		pane = beyondDivider(picture, pane)
	}
	return pane, passes.Placement{Box: box, Area: box.Intersect(pane)}
}

func beyondDivider(picture *PictureSettings, whole image.Rectangle) image.Rectangle {
	whole.Min.X = int(picture.Divider*float64(whole.Max.X) + 0.5)
	return whole
}

// letterbox shrinks a box of the picture's shape to a texture's. Halving a size
// rounds it, which makes no other shape.
func letterbox(box image.Rectangle, pictureSize, size image.Point) image.Rectangle {
	var bars image.Point
	x, y := float64(size.X)/float64(pictureSize.X), float64(size.Y)/float64(pictureSize.Y)
	if (x-y)*float64(pictureSize.Y) > 1 {
		bars.Y = int(float64(box.Dy()) * (1 - y/x) / 2)
	} else if (y-x)*float64(pictureSize.X) > 1 {
		bars.X = int(float64(box.Dx()) * (1 - x/y) / 2)
	}
	return image.Rectangle{Min: box.Min.Add(bars), Max: box.Max.Sub(bars)}
}

package plot

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

func (d *drawing) writeSVG(w io.Writer) error {
	hex := func(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
	// Control characters are escapes by now. XML also forbids the last two here.
	escape := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace

	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`, width, height)
	fmt.Fprintf(&svg, ` font-family="Go, Helvetica, Arial, sans-serif" font-size="%d">`+"\n", fontSize)
	svg.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for _, l := range d.lines {
		fmt.Fprintf(&svg, `<line x1="%d" y1="%d" x2="%d" y2="%d" stroke="%s"/>`+"\n", l.from.X, l.from.Y, l.to.X, l.to.Y, hex(l.color))
	}
	for _, p := range d.dots {
		fmt.Fprintf(&svg, `<circle cx="%d" cy="%d" r="%d" fill="%s"><title>%s</title></circle>`+"\n",
			p.center.X, p.center.Y, dotRadius, hex(p.color), escape(p.tooltip))
	}
	for _, t := range d.texts {
		// The length keeps a text in its box when the reader's machine picks another font.
		fmt.Fprintf(&svg, `<text x="%d" y="%d" textLength="%d" lengthAdjust="spacingAndGlyphs" fill="%s">%s</text>`+"\n",
			t.baseline().X, t.baseline().Y, t.box.Dx(), hex(t.color), escape(t.content))
	}
	svg.WriteString("</svg>\n")
	_, err := io.WriteString(w, svg.String())
	return err
}

// pngScale keeps a PNG's text sharp on a dense display.
const pngScale = 2

func (d *drawing) writePNG(w io.Writer) error {
	picture := image.NewRGBA(image.Rect(0, 0, pngScale*width, pngScale*height))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	scaled := func(p image.Point) mgl32.Vec2 { return mgl32.Vec2{float32(p.X), float32(p.Y)}.Mul(pngScale) }
	for _, l := range d.lines {
		if from, to := scaled(l.from), scaled(l.to); from != to {
			along := to.Sub(from).Normalize().Mul(pngScale / 2)
			across := mgl32.Vec2{-along.Y(), along.X()}
			fillPolygon(picture, l.color, from.Add(across), to.Add(across), to.Sub(across), from.Sub(across))
		}
	}
	for _, p := range d.dots {
		var rim [32]mgl32.Vec2
		for i := range rim {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(rim)))
			rim[i] = scaled(p.center).Add(mgl32.Vec2{float32(cos), float32(sin)}.Mul(pngScale * dotRadius))
		}
		fillPolygon(picture, p.color, rim[:]...)
	}
	face, err := d.newFace(pngScale)
	if err != nil {
		return err
	}
	for _, t := range d.texts {
		start := t.baseline().Mul(pngScale)
		pen := font.Drawer{Dst: picture, Src: image.NewUniform(t.color), Face: face, Dot: fixed.P(start.X, start.Y)}
		pen.DrawString(t.content)
	}
	return png.Encode(w, picture)
}

func fillPolygon(picture *image.RGBA, ink color.RGBA, corners ...mgl32.Vec2) {
	var box image.Rectangle
	for _, c := range corners {
		box = box.Union(image.Rect(0, 0, 1, 1).Add(image.Pt(int(c.X()), int(c.Y()))))
	}
	left, top := float32(box.Min.X), float32(box.Min.Y)
	shape := vector.NewRasterizer(box.Dx(), box.Dy())
	shape.MoveTo(corners[0].X()-left, corners[0].Y()-top)
	for _, c := range corners[1:] {
		shape.LineTo(c.X()-left, c.Y()-top)
	}
	shape.ClosePath()
	shape.Draw(picture, box, image.NewUniform(ink), image.Point{})
}

package diffpicture

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"path/filepath"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/plain"
)

// A layout places panels in a row. Each has a line for its title, its image, and
// a line each for the bar, the bar's numbers and the keys.
type layout struct {
	image image.Point
	// width is a panel's, and line the height of a line of text, which grows with it.
	width, line int
	face        font.Face
}

func newLayout(imageSize image.Point) (*layout, error) {
	l := &layout{image: imageSize, width: max(imageSize.X, narrowestPanel)}
	l.line = max(l.width/22, 20)
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	l.face, err = opentype.NewFace(typeface, &opentype.FaceOptions{Size: 0.65 * float64(l.line), DPI: 72})
	return l, err
}

func (l *layout) gap() int { return l.line / 2 }

func (l *layout) size(panels int) image.Point {
	return image.Pt(panels*(l.width+l.gap())+l.gap(), l.image.Y+4*l.line+l.gap())
}

func (l *layout) imageArea(panel int) image.Rectangle {
	return image.Rectangle{Max: l.image}.Add(image.Pt(l.gap()+panel*(l.width+l.gap()), l.line))
}

// label draws a panel's title and legend.
func (l *layout) label(picture *image.RGBA, index int, p *panel) {
	area := l.imageArea(index)
	left, top := area.Min.X, area.Max.Y+l.line/3
	l.write(picture, image.Pt(left, 0), l.shortened(p.title))

	for x := range l.width {
		fill(picture, image.Rect(left+x, top, left+x+1, top+2*l.line/3), p.bar(float64(x)/float64(l.width-1)))
	}
	top = area.Max.Y + l.line
	// A narrow range far from zero needs more digits to tell its ends apart.
	digits := 3 + int(min(max(math.Log10(max(-p.low, p.high)/(p.high-p.low)), 0), 5))
	for _, place := range []float64{0, 0.5, 1} {
		text := fmt.Sprintf("%.*g", digits, p.low*(1-place)+p.high*place)
		l.write(picture, image.Pt(left+int(place*float64(l.width-l.textWidth(text))), top), text)
	}

	top += l.line
	for _, k := range p.keys {
		fill(picture, image.Rect(left, top+l.line/4, left+l.line/2, top+3*l.line/4), k.color)
		l.write(picture, image.Pt(left+3*l.line/4, top), k.text)
		left += 3*l.line/2 + l.textWidth(k.text)
	}
}

// write draws a line of text, given its top left corner.
func (l *layout) write(picture *image.RGBA, at image.Point, text string) {
	pen := font.Drawer{Dst: picture, Src: image.Black, Face: l.face, Dot: fixed.P(at.X, at.Y+3*l.line/4)}
	pen.DrawString(text)
}

func (l *layout) textWidth(text string) int { return font.MeasureString(l.face, text).Ceil() }

// shortened cuts the end off a text that is wider than a panel.
func (l *layout) shortened(text string) string {
	for runes := []rune(text); l.textWidth(text) > l.width; text = string(runes) + "…" {
		runes = runes[:len(runes)-1]
	}
	return text
}

func fill(picture *image.RGBA, area image.Rectangle, c color.RGBA) {
	draw.Draw(picture, area, image.NewUniform(c), image.Point{}, draw.Src)
}

func fileName(d *depthfile.Depth) string { return plain.Text(filepath.Base(d.Image.Path)) }

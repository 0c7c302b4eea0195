package plot

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// Sizes, in pixels.
const (
	width, height = 960, 560
	fontSize      = 13
	lineHeight    = 16
	dotRadius     = 5
	widestLabel   = 420
)

var (
	frame = image.Rect(70, 70, width-30, height-56)

	inkColor      = color.RGBA{0x22, 0x26, 0x2e, 0xff}
	gridColor     = color.RGBA{0xe3, 0xe5, 0xe9, 0xff}
	ordinaryColor = color.RGBA{0x6b, 0x74, 0x85, 0xff}
	bestColor     = color.RGBA{0xc8, 0x4b, 0x0a, 0xff}
)

// A drawing is a chart as shapes, which each format draws in this order: lines, dots, texts.
type drawing struct {
	lines []line
	dots  []dot
	texts []text

	font *opentype.Font
	face font.Face // at fontSize
}

type line struct {
	from, to image.Point
	color    color.RGBA
}

type dot struct {
	center image.Point
	color  color.RGBA
	// tooltip names the point in an SVG, even if there was no room for its label.
	tooltip string
}

type text struct {
	box     image.Rectangle
	content string
	color   color.RGBA
}

func (t *text) baseline() image.Point { return image.Pt(t.box.Min.X, t.box.Max.Y-4) }

func (c *Chart) layOut() (d *drawing, err error) {
	var xs, ys []float64
	for _, p := range c.Points {
		if !(p.X >= 0 && p.Y >= 0 && p.X+p.Y < math.Inf(1)) {
			return nil, fmt.Errorf("cannot plot %s at %g, %g", plain.Text(p.Label), p.X, p.Y)
		}
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	if xs == nil {
		return nil, errors.New("there is nothing to plot")
	}
	d = &drawing{}
	if d.font, err = opentype.Parse(goregular.TTF); err != nil {
		return nil, err
	}
	if d.face, err = d.newFace(1); err != nil {
		return nil, err
	}
	x, y := newAxis(xs), newAxis(ys)
	place := func(px, py float64) image.Point {
		across, up := x.fraction(px)*float64(frame.Dx()), y.fraction(py)*float64(frame.Dy())
		return image.Pt(frame.Min.X+int(math.Round(across)), frame.Max.Y-int(math.Round(up)))
	}
	for _, tick := range x.ticks {
		foot := place(tick, y.ticks[0])
		d.lines = append(d.lines, line{foot, image.Pt(foot.X, frame.Min.Y), gridColor})
		d.write(fmt.Sprintf("%.4g", tick), foot.Add(image.Pt(0, 16)), 0.5, inkColor)
	}
	for _, tick := range y.ticks {
		start := place(x.ticks[0], tick)
		d.lines = append(d.lines, line{start, image.Pt(frame.Max.X, start.Y), gridColor})
		d.write(fmt.Sprintf("%.4g", tick), start.Sub(image.Pt(10, 0)), 1, inkColor)
	}
	d.write(d.shorten(c.Title, width-32), image.Pt(16, 20), 0, inkColor)
	d.write(y.title(c.YLabel), image.Pt(16, frame.Min.Y-22), 0, inkColor)
	d.write(x.title(c.XLabel), image.Pt((frame.Min.X+frame.Max.X)/2, height-16), 0.5, inkColor)
	d.write("Joined in orange: the best trade-offs", image.Pt(frame.Max.X, frame.Min.Y-22), 1, bestColor)
	d.addPoints(c.Points, place)
	return d, nil
}

func (d *drawing) newFace(scale float64) (font.Face, error) {
	return opentype.NewFace(d.font, &opentype.FaceOptions{Size: scale * fontSize, DPI: 72})
}

func (d *drawing) addPoints(points []Point, place func(x, y float64) image.Point) {
	frontier := Frontier(points)
	var ordinary, best []dot
	for i, p := range points {
		if !slices.Contains(frontier, i) {
			ordinary = append(ordinary, dot{place(p.X, p.Y), ordinaryColor, plain.Text(p.Label)})
		}
	}
	for n, i := range frontier {
		best = append(best, dot{place(points[i].X, points[i].Y), bestColor, plain.Text(points[i].Label)})
		if n > 0 {
			d.lines = append(d.lines, line{best[n-1].center, best[n].center, bestColor})
		}
	}
	// The best are drawn on top, and have the first choice of places for their labels.
	d.dots = slices.Concat(ordinary, best)
	for _, p := range slices.Concat(best, ordinary) {
		d.label(p)
	}
}

// label writes a dot's name in the nearest free place. In a crowd there may be none.
func (d *drawing) label(p dot) {
	const mostRowsAway = 8
	content := d.shorten(p.tooltip, widestLabel)
	for try := range 2*mostRowsAway + 1 {
		rows := (try + 1) / 2 * (1 - try%2*2) // 0, -1, 1, -2, 2…
		for side, sign := range []int{1, -1} {
			anchor := p.center.Add(image.Pt(sign*(2*dotRadius+2*try), rows*lineHeight))
			if box := d.boxOf(content, anchor, float64(side)); d.isFree(box) {
				d.texts = append(d.texts, text{box, content, p.color})
				if rows != 0 {
					d.lines = append(d.lines, line{p.center, anchor, ordinaryColor})
				}
				return
			}
		}
	}
}

func (d *drawing) isFree(box image.Rectangle) bool {
	reach := box.Inset(-dotRadius)
	crosses := func(l line) bool {
		steps := max(l.to.X-l.from.X, l.to.Y-l.from.Y, 1) // the frontier runs right and down
		for i := 0; l.color == bestColor && i <= steps; i++ {
			if l.from.Add(l.to.Sub(l.from).Mul(i).Div(steps)).In(box) {
				return true
			}
		}
		return false
	}
	return box.In(frame.Inset(-lineHeight)) &&
		!slices.ContainsFunc(d.texts, func(t text) bool { return t.box.Overlaps(box) }) &&
		!slices.ContainsFunc(d.dots, func(p dot) bool { return p.center.In(reach) }) &&
		!slices.ContainsFunc(d.lines, crosses)
}

// boxOf returns where a text lies if the anchor is at its left (align 0), middle (0.5) or right (1).
func (d *drawing) boxOf(content string, anchor image.Point, align float64) image.Rectangle {
	length := font.MeasureString(d.face, content).Ceil()
	return image.Rect(0, 0, length, lineHeight).Add(anchor).Sub(image.Pt(int(align*float64(length)), lineHeight/2))
}

func (d *drawing) write(content string, anchor image.Point, align float64, ink color.RGBA) {
	d.texts = append(d.texts, text{d.boxOf(content, anchor, align), content, ink})
}

// shorten cuts the middle out of a text that is too wide. The ends say most about a list of flags.
func (d *drawing) shorten(content string, widest int) string {
	content = plain.Text(content)
	letters := []rune(content)
	for keep := min(len(letters)/2, widest/4); font.MeasureString(d.face, content).Ceil() > widest; keep-- {
		content = string(letters[:keep]) + "…" + string(letters[len(letters)-keep:])
	}
	return content
}

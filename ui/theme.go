package ui

import (
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/inkyblackness/imgui-go/v4"
	"golang.org/x/image/font/gofont/goregular"
)

// Sizes, in pixels at scale 1.
const (
	fontSize   = 14
	margin     = 8
	panelWidth = 322
	labelWidth = 104
)

var (
	textColor    = imgui.Vec4{X: 0.92, Y: 0.93, Z: 0.95, W: 1}
	dimColor     = imgui.Vec4{X: 0.62, Y: 0.65, Z: 0.70, W: 1}
	accentColor  = imgui.Vec4{X: 1, Y: 0.72, Z: 0.28, W: 1}
	problemColor = imgui.Vec4{X: 1, Y: 0.5, Z: 0.45, W: 1}
	wellColor    = imgui.Vec4{X: 0.16, Y: 0.18, Z: 0.22, W: 1}
	blackColor   = imgui.Vec4{W: 1}
)

// loadFont bakes an outline font at the display's scale. ImGui's own is a bitmap, which blurs.
func loadFont(fonts imgui.FontAtlas, scale float32) *image.Alpha {
	var letters imgui.GlyphRangesBuilder
	letters.Add(0x20, 0x17F)    // Latin
	letters.Add(0x384, 0x45F)   // Greek and Cyrillic
	letters.Add(0x2010, 0x2026) // dashes, quotes and the ellipsis
	ranges := letters.Build()
	defer ranges.Free()
	config := imgui.NewFontConfig()
	defer config.Delete()
	config.SetOversampleH(1)
	config.SetPixelSnapH(true)
	fonts.AddFontFromMemoryTTFV(goregular.TTF, float32(math.Round(float64(fontSize*scale))), config, ranges.GlyphRanges)

	baked := fonts.TextureDataAlpha8()
	pixels := unsafe.Slice((*byte)(baked.Pixels), baked.Width*baked.Height)
	return &image.Alpha{Pix: slices.Clone(pixels), Stride: baked.Width, Rect: image.Rect(0, 0, baked.Width, baked.Height)}
}

func applyTheme(style imgui.Style, scale float32) {
	style.SetWindowBorderSize(0)
	style.SetScrollbarSize(10)
	style.SetIndentSpacing(14)
	style.SetItemSpacing(imgui.Vec2{X: 6, Y: 3})
	style.ScaleAllSizes(scale)
	style.SetColor(imgui.StyleColorText, textColor)
	style.SetColor(imgui.StyleColorTextDisabled, dimColor)
	style.SetColor(imgui.StyleColorWindowBg, imgui.Vec4{X: 0.08, Y: 0.09, Z: 0.11, W: 1})
	style.SetColor(imgui.StyleColorPopupBg, imgui.Vec4{X: 0.08, Y: 0.09, Z: 0.11, W: 1})
	style.SetColor(imgui.StyleColorFrameBg, wellColor)
	style.SetColor(imgui.StyleColorHeader, imgui.Vec4{X: 0.19, Y: 0.25, Z: 0.34, W: 1})
	style.SetColor(imgui.StyleColorButton, imgui.Vec4{X: 0.22, Y: 0.33, Z: 0.49, W: 1})
}

package shaderfile

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnyIndexStaysInBounds(t *testing.T) {
	indices := []int{math.MinInt32, -100_000_001, -1, 0, 1, 2, 3, 100_000_001, math.MaxInt32}
	nearest := func(i int) float64 { return float64(min(max(i, 0), 2)) }
	onlyAtZero := func(i int) float64 { return oneIf(i == 0) }
	questions := []struct {
		glsl string
		want func(i int) float64
	}{
		{"return list[i];", nearest},
		{"return vec3(0, 1, 2)[i];", nearest},
		{"return (vec3(0, 1, 2) * uv.x / uv.x)[i];", nearest},
		{"mat3 m = mat3(0, 9, 9, 9, 1, 9, 9, 9, 2); return m[i][i];", nearest},
		{"Row rows[3]; rows[i].cells[i] = 1.0; return rows[clamp(i, 0, 2)].cells[clamp(i, 0, 2)];", func(int) float64 { return 1 }},
		{"vec3 v = vec3(0); v.zyx[i] = 1.0; return dot(v, vec3(2, 1, 0));", nearest},
		{"return list[uint(i)];", nearest},
		{"return texelFetch(depthTexture, ivec2(i, i * 64), 0).r;", onlyAtZero},
		{"return texelFetchOffset(depthTexture, ivec2(0), i, ivec2(i)).r;", onlyAtZero},
		{"return 255.0 * tileAt(ivec2(i)).r;", func(i int) float64 { return float64((i%3 + 3) % 3) }},
		{"return onesAt(ivec2(i), i).r;", func(int) float64 { return 1 }},
		{`int last = cascadeCount() - 1, c = clamp(i, 0, last); vec3 p = vec3(0.1, 0.2, -3.0);
			return float(shadowCoord(p, i) == shadowCoord(p, c) && cascadeMatrix(i) == cascadeMatrix(c) && cascadeToMap(uv, i) == cascadeToMap(uv, c));`,
			func(int) float64 { return 1 }},
		{"return float(isFinite(vec4(layerDepth(ivec2(i), i), shadowDepth(uv, i), shadowTexelSize(i), cascadeMatrix(i)[0][0])));", func(int) float64 { return 1 }},
	}
	var cases strings.Builder
	for row, q := range questions {
		fmt.Fprintf(&cases, "case %d: { %s }\n", row, q.glsl)
	}
	tile, dir := image.NewGray(image.Rect(0, 0, 3, 1)), t.TempDir()
	tile.Pix = []byte{0, 1, 2}
	writePNG(t, filepath.Join(dir, "tile.png"), tile)
	e := loadText(t, fmt.Sprintf(`
		#pragma texture(tile, %q)
		#pragma pass(ones, shadow, r32f)
		#pragma pass(answers, r32f)
		struct Row { int before; float cells[3]; };
		const int indices[] = int[](%s);
		float list[3] = float[](0.0, 1.0, 2.0);
		vec4 ones(vec2 uv, int cascade) { return vec4(1.0); }
		float answer(vec2 uv, int i) { switch (thisPixel.y) { %s } return -1.0; }
		vec4 answers(vec2 uv) { return vec4(answer(uv, indices[thisPixel.x])); }`,
		filepath.Join(dir, "tile.png"), strings.Trim(strings.ReplaceAll(fmt.Sprint(indices), " ", ", "), "[]"), &cases)+plainEffect, Options{})
	size := image.Pt(len(indices), len(questions))
	got := newReader(t, newRenderer(t, "cube"), e, "answers", size).next()
	for y, q := range questions {
		for x, i := range indices {
			if have := got.At(x, y, 0); !(math.Abs(have-q.want(i)) < 1e-3) {
				t.Errorf("with i = %d, %q gives %g, want %g", i, q.glsl, have, q.want(i))
			}
		}
	}
}

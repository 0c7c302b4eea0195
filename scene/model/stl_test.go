package model

import (
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	stlFacet    = "facet normal 0 0 1\n outer loop\n  vertex 0 0 0\n  vertex 1 0 0\n  vertex 0 1 0\n endloop\nendfacet\n"
	stlTriangle = "solid a\n" + stlFacet + "endsolid a\n"
)

func binarySTL(header string, declared uint32, facets ...[]float32) string {
	content := header + strings.Repeat(" ", 80-len(header)) + little(declared)
	for _, facet := range facets {
		content += little([3]float32{}, facet, uint16(0))
	}
	return content
}

func TestSTLForms(t *testing.T) {
	for name, content := range map[string]string{
		"ASCII":              stlTriangle,
		"one line":           strings.ReplaceAll(stlTriangle, "\n", " "),
		"keywords in a name": "solid vertex facet 1\n" + stlFacet + "endsolid vertex facet 1",
		"broken normal":      strings.Replace(stlTriangle, "0 0 1", "-1.#IND *** ", 1),
		"split keywords":     strings.ReplaceAll(stlTriangle, "end", "end "),
		"NULs in a name":     "solid a\x00\x00\n" + stlFacet + "endsolid",
		"binary":             binarySTL("", 1, triangleFloats),
		"binary named solid": binarySTL("solid a\nfacet normal", 1, triangleFloats),
		"binary named glTF":  binarySTL("glTF export", 1, triangleFloats),
		"binary and a tail":  binarySTL("solid", 1, triangleFloats) + "\r\n",
	} {
		t.Run(name, func(t *testing.T) { wantCorners(t, load(t, "a.stl", content), unitTriangle...) })
	}
}

func TestSTLSolids(t *testing.T) {
	s := load(t, "a.stl", stlTriangle+"solid\nendsolid\n"+stlTriangle)
	wantCorners(t, s, slices.Repeat(unitTriangle, 2)...)
	if mesh := s.Instances[0].Mesh; mesh.Indices != nil || mesh.Normals != nil {
		t.Error("the mesh has indices or normals")
	}
}

func TestSTLConcaveFacet(t *testing.T) {
	const loop = "vertex 0 0 0\nvertex 2 1 0\nvertex 4 0 0\nvertex 2 3 0\n"
	wantArea(t, load(t, "a.stl", "solid\nfacet\nouter loop\n"+loop+"endloop\nendfacet\nendsolid"), 4)
}

func TestSTLWarnings(t *testing.T) {
	notFinite := []float32{0, 0, 0, 1, 0, 0, 0, float32(math.NaN()), 0}
	for want, content := range map[string]string{
		"the header declares no triangles":                                     binarySTL("", 0, triangleFloats),
		`no "endsolid", so it may have been cut short: reading the 1 triangle`: "solid\n" + stlFacet,
		"byte 134: ignored 50 bytes":                                           binarySTL("", 1, triangleFloats, triangleFloats),
		"dropped 1 triangle with":                                              binarySTL("", 2, notFinite, triangleFloats),
	} {
		t.Run(want, func(t *testing.T) { wantCorners(t, load(t, "a.stl", content, want), unitTriangle...) })
	}
}

func TestSTLRefusals(t *testing.T) {
	refusals{
		"byte 134: the file is truncated: it declares 4000000000 triangles and holds 1": binarySTL("solid", 4e9, triangleFloats),
		"byte 6: the file is truncated":                "\x01\x02\x00\x00\x03\x04",
		"line 4: the file is truncated within a facet": "solid\nfacet\nouter loop\nvertex 0 0 0\n",
		"truncated before its first facet":             "solid\n",
		"line 6: a facet has only 2 of its 3 vertices": strings.Replace(stlTriangle, "  vertex 1 0 0\n", "", 1),
		`line 4: "vortex" is not an STL keyword`:       strings.Replace(stlTriangle, "vertex", "vortex", 1),
		"no geometry":                                  "solid\nendsolid\n",
	}.check(t, "a.stl")
}

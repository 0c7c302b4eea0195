// Package foreign knows the 3D formats that are not read, so that a user is told
// what a file is and how to convert it.
package foreign

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// A Format is a kind of file that another program must convert.
type Format struct {
	// name has its article, as in "an FBX file".
	name string
	// extensions and starts are in lower case. A start is a regular expression.
	extensions, starts string
	converter
}

// A converter is a command, in which {in} and {out} stand for the two files.
type converter struct{ program, command, writes string }

const blenderExport = "bpy.ops.export_scene.gltf(filepath=sys.argv[-1])"

var (
	assimp  = converter{"Assimp", "assimp export {in} {out}", ".glb"}
	gmsh    = converter{"Gmsh", "gmsh {in} -2 -o {out}", ".stl"}
	pcl     = converter{"the Point Cloud Library", "pcl_pcd2ply {in} {out}", ".ply"}
	pdal    = converter{"PDAL", `pdal translate {in} {out} --writers.ply.storage_mode="little endian"`, ".ply"}
	splats  = converter{"SplatTransform", "npx @playcanvas/splat-transform {in} {out}", ".ply"}
	draco   = converter{"Draco", "draco_decoder -i {in} -o {out}", ".ply"}
	awk     = converter{"awk", `awk '{gsub(/[,;]/, " ")} NF > 2 && $1 ~ /^[-+.0-9]/ {print "v", $1, $2, $3}' < {in} > {out}`, ".obj"}
	blender = converter{"Blender", `blender -b {in} --python-expr "import bpy, sys; ` + blenderExport + `" -- {out}`, ".glb"}

	blenderUSD = converter{"Blender", `blender -b --python-expr "import bpy, sys; bpy.ops.wm.read_factory_settings(use_empty=True); ` +
		`bpy.ops.wm.usd_import(filepath=sys.argv[-2]); ` + blenderExport + `" -- {in} {out}`, ".glb"}
)

// CompressedSplat is also found inside PLY files, by their reader.
var CompressedSplat = &Format{"a compressed Gaussian splat", ".splat .ksplat .spz .sog", "", splats}

// formats are tried in this order.
var formats = []*Format{
	{"a 3MF file", ".3mf", `pk\x03\x04.*3d/[^/]*\.model`, assimp},
	{"a USDZ file", ".usdz", `pk\x03\x04.{26,300}\.usd`, blenderUSD},
	{"a USD file", ".usd .usda .usdc", `#usda |pxr-usdc`, blenderUSD},
	{"an FBX file", ".fbx", `kaydara fbx|; *fbx `, assimp},
	{"an OFF file", ".off", `(#[^\n]*\n\s*)*(st)?c?n?off[\s\d]`, assimp},
	{"a PCD point cloud", ".pcd", `# \.pcd|version \S+\s+fields `, pcl},
	{"an IFC file", ".ifc", `iso-10303-21.*file_schema[\s(']*ifc`, assimp},
	{"a STEP file", ".step .stp", `iso-10303-21`, gmsh},
	{"an IGES file", ".iges .igs", "", gmsh},
	{"a COLLADA file", ".dae .zae", `(<[?!][^>]*>\s*)*<collada`, assimp},
	{"an X3D file", ".x3d", `(<[?!][^>]*>\s*)*<x3d`, assimp},
	{"an AMF file", ".amf", `(<[?!][^>]*>\s*)*<amf`, assimp},
	{"a 3DS file", ".3ds", "", assimp},
	{"a DXF file", ".dxf", "", assimp},
	{"a LAS or LAZ point cloud", ".las .laz", `lasf`, pdal},
	{"an E57 point cloud", ".e57", `astm-e57`, pdal},
	{"a Blender .blend file", ".blend .blend1", `blender[-_\d]`, blender},
	{"a bare Draco file", ".drc", `draco[\x01\x02]`, draco},
	CompressedSplat,
	{"an XYZ point list", ".xyz .xyzn .xyzrgb .pts", `([^\n]*\n)?([ \t]*[-+.\d][-+.\de]*([ \t,;]+[-+.\d][-+.\de]*){2,}\s*\n){2}`, awk},
}

// ByContent returns the format of a file that begins with start, which is in
// lower case and has no blanks in front, or nil.
func ByContent(start []byte) *Format {
	for _, format := range formats {
		if format.starts != "" && regexp.MustCompile(`(?s)^(`+format.starts+`)`).Match(start) {
			return format
		}
	}
	return nil
}

// ByExtension returns the format that a file's name suggests, or nil.
func ByExtension(path string) *Format {
	for _, format := range formats {
		for extension := range strings.FieldsSeq(format.extensions) {
			if strings.EqualFold(filepath.Ext(path), extension) {
				return format
			}
		}
	}
	return nil
}

// Refuse returns the error for the file at path. Its command overwrites nothing.
func (f *Format) Refuse(path string) error {
	stem := strings.TrimSuffix(strings.TrimSuffix(path, filepath.Ext(path)), ".compressed")
	out := stem + f.writes
	for n := 2; exists(out); n++ {
		out = fmt.Sprintf("%s-%d%s", stem, n, f.writes)
	}
	command := strings.NewReplacer("{in}", argument(path), "{out}", argument(out)).Replace(f.command)
	return fmt.Errorf("the file is %s, which is not read. Convert it with %s: %s", f.name, f.program, command)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// argument writes a path so that a shell passes it on unchanged, and no program
// takes it for an option.
func argument(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	switch {
	case regexp.MustCompile(`^[\pL\pN_./+-]+$`).MatchString(path):
		return path
	case runtime.GOOS == "windows":
		return `"` + path + `"` // no name there holds a quote
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

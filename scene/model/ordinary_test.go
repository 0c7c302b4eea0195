package model

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
)

const objCorners = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"

func TestCommentsAfterNames(t *testing.T) {
	// Each is the four statements, in the order mtllib, usemtl, newmtl and map_Kd.
	for _, c := range [][4]string{
		{"m.mtl # colours", "a", "a", "t.png"},
		{"m.mtl#colours", "a#roof", "a", "t.png#wood"},
		{"other.mtl m.mtl # both", "a # the roof", "a", "-s 1 1 t.png\t# wood"},
		{"m.mtl", "a", "a # the roof", `"t.png" # quoted`},
		{"m.mtl", "a # one", "a # another", "t.png # was maps/wrong.png"},
		{"m.mtl", "a #1", "a", "t.png"},
		{"m #2.mtl", "Material #25", "Material #25", "t #2.png"},
		{"m #2.mtl # colours", "Material #25 # the roof", "Material #25", "t #2.png # wood"},
		{"m.mtl", "Material #25", "Material #25 # the roof", "maps #1/u.png"},
		{"m.mtl", "#ff0000", "#ff0000", "t.png"},
	} {
		t.Run(strings.Join(c[:], "|"), func(t *testing.T) {
			library := "newmtl Material\nnewmtl Material #26\nnewmtl " + c[2] + "\nmap_Kd " + c[3]
			s := files{
				"a.obj": "mtllib " + c[0] + "\nusemtl " + c[1] + "\n" + objCorners,
				"m.mtl": library, "m #2.mtl": library, "other.mtl": "newmtl b",
				"t.png": pngRow(red), "t #2.png": pngRow(red), "maps #1/u.png": pngRow(red), "wrong.png": pngRow(blue),
			}.load(t, "a.obj")
			wantTexels(t, s.Instances[0].Mesh.Material, red)
		})
	}
}

func TestANumberedMaterialIsNotTakenForItsNeighbour(t *testing.T) {
	files{"a.obj": "mtllib m.mtl\nusemtl Material #25\n" + objCorners, "m.mtl": "newmtl Material #26"}.
		load(t, "a.obj", `"Material #25" is not defined`)
}

func TestCommentsAmongPLYRecords(t *testing.T) {
	const body = "comment first\n0 0 0\nCOMMENT 9 9 9\n1 0 0 # second\n# third\n0 1 0 comment last\nobj_info x\n3 0 1 2\ncomment end\n"
	wantCorners(t, load(t, "a.ply", plyFile("ascii", plyVertex+plyFace, body)), unitTriangle...)
}

func TestSplatsAreColouredCentres(t *testing.T) {
	const header = "element vertex 1\n" + plyXYZ + "property float f_dc_0\nproperty float f_dc_1\nproperty float f_dc_2\n"
	s := load(t, "a.ply", plyFile("ascii", header, "1 2 3 1 -1 9\n"), "drawn as their centres")
	wantSlice(t, "colours", s.Instances[0].Mesh.Colors, color.NRGBA{R: 199, G: 56, B: 255, A: 255})
}

func TestCesiumOffsetIsGiven(t *testing.T) {
	tile := triangleAsset().with("extensions", `{"CESIUM_RTC":{"center":[4000000.25,500000,-4900000]}}`)
	for _, a := range []asset{tile, tile.with("extensionsRequired", `["CESIUM_RTC"]`)} {
		wantCorners(t, load(t, "a.gltf", a.String(), "CESIUM_RTC offset 4000000.25,500000,-4900000"), unitTriangle...)
	}
}

func TestWhichSurfacesBlend(t *testing.T) {
	clearRed := color.NRGBA{R: 255}
	var paletted bytes.Buffer
	if err := png.Encode(&paletted, image.NewPaletted(image.Rect(0, 0, 1, 1), color.Palette{clearRed})); err != nil {
		t.Fatal(err)
	}
	models := files{
		"a.obj": "mtllib m.mtl\nusemtl m\n" + objCorners, "m.mtl": "newmtl m\nd 0\nmap_Kd t.png",
		"a.ply": plyFile("ascii", "comment TextureFile t.png\n"+plyVertex+"property float s\nproperty float t\n"+plyFace,
			"0 0 0 0 0\n1 0 0 0 0\n0 1 0 0 0\n3 0 1 2\n"),
	}
	for _, name := range []string{"a.obj", "a.ply"} {
		for texture, want := range map[string][]color.NRGBA{
			pngRow(green, clearRed): {green, clearRed}, pngRow(green): {green}, pngRow(clearRed): {red}, paletted.String(): {red},
		} {
			models["t.png"] = texture
			m := models.load(t, name).Instances[0].Mesh.Material
			wantTexels(t, m, want...)
			wantEqual(t, name+" is cut at 0.05", m.Blend && m.AlphaCutoff == 0.05, len(want) == 2)
		}
	}
	glass := paintedAsset(`{"alphaMode":"BLEND","pbrMetallicRoughness":{"baseColorFactor":[1,1,1,0.3]}}`)
	wantEqual(t, "glass", *load(t, "a.gltf", glass.String()).Instances[0].Mesh.Material,
		scene.Material{Color: mgl32.Vec4{1, 1, 1, 0.3}, AlphaCutoff: 0.05, Blend: true})
}

func TestAStrayAtZeroCostsASurveyNoPrecision(t *testing.T) {
	want, body := []point{{}}, "0 0 0\n"
	for i := range 100 {
		p := point{500000 + float64(i%10)/100, 5400000 + float64(i/10)/100, 300}
		want, body = append(want, p), body+fmt.Sprintf("%.2f %.2f %.2f\n", p[0], p[1], p[2])
	}
	s := load(t, "a.ply", plyFile("ascii", "element vertex 101\n"+plyXYZ, body), "1 of 101 points (0.99%) lies far outside")
	for i, got := range corners(s)[1:] {
		if got.Sub(want[i+1]).Len() > 1e-6 {
			t.Fatalf("a point is at %v, want %v", got, want[i+1])
		}
	}
	if s.Origin.Sub(want[1]).Len() > 1 {
		t.Errorf("the origin is %v, far from the survey", s.Origin)
	}
}

func TestKnownFormatsAreNamedWithACommand(t *testing.T) {
	zipOf := func(name string) string { return "PK\x03\x04" + strings.Repeat("\x00", 26) + name + "\x01" }
	for _, c := range []struct{ extension, content, name, command string }{
		{".3mf", zipOf("3D/3dmodel.model"), "3MF", "assimp export "},
		{".usdz", zipOf("scene.usdc"), "USDZ", "usd_import"},
		{".fbx", "Kaydara FBX Binary  \x00\x1a", "FBX", "assimp export "},
		{".fbx", "; FBX 7.4.0 project file\n", "FBX", "assimp export "},
		{".off", "# a comment\nCOFF\n3 1 0\n", "OFF", "assimp export "},
		{".pcd", "VERSION .7\nFIELDS x y z\n", "PCD", "pcl_pcd2ply "},
		{".xyz", "X,Y,Z\r\n0,0,0\r\n1e3,0,-1.5\r\n0,1,0\r\n", "XYZ", "awk "},
		{".stp", "ISO-10303-21;\nHEADER;\n", "STEP", "gmsh "},
		{".dae", "<?xml version=\"1.0\"?>\n<COLLADA>", "COLLADA", "assimp export "},
		{".las", "LASF\x00\x00\x01", "LAS", "pdal translate "},
		{".blend", "BLENDER-v304\x00\x01", ".blend", "blender -b "},
	} {
		for _, f := range []files{{"a.bin": c.content}, {"a" + strings.ToUpper(c.extension): "\x1f\x8b\x00\x01"}} {
			for name := range f {
				f.refuse(t, name, c.name)
				f.refuse(t, name, c.command)
			}
		}
	}
	files{"a.zip": zipOf("a.obj")}.refuse(t, "a.zip", "unpack it")
	files{"a.fbx": "version https://git-lfs"}.refuse(t, "a.fbx", "git lfs pull")
}

func TestAConvertingCommandIsQuotedAndOverwritesNothing(t *testing.T) {
	const name = "it's $HOME.ply"
	dir := files{name: plyFile("ascii", "element vertex 1\nproperty uint packed_position\n", "0\n")}.write(t)
	_, err := Load(filepath.Join(dir, name))
	want := fmt.Sprintf(`splat-transform '%[1]s/it'\''s $HOME.ply' '%[1]s/it'\''s $HOME-2.ply'`, dir)
	if err == nil || !strings.Contains(err.Error(), "compressed Gaussian splat") || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("the error is %v, want it to end with %s", err, want)
	}
}

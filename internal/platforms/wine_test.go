//go:build platforms

package platforms

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/xtest"
)

// awkwardName is legal on Windows, and means much else to its shells.
const awkwardName = "tétra $HOME & co's.obj"

var forWindows = command{"env", "GOOS=windows", "CGO_ENABLED=0", "go"}

func needWine(t *testing.T) {
	t.Helper()
	if os.Getenv("WINEPREFIX") == "" {
		t.Fatal("this test needs a Windows of its own: run it under scripts/wine.sh")
	}
}

func folderWithModel(t *testing.T) string {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, awkwardName), tetrahedron)
	return folder
}

func TestRenderOnWindowsGivesTheSameFiles(t *testing.T) {
	needWine(t)
	got, want := folderWithModel(t), folderWithModel(t)
	args := []string{"render", "--size=96x64", "--shadows", "--ao", "--depth-out=dépth.npy", "-o", "picture.png", awkwardName}
	windows.with(args...).run(t, got)
	native.with(args...).run(t, want)
	expectSameFiles(t, got, want)
}

func TestAdviceOnWindowsNamesTheVulkanSDK(t *testing.T) {
	needWine(t)
	windows.with("render", "--shader="+filepath.Join(root, "examples/shaders/fog.glsl")).failsWith(t, "install the Vulkan SDK")
}

// Explorer starts the program when it is double-clicked, and names the file when one is dropped on it.
func TestTheWindowOnWindowsOpensFromExplorer(t *testing.T) {
	needWine(t)
	xtest.Display(t)
	folder := folderWithModel(t)
	model := filepath.Join(folder, awkwardName)
	forWindows.with("build", "-trimpath", "-o", filepath.Join(folder, "explorer.exe"), "./internal/platforms/testdata/explorer").run(t, root)
	p := command{"wine", "./explorer.exe", windowsPath(windows[1]), "--overlay=off", awkwardName}.with(smallPicture...).start(t, folder)

	window := xtest.FindByTitle(t, "^depthlookup - ")
	window.Shows("what render draws on Linux", contains(rendered(t, smallPicture.with(model)...)))
	window.Do("key d")
	window.Shows("colour", contains(rendered(t, "--size=480x360", "--view=color", model)))
	window.Do("windowsize WINDOW 400 440")
	window.Shows("colour at a new size", contains(rendered(t, "--size=400x440", "--view=color", model)))

	window.Drag(1, image.Pt(200, 200), image.Pt(240, 220))
	window.Do("key ctrl+c")
	copied := xtest.Clipboard(t, "depthlookup render")
	elsewhere := t.TempDir()
	// A batch file is read in the console's code page, so the command reaches it through the environment.
	writeFile(t, filepath.Join(elsewhere, "copied.bat"), "%COPIED%")
	command{"env", "COPIED=" + strings.Replace(copied, "depthlookup", windowsPath(windows[1]), 1), "wine", "cmd", "/c", "copied.bat"}.run(t, elsewhere)
	window.Shows("what the copied command rendered", contains(readPicture(filepath.Join(elsewhere, "depthlookup.png"))))
	window.Do("key Escape")
	p.succeeds()
}

func windowsPath(path string) string { return "Z:" + strings.ReplaceAll(path, "/", `\`) }

func TestWindowsOwnCodePassesItsTests(t *testing.T) {
	needWine(t)
	for folder, test := range map[string]string{
		"./internal/outfile": "TestAFileThatIsBrieflyHeldIsStillReplaced",
		"./internal/glsl":    "TestACompilerInTheWorkingFolderIsPassedOver",
	} {
		p := forWindows.with("test", "-trimpath", "-exec=wine", "-count=1", "-v", "-run", test, folder).start(t, root)
		// Wine 8 lacks the call with which Go removes a test's folder. That alone is no failure.
		err, said := p.Wait(), p.output()
		onlyCleanUp := strings.Contains(said, "TempDir RemoveAll cleanup") && !strings.Contains(said, "_test.go:") && !strings.Contains(said, "panic")
		if !strings.Contains(said, "=== RUN   "+test) || err != nil && !onlyCleanUp {
			t.Errorf("%s: %v", test, err)
		}
	}
}

package depthfile_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/scene"
)

func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "depth.png")
	metres := scene.Map{Width: 3, Height: 1, Channels: 1, Values: []float32{1.5, 0, 2.25}}
	if _, err := (depthfile.Writer{}).Write(path, metres, scene.DepthMap); err != nil {
		log.Fatal(err)
	}

	depth, err := depthfile.Loader{}.Load(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(depth.Image.Encoding)
	fmt.Println(depth.Image.At(0, 0), depth.Surface.Z)
	_ = os.RemoveAll(folder)
	// Output:
	// PNG, uint16, grey
	// 1500 [1.5 0 2.25]
}

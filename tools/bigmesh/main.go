// Bigmesh writes a rolling terrain of any size, to measure how fast models load.
//
//	go run ./tools/bigmesh -triangles 2000000 big.obj
//
// The extension picks the format: OBJ, binary PLY or binary STL.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/depthlookup/depthlookup/internal/terrain"
)

func main() {
	triangles := flag.Int("triangles", 2_000_000, "how many triangles to write")
	flag.Parse()
	if flag.NArg() != 1 || *triangles < 1 {
		fmt.Fprintln(os.Stderr, "usage: bigmesh [-triangles N] OUT.obj|OUT.ply|OUT.stl")
		os.Exit(2)
	}
	if err := write(flag.Arg(0), terrain.New(*triangles)); err != nil {
		fmt.Fprintln(os.Stderr, "bigmesh:", err)
		os.Exit(1)
	}
}

func write(path string, t terrain.Terrain) error {
	encode, ok := terrain.Formats[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return fmt.Errorf("%s: the extension must be .obj, .ply or .stl", path)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(encode(t, file), file.Close())
}

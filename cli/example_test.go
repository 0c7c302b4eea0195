package cli_test

import (
	"github.com/depthlookup/depthlookup/cli"
	"github.com/depthlookup/depthlookup/effects"
)

// This is a whole program: the depthlookup command, with the normals in place of the lit picture.
func ExampleMain() {
	cli.Main(effects.Effect{
		Name:  "Normals as colour",
		Paint: func(f *effects.Frame) { f.Color = f.Map(effects.Normals) },
	})
}

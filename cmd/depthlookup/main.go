// Depthlookup is a workbench for the depth buffer: see it, measure it, export it,
// and build effects on it. Run "depthlookup --help" for its commands and flags.
package main

import "github.com/depthlookup/depthlookup/cli"

func main() { cli.Main() }

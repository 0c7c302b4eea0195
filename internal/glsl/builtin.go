package glsl

import "io/fs"

// Builtin is depthlookup's own library of includes. Importing package shaders
// sets it: only that package can embed the files, and it need not export them.
var Builtin fs.FS

package shaderfile

import (
	"github.com/depthlookup/depthlookup/internal/glsl"
)

// zeroDeclarations writes out the zero that WebGL gives a number, vector or matrix with no initial value.
// [spirv.ZeroVariables] alone would not do: one that is declared in a loop must start again on each turn, and
// SPIR-V does not say where it was declared. Nor would this alone: it misses arrays, structs, out parameters and macros.
func zeroDeclarations(lines []glsl.Line) []glsl.Line {
	z := zeroWriter{last: ";"}
	for i, line := range lines {
		if directive, _ := line.Directive(); directive == "" && !inLibrary(line) {
			lines[i].Text = token.ReplaceAllStringFunc(line.Text, z.next)
		}
	}
	return lines
}

// A zeroWriter follows declarations through a run of tokens.
type zeroWriter struct {
	last, beforeLast string
	// startedStatement is about the last token.
	startedStatement, inStruct bool
	// declaring is the type of the declaration under way, or "". depth counts the brackets open within it.
	declaring string
	depth     int
}

// next returns the text to put in a token's place.
func (z *zeroWriter) next(t string) string {
	text := t
	z.depth += nesting(t)
	followsName := identifier.MatchString(z.last) && (z.beforeLast == z.declaring || z.beforeLast == ",")
	if z.declaring != "" && z.depth == 0 && followsName && (t == "," || t == ";") {
		text = " = " + z.declaring + "(0)" + t
	}
	switch {
	case t == "struct" || t == "}":
		z.inStruct, z.declaring = t == "struct", ""
	case t == ";" || t == "{":
		z.declaring = ""
	case z.startedStatement && !z.inStruct && basicType.MatchString(z.last) && identifier.MatchString(t):
		z.declaring, z.depth = z.last, 0
	}
	z.startedStatement = z.last == ";" || z.last == "{" || z.last == "}" || z.beforeLast == "for"
	z.last, z.beforeLast = t, z.last
	return text
}

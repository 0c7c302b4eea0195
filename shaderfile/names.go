package shaderfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// laterNames came after version 1 of the shader file. A shader that defines one of them means its own.
var laterNames = []string{"albedo", "frameIndex", "layerDepth", "lightDirectionAt", "meshNormal", "previousUV", "shadowPenumbra", "stillFrames", "targetSize"}

// extensionFunctions belong to vendors' extensions. The compiler refuses them as the names of the
// user's functions, even with the extensions off. So it is given them with ownPrefix.
var extensionFunctions = []string{
	"min3", "max3", "mid3", "average", "averageRounded", "absoluteDifference", "addSaturate", "subtractSaturate",
	"countLeadingZeros", "countTrailingZeros", "pack16", "pack32", "pack64", "unpack8", "unpack16", "unpack32",
}

// guardedFunctions have versions in <effect.glsl>, with ownPrefix, that are safe for any texel and level.
var guardedFunctions = []string{"texelFetch", "texelFetchOffset"}

// ownPrefix is left out of messages.
const ownPrefix = "dl_own_"

var (
	word      = regexp.MustCompile(`\w+`)
	token     = regexp.MustCompile(`\w+|\S`)
	basicType = regexp.MustCompile(`^(?:float|u?int|bool|[iub]?vec[234]|mat[234](?:x[234])?)$`)
)

// renamed puts a prefix before each of some names in a line.
func renamed(line glsl.Line, names []string, prefix string) glsl.Line {
	if len(names) > 0 {
		line.Text = word.ReplaceAllStringFunc(line.Text, func(w string) string {
			if slices.Contains(names, w) {
				return prefix + w
			}
			return w
		})
	}
	return line
}

// tokensOf returns the words and signs of the lines that are code, and not directives.
func tokensOf(lines []glsl.Line) (tokens []string) {
	for _, line := range lines {
		if directive, _ := line.Directive(); directive == "" {
			tokens = append(tokens, token.FindAllString(line.Text, -1)...)
		}
	}
	return tokens
}

// ownTokens returns the words and signs of the user's lines, with those of their macros.
func (s *source) ownTokens() (tokens []string) {
	for _, line := range s.ownLines() {
		tokens = append(tokens, token.FindAllString(line.Text, -1)...)
	}
	return tokens
}

// definedNames returns the names that the user's lines give to anything: a macro, a function, or a variable of any scope.
func (s *source) definedNames() map[string]bool {
	names, structs := map[string]bool{}, map[string]bool{}
	tokens := slices.Concat([]string{";"}, s.ownTokens(), []string{";"})
	for i, depth := 1, 0; i < len(tokens)-1; i++ {
		last, t, next := tokens[i-1], tokens[i], tokens[i+1]
		depth += map[string]int{"(": 1, ")": -1}[t]
		structs[t] = structs[t] || last == "struct"
		followsType := (basicType.MatchString(last) || structs[last] || last == "void" || last == "sampler2D") && strings.ContainsAny(next, "=;,()[")
		continuesList := last == "," && (next == "=" || depth == 0 && strings.ContainsAny(next, ";,["))
		if last == "define" || last == "struct" || followsType || continuesList {
			names[t] = true
		}
	}
	return names
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func nesting(token string) int {
	return map[string]int{"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}[token]
}

// globalNames returns what some lines declare outside all brackets: each word that follows a type or a comma.
func globalNames(lines []glsl.Line) map[string]bool {
	names, depth, last := map[string]bool{}, 0, ";"
	tokens := tokensOf(lines)
	for i, t := range tokens {
		depth += nesting(t)
		isType := i+1 < len(tokens) && identifier.MatchString(tokens[i+1])
		if depth == 0 && identifier.MatchString(t) && !isType && (identifier.MatchString(last) || last == "," || last == "]" || last == "}") {
			names[t] = true
		}
		last = t
	}
	return names
}

// suppliedNames returns the global names of the library.
func (s *source) suppliedNames() map[string]bool {
	names := globalNames(slices.DeleteFunc(slices.Clone(s.expansion.Lines), func(line glsl.Line) bool { return !inLibrary(line) }))
	// These are a macro, a member of a block that has no name, and a generated function.
	names["thisPixel"], names["cascades"], names["main"] = true, true, true
	return names
}

// redefinedNames returns the later names that the shader plainly defines for itself.
func (s *source) redefinedNames() []string {
	own := globalNames(s.ownLines())
	for _, c := range s.controls {
		own[c.name] = true
	}
	return slices.DeleteFunc(slices.Clone(laterNames), func(name string) bool { return !own[name] })
}

// mentions reports whether any of the names stands in the user's lines.
func (s *source) mentions(names ...string) bool {
	return slices.ContainsFunc(s.ownLines(), func(line glsl.Line) bool { return renamed(line, names, "_") != line })
}

// uses reports whether a name stands in the user's lines again after its definition.
func (s *source) uses(name string) bool {
	tokens := s.ownTokens()
	return slices.Contains(tokens[slices.Index(tokens, name)+1:], name)
}

// layersRead returns how many depth layers must be drawn. Each costs a draw of the scene,
// so it is fewer than all if every call of layerDepth gives its layer as a plain number.
func (s *source) layersRead() int {
	count := 1
	for _, line := range s.ownLines() {
		tokens := token.FindAllString(line.Text, -1)
		for i, t := range tokens {
			if t == "layerDepth" {
				count = max(count, lastArgument(tokens[i+1:])+1)
			}
		}
	}
	return min(count, mostLayers)
}

// lastArgument returns the number that ends the list in brackets which tokens start with, or else mostLayers.
func lastArgument(tokens []string) int {
	depth := 0
	for i, t := range tokens {
		depth += nesting(t)
		if depth > 0 {
			continue
		}
		if i >= 2 && tokens[i-2] == "," {
			if number, err := strconv.Atoi(tokens[i-1]); err == nil {
				return min(number, mostLayers)
			}
		}
		break
	}
	return mostLayers
}

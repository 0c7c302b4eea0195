package shaderfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

// The compiler's words for a name that belongs to GLSL.
var (
	reservedWord    = regexp.MustCompile(`'(\w+)' : Reserved word`)
	unexpectedToken = regexp.MustCompile(`syntax error, unexpected ([A-Z]\w+)`)
	unlikeOverload  = regexp.MustCompile(`overloaded functions must have the same (parameter precision)?`)
	hiddenFunction  = regexp.MustCompile(`'(\w+)' : can't use function syntax on variable`)
)

const isBuiltIn = " is built in to GLSL: remove your definition, or give it another name"

// keywordsOf has the grammar's tokens that are not just their keyword in capitals.
var keywordsOf = map[string][]string{
	"BOOLCONSTANT": {"true", "false"}, "HIGH_PRECISION": {"highp", "mediump", "lowp"}, "NONUNIFORM": {"nonuniformEXT"},
}

// describeClashWithGLSL returns "" unless a message comes of a name that is one of GLSL's keywords or functions.
func (s *source) describeClashWithGLSL(at, message string) string {
	if name := s.keywordIn(message); name != "" {
		return fmt.Sprintf("%s is reserved in GLSL: choose another name, such as my%s", name, strings.ToUpper(name[:1])+name[1:])
	}
	if match := hiddenFunction.FindStringSubmatch(message); match != nil {
		return fmt.Sprintf("%s is a variable here, which hides any function of that name: rename the variable", match[1])
	}
	if strings.Contains(message, "'sampler/image' : cannot construct") && s.mentions("texture2D") {
		return "texture2D is reserved, as a type, in Vulkan's GLSL: call texture in its place"
	}
	if match := nameIsTaken.FindStringSubmatch(message); match != nil && slices.Contains(guardedFunctions, match[2]) {
		return match[2] + isBuiltIn
	}
	if match := unlikeOverload.FindStringSubmatch(message); match != nil {
		// Our functions and the user's all have one precision, so only GLSL's own can differ in that.
		isCertain := match[1] != ""
		here, before := s.functionsDeclared(at)
		if s.isShadertoy && slices.Contains(here, "mainImage") {
			return s.describeClash("mainImage")
		}
		here = slices.DeleteFunc(here, func(name string) bool {
			return s.describeClash(name) != "" || !isCertain && slices.Contains(before, name)
		})
		if len(here) > 0 || isCertain {
			name := cmp.Or(strings.Join(slices.Compact(here), " or "), "a function that this line defines")
			return name + isBuiltIn
		}
	}
	return ""
}

// keywordIn returns the keyword at which the compiler stopped, if the user meant it as a name.
func (s *source) keywordIn(message string) string {
	if match := reservedWord.FindStringSubmatch(message); match != nil {
		return match[1]
	}
	if match := unexpectedToken.FindStringSubmatch(message); match != nil {
		defined := s.definedNames()
		for _, t := range s.ownTokens() {
			isKeyword := t[0] >= 'a' && strings.ToUpper(t) == match[1] && t != "identifier" || slices.Contains(keywordsOf[match[1]], t)
			if isKeyword && defined[t] {
				return t
			}
		}
	}
	return ""
}

// functionsDeclared returns the functions whose declarations start on the line "FILE:LINE: ", and those before them.
// A line with none stands for the last function before it.
func (s *source) functionsDeclared(at string) (here, before []string) {
	lines := s.ownLines()
	i := slices.IndexFunc(lines, func(line glsl.Line) bool { return locationOf(line) == at })
	all := functionNames(lines[:i+1])
	start := max(min(len(functionNames(lines[:max(i, 0)])), len(all)-1), 0)
	return all[start:], all[:start]
}

// functionNames returns, in order, each word outside all brackets that stands between a type and a (.
func functionNames(lines []glsl.Line) (names []string) {
	tokens, depth := tokensOf(lines), 0
	for i, t := range tokens {
		if t == "(" && depth == 0 && i >= 2 && identifier.MatchString(tokens[i-2]) {
			names = append(names, tokens[i-1])
		}
		depth += nesting(t)
	}
	return names
}

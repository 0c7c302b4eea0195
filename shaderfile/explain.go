package shaderfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

const signature = "vec4 effect(vec2 uv)"

var (
	inPrelude    = regexp.MustCompile(`^<prelude>:(\d+): `)
	nameIsTaken  = regexp.MustCompile(`^(.*:\d+): '(\w+)' : (?:redefinition|function already has a body|function name is redeclaration|overloaded functions must|cannot reuse block name|block name cannot redefine)`)
	effectUnseen = regexp.MustCompile(`No function definition .*\beffect\(`)
	token        = regexp.MustCompile(`\w+|[(){}]`)
)

// explain rewrites those of the compiler's messages that are about code which the user never wrote.
func explain(err error, file string, pragmas []pragma, lines []glsl.Line) error {
	supplied := suppliedNames(lines)
	var messages []string
	for message := range strings.SplitSeq(err.Error(), "\n") {
		if match := inPrelude.FindStringSubmatch(message); match != nil {
			// The prelude is one #include, then a line for each pragma.
			if number, _ := strconv.Atoi(match[1]); number > 1 {
				return badControlName(pragmas[number-2], supplied)
			}
		}
		if effectUnseen.MatchString(message) {
			return fmt.Errorf("%s:1: the shader has no effect function: define %s", file, signature)
		}
		if match := nameIsTaken.FindStringSubmatch(message); match != nil {
			if clash := describeClash(match[2], pragmas, supplied); clash != "" {
				message = match[1] + ": " + clash
			}
		}
		messages = append(messages, message)
	}
	return errors.New(strings.Join(slices.Compact(messages), "\n"))
}

func badControlName(p pragma, supplied map[string]bool) error {
	if supplied[p.name] {
		return p.line.Errorf("the name %s is taken by depthlookup or by GLSL: call the control something else", p.name)
	}
	return p.line.Errorf("GLSL reserves the name %s: call the control something else", p.name)
}

// describeClash returns "" if both of a name's definitions are the user's own code.
func describeClash(name string, pragmas []pragma, supplied map[string]bool) string {
	switch i := slices.IndexFunc(pragmas, func(p pragma) bool { return p.name == name }); {
	case i >= 0:
		at := pragmas[i].line
		return fmt.Sprintf("%s is already declared, by the pragma at %s:%d: remove this declaration, or rename it", name, at.File, at.Number)
	case name == "main":
		return "depthlookup supplies main: define " + signature + " instead"
	case name == "effect":
		return "define effect once, as " + signature
	case supplied[name]:
		return fmt.Sprintf("depthlookup already defines %s: use that, or give yours another name", name)
	}
	return ""
}

// suppliedNames returns the words outside all brackets in the library's files, which include every global name.
func suppliedNames(lines []glsl.Line) map[string]bool {
	names, depth := map[string]bool{}, 0
	for _, line := range lines {
		if !inLibrary(line) {
			continue
		}
		for _, word := range token.FindAllString(line.Text, -1) {
			switch {
			case word == "(" || word == "{":
				depth++
			case word == ")" || word == "}":
				depth--
			case depth == 0:
				names[word] = true
			}
		}
	}
	return names
}

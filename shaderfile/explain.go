package shaderfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

const signature = "vec4 effect(vec2 uv)"

var (
	location     = regexp.MustCompile(`^(.*?:\d+): `)
	nameIsTaken  = regexp.MustCompile(`^(.*:\d+): '(\w+)' : (?:redefinition|function already has a body|function name is redeclaration|overloaded functions must|cannot reuse block name|block name cannot redefine)`)
	neverDefined = regexp.MustCompile(`No function definition .*?\b(\w+)\(v`)
	undeclared   = regexp.MustCompile(`'(\w+)' : undeclared identifier`)
)

// locationOf returns the start of a message about a line.
func locationOf(line glsl.Line) string { return fmt.Sprintf("%s:%d: ", line.File, line.Number) }

// checkNames refuses, more clearly than the compiler would, a pragma's name that is taken.
func (s *source) checkNames() error {
	supplied := s.suppliedNames()
	for _, d := range s.declared {
		for _, name := range d.globals() {
			if supplied[name] && (d.noun != "control" || !slices.Contains(laterNames, name)) {
				return d.line.Errorf("the name %s is taken by depthlookup: call the %s something else", name, d.noun)
			}
		}
	}
	return nil
}

// explain rewrites those of the compiler's messages that hide their cause, or are about code which the user never wrote.
func (s *source) explain(err error) error {
	var messages []string
	for message := range strings.SplitSeq(strings.ReplaceAll(err.Error(), ownPrefix, ""), "\n") {
		at := location.FindString(message)
		for _, d := range s.declared {
			if at == locationOf(d.line) {
				return d.line.Errorf("GLSL reserves the name %s: call the %s something else", d.name, d.noun)
			}
		}
		if match := undeclared.FindStringSubmatch(message); match != nil {
			if err := s.explainInput(at, match[1]); err != nil {
				return err
			}
		}
		if clash := s.describeClashWithGLSL(at, message); clash != "" {
			return errors.New(at + clash)
		}
		if match := neverDefined.FindStringSubmatch(message); match != nil {
			if match[1] == "effect" {
				return fmt.Errorf("%s:1: the shader has no effect function: define %s", s.Name, signature)
			}
			if match[1] == "mainImage" {
				return fmt.Errorf("%s:1: the shader has nothing to run: define %s, or %s", s.Name, mainImageSignature, signature)
			}
			if p := s.pass(match[1]); p != nil {
				return p.line.Errorf("the pass %s has no function: define %s", p.name, p.signature())
			}
		}
		if match := nameIsTaken.FindStringSubmatch(message); match != nil {
			if clash := s.describeClash(match[2]); clash != "" {
				message = match[1] + ": " + clash
			}
		}
		messages = append(messages, message)
	}
	return errors.New(strings.Join(slices.Compact(messages), "\n"))
}

// describeClash returns "" if both of a name's definitions are the user's own code.
func (s *source) describeClash(name string) string {
	switch d, p := s.declarationOf(name), s.pass(name); {
	case p != nil:
		return fmt.Sprintf("%s is a pass: define it once, as %s", name, p.signature())
	case d != nil:
		return fmt.Sprintf("%s is already declared, by the pragma at %s:%d: remove this declaration, or rename it", name, d.line.File, d.line.Number)
	case name == "main":
		return "depthlookup supplies main: define " + signature + " instead"
	case name == "effect":
		return "define effect once, as " + signature
	case name == "mainImage":
		return "define mainImage once, as " + mainImageSignature
	case s.suppliedNames()[name]:
		return fmt.Sprintf("depthlookup already defines %s: use that, or give yours another name", name)
	}
	return ""
}

// pass returns nil if there is none of that name.
func (p *pragmas) pass(name string) *passPragma {
	if i := slices.IndexFunc(p.passes, func(pass passPragma) bool { return pass.name == name }); i >= 0 {
		return &p.passes[i]
	}
	return nil
}

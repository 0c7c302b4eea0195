package shaderfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/glsl"
	"github.com/depthlookup/depthlookup/render"
)

// compilerPragmas are those that mean something to GLSL, or are harmless habits.
var compilerPragmas = []string{"optimize", "debug", "STDGL", "once", "shader_stage"}

// roleNames is in the order of [render.Role]'s values.
var roleNames = []string{"picture", "ao", "shadow"}

var (
	identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	// argument matches the text up to a comma that is not within quotes.
	argument = regexp.MustCompile(`^(?:"[^"]*"|[^,])*`)
)

// A declaration is a name that a pragma gives to a control, a pass or a texture.
type declaration struct {
	noun, name string
	line       glsl.Line
}

// globals returns the names that the declaration adds to the shader.
func (d *declaration) globals() []string {
	switch d.noun {
	case "pass":
		return []string{d.name, d.name + "At", d.name + "Before"}
	case "texture":
		return []string{d.name + "At"}
	}
	return []string{d.name}
}

// pragmas are all that a file's #pragma lines declare.
type pragmas struct {
	role     render.Role
	hasRole  bool
	controls []controlPragma
	passes   []passPragma
	textures []texturePragma
	// declared has all three, in the file's order.
	declared []declaration
}

func isOurPragma(line glsl.Line) bool {
	word, _ := line.Pragma()
	return word != "" && !slices.Contains(compilerPragmas, word)
}

// readPragmas returns those before the first bad one, even with an error.
func readPragmas(lines []glsl.Line) (p pragmas, err error) {
	for _, line := range lines {
		if !isOurPragma(line) {
			continue
		}
		if err := p.read(line); err != nil {
			return p, line.Errorf("%w", err)
		}
	}
	return p, nil
}

func (p *pragmas) read(line glsl.Line) error {
	word, text := line.Pragma()
	arguments := splitArguments(text)
	malformed := func(form string) error { return fmt.Errorf("malformed pragma: write #pragma %s(%s)", word, form) }
	switch form, isControl := controlForms[kind(word)]; {
	case isControl && len(arguments) != len(strings.Split(form.arguments, ",")):
		return malformed(form.arguments)
	case isControl:
		return declare(p, &p.controls, mostControls, declaration{"control", arguments[0], line}, func(d declaration) (controlPragma, error) {
			return parseControl(d, kind(word), arguments[1:])
		})
	case word == "pass" && (len(arguments) < 1 || len(arguments) > 3):
		return malformed("name, scale or shadow, format")
	case word == "pass":
		return declare(p, &p.passes, mostPasses, declaration{word, arguments[0], line}, func(d declaration) (passPragma, error) {
			return parsePass(d, arguments[1:])
		})
	case word == "texture" && len(arguments) != 2:
		return malformed(`name, "file.png"`)
	case word == "texture":
		return declare(p, &p.textures, mostTextures, declaration{word, arguments[0], line}, func(d declaration) (texturePragma, error) {
			return parseTexture(d, arguments[1])
		})
	case word == "role" && (len(arguments) != 1 || !slices.Contains(roleNames, arguments[0])):
		return errors.New("a role is picture, ao or shadow: write, for example, #pragma role(ao)")
	case word == "role" && p.hasRole && roleNames[p.role] != arguments[0]:
		return fmt.Errorf("the role is already %s: keep one #pragma role", roleNames[p.role])
	case word == "role":
		p.role, p.hasRole = render.Role(slices.Index(roleNames, arguments[0])), true
		return nil
	}
	return fmt.Errorf("there is no #pragma %s: choose from slider, integer, toggle, color, vector, role, pass and texture", word)
}

// splitArguments returns nil unless the text is a list in brackets.
func splitArguments(text string) (arguments []string) {
	text, opened := strings.CutPrefix(text, "(")
	text, closed := strings.CutSuffix(strings.TrimRight(text, "; \t"), ")")
	for more := opened && closed; more; {
		word := argument.FindString(text)
		arguments = append(arguments, strings.TrimSpace(word))
		text, more = strings.CutPrefix(text[len(word):], ",")
	}
	return arguments
}

// declare checks a new name, and adds what parse makes of its pragma to a list.
func declare[T any](p *pragmas, list *[]T, most int, d declaration, parse func(declaration) (T, error)) error {
	if !identifier.MatchString(d.name) {
		return fmt.Errorf("%q cannot name a %s: start with a letter, and use only A to Z, digits and _", d.name, d.noun)
	}
	for _, other := range p.declared {
		clashes := func(name string) bool { return slices.Contains(other.globals(), name) }
		if other.name == d.name || slices.ContainsFunc(d.globals(), clashes) {
			return fmt.Errorf("the %s %s is already declared, at %s:%d: give each its own name", other.noun, other.name, other.line.File, other.line.Number)
		}
	}
	if len(*list) == most {
		return errors.New(map[string]string{
			"control": fmt.Sprintf("a shader can have at most %d controls: make some of them constants", most),
			"pass":    fmt.Sprintf("a shader can have at most %d passes: merge some, or use more of each one's channels", most),
			"texture": fmt.Sprintf("a shader can have at most %d textures: pack some into one image", most),
		}[d.noun])
	}
	parsed, err := parse(d)
	if err == nil {
		*list, p.declared = append(*list, parsed), append(p.declared, d)
	}
	return err
}

// declarationOf returns the pragma that adds a global name, or nil.
func (p *pragmas) declarationOf(name string) *declaration {
	if i := slices.IndexFunc(p.declared, func(d declaration) bool { return slices.Contains(d.globals(), name) }); i >= 0 {
		return &p.declared[i]
	}
	return nil
}

package shaderfile

import (
	"embed"
	"io"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/outfile"
)

//go:embed templates/*.glsl
var templates embed.FS

// TemplateNames returns the shaders that [WriteTemplate] can write: three
// simple ones to learn from, and then the published techniques.
func TemplateNames() []string {
	return []string{"ao", "shadow", "picture", "ssao-blur", "hbao-half", "temporal-ao", "layered-ao", "vsm", "evsm", "msm", "pcss"}
}

// TemplateSummary returns the comment on a template's first line, or "" if there is no such template.
func TemplateSummary(name string) string {
	text, _ := templates.ReadFile("templates/" + name + ".glsl")
	first, _, _ := strings.Cut(string(text), "\n")
	return strings.TrimSpace(strings.TrimPrefix(first, "//"))
}

// WriteTemplate writes a working shader to a new file. If the file exists, the error matches [io/fs.ErrExist].
func WriteTemplate(name, path string) error {
	text, err := templates.ReadFile("templates/" + name + ".glsl")
	if names := TemplateNames(); err != nil || !slices.Contains(names, name) {
		return refuse("there is no kind of shader called %q: choose from %s", name, strings.Join(names, ", "))
	}
	return outfile.Create(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

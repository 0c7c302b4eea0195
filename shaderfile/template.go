package shaderfile

import (
	"embed"
	"io"

	"github.com/depthlookup/depthlookup/internal/outfile"
)

//go:embed templates/*.glsl
var templates embed.FS

// WriteTemplate writes a working shader of the kind "ao", "shadow" or "picture"
// to a new file. If the name is taken, the error matches [io/fs.ErrExist].
func WriteTemplate(kind, path string) error {
	text, err := templates.ReadFile("templates/" + kind + ".glsl")
	if err != nil {
		return refuse("there is no kind of shader called %q: choose from ao, shadow and picture", kind)
	}
	return outfile.Create(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

package scene

import (
	"fmt"
	"strings"
)

var builtins = []struct {
	name  string
	build func() *Scene
}{
	{"cube", cube},
	{"quads", quads},
	{"zfight", zfight},
	{"courtyard", courtyard},
}

// BuiltinNames lists the scenes that [Builtin] knows.
func BuiltinNames() []string {
	names := make([]string, len(builtins))
	for i, b := range builtins {
		names[i] = b.name
	}
	return names
}

// Builtin generates one of the scenes that need no file.
func Builtin(name string) (*Scene, error) {
	for _, b := range builtins {
		if b.name == name {
			s := b.build()
			s.Name = name
			return s, nil
		}
	}
	return nil, fmt.Errorf("no scene is called %q: choose from %s", name, strings.Join(BuiltinNames(), ", "))
}

// Package outside builds an example as a user would: in a module of its own, where
// it can reach only what is exported.
package outside

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/depthlookup/depthlookup"

// Build copies the working folder, which is an example's, and returns the program built from the copy.
func Build(t *testing.T) (program string) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	checkout, err := filepath.Abs("../..")
	check(err)
	folder := t.TempDir()
	check(os.CopyFS(folder, os.DirFS(".")))
	// The checkout's requirements are those that the module cache is sure to hold.
	for name, ending := range map[string]string{"go.sum": "", "go.mod": fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, checkout)} {
		text, err := os.ReadFile(filepath.Join(checkout, name))
		check(err)
		renamed := strings.Replace(string(text), "module "+module, "module example.com/outside", 1)
		check(os.WriteFile(filepath.Join(folder, name), []byte(renamed+ending), 0o600))
	}
	program = filepath.Join(folder, "program.exe") // Windows needs the extension, and others ignore it
	build := exec.CommandContext(t.Context(), "go", "build", "-o", program, ".")
	build.Dir, build.Env, build.Stderr = folder, append(os.Environ(), "GOPROXY=off", "GOWORK=off"), t.Output()
	check(build.Run())
	return program
}

package outfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

var errBroken = errors.New("the encoder broke")

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// failLate fails after enough output to have reached the disk.
func failLate(w io.Writer) error {
	if _, err := w.Write(make([]byte, 2*bufferSize)); err != nil {
		return err
	}
	return errBroken
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.20q (%v), want %q", path, got, err, want)
	}
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestWriteReplacesTheWholeFile(t *testing.T) {
	t.Chdir(t.TempDir())
	longest := strings.Repeat("n", 255)
	must(t, Write(longest, text("the first, longer text")))
	must(t, Write(longest, text("second")))
	wantContents(t, longest, "second")
	wantFiles(t, longest)
}

func TestFailureLeavesNoTrace(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("old", text("kept")))
	for _, err := range []error{Write("old", failLate), Write("new", failLate), Create("new", failLate)} {
		if !errors.Is(err, errBroken) {
			t.Errorf("got %v, want the encoder's error", err)
		}
	}
	wantContents(t, "old", "kept")
	wantFiles(t, "old")
}

func TestCreateNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Create("shot", text("first")))
	if err := Create("shot", text("second")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v, want fs.ErrExist", err)
	}
	wantContents(t, "shot", "first")
	wantFiles(t, "shot")
}

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("model", text("mesh")))
	must(t, Write("old", text("kept")))
	must(t, os.Link("model", "alias"))
	for path, want := range map[string]string{
		"new":        "",
		"old":        "",
		"":           "the name of an output file is empty",
		".":          "cannot write .: it is a folder",
		"absent/new": "cannot write absent/new: the folder absent does not exist",
		"old/new":    "cannot write old/new: ",
		"./model":    "cannot write ./model: it would overwrite the input model",
		"alias":      "cannot write alias: it would overwrite the input model",
	} {
		err := Check(path, []string{"gone", "model"})
		if (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Check(%q) = %v, want %q", path, err, want)
		}
	}
	wantContents(t, "old", "kept")
	wantFiles(t, "alias", "model", "old")
}

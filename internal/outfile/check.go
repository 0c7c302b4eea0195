package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports, before any long work is done, why [Write] would fail on path,
// or that it would overwrite one of inputs under whatever name.
func Check(path string, inputs []string) error {
	if path == "" {
		return errors.New("the name of an output file is empty")
	}
	return describe(path, check(path, inputs))
}

func check(path string, inputs []string) error {
	info, err := os.Stat(path)
	if err != nil {
		return tryDraft(path)
	}
	if info.IsDir() {
		return errors.New("it is a folder: add a file name")
	}
	for _, input := range inputs {
		if inputInfo, err := os.Stat(input); err == nil && os.SameFile(info, inputInfo) {
			return fmt.Errorf("it would overwrite the input %s: choose another name", input)
		}
	}
	if !info.Mode().IsRegular() {
		return nil // to open a pipe and close it again would end its reader's input
	}
	return tryDraft(path)
}

// tryDraft takes the first step of writing and undoes it. Permission bits would
// not reveal an access list or a read-only mount.
func tryDraft(path string) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	draft, err := createDraft(target)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist: create it first", filepath.Dir(target))
	}
	if err == nil {
		discard(draft)
	}
	return err
}

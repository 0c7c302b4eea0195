package source

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// OpenSide opens a path that [File.Find] returned.
func (f *File) OpenSide(path string) (*File, error) {
	side, err := f.Job.Open(path)
	if err == nil {
		side.side = true
	}
	return side, err
}

// Find returns the path of a side file that f refers to by name. Models travel
// between systems, so it accepts backslashes, another case or encoding, and a
// file that lies beside f rather than where its author kept it.
func (f *File) Find(name string) (string, error) {
	name = strings.ReplaceAll(name, `\`, "/")
	if scheme, rest, ok := strings.Cut(name, "://"); ok && len(scheme) > 1 && !strings.Contains(scheme, "/") {
		if !strings.EqualFold(scheme, "file") {
			return "", errors.New("is a URL, and only local files are read")
		}
		name = "//" + rest
		if strings.HasPrefix(rest, "/") {
			name = rest
		}
	}
	dir, base := filepath.Dir(f.Path), path.Base(name)
	candidates := []string{name, base, path.Join(path.Base(path.Dir(name)), base)}
	switch {
	case strings.HasPrefix(name, "//"), strings.HasPrefix(name, "/??/"):
		// On Windows, merely looking at such a path reaches a host or a device.
		candidates = candidates[1:]
	case filepath.IsAbs(name):
		if _, err := os.Stat(name); err == nil {
			return filepath.Clean(name), nil
		}
	}
	for _, candidate := range candidates {
		if found, ok := f.Job.walk(dir, candidate); ok {
			return found, nil
		}
	}
	return "", fs.ErrNotExist
}

// walk follows a relative path from dir, taking the nearest spelling at each step.
func (j *Job) walk(dir, relative string) (string, bool) {
	for part := range strings.SplitSeq(path.Clean(relative), "/") {
		if part == ".." {
			// Join would cancel it against a directory that may be a link.
			if resolved, err := filepath.EvalSymlinks(dir); err == nil {
				dir = resolved
			}
		}
		if _, err := os.Stat(filepath.Join(dir, part)); err != nil {
			part = j.listing(dir)[fold(part)]
			if part == "" {
				return "", false
			}
		}
		dir = filepath.Join(dir, part)
	}
	return dir, true
}

func (j *Job) listing(dir string) map[string]string {
	if names, ok := j.listings[dir]; ok {
		return names
	}
	names := map[string]string{}
	entries, _ := os.ReadDir(dir) // what cannot be listed offers no other spelling
	for _, entry := range entries {
		names[fold(entry.Name())] = entry.Name()
	}
	if j.listings == nil {
		j.listings = map[string]map[string]string{}
	}
	j.listings[dir] = names
	return names
}

// fold maps the spellings that Windows or macOS would take for one name to one string.
func fold(name string) string { return strings.ToLower(norm.NFC.String(UTF8(name))) }

// UTF8 returns s if it is UTF-8, and otherwise reads it as Windows-1252, which
// includes the letters of Latin-1.
func UTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var b strings.Builder
	for _, c := range []byte(s) {
		b.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return b.String()
}

// IsFile reports whether path is a regular file.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

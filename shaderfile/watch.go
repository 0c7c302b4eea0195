package shaderfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// settleTime outlasts the burst of renames and writes that makes up one save.
	settleTime = 15 * time.Millisecond
	// mostLinks ends a loop of symbolic links, at the count where Linux does.
	mostLinks = 40
)

// A watcher watches folders, since a watch on a file ends when an editor replaces the file.
type watcher struct {
	*fsnotify.Watcher
	// paths are the entries of those folders that matter.
	paths []string
}

func newWatcher() (*watcher, error) {
	w, err := fsnotify.NewWatcher()
	return &watcher{Watcher: w}, err
}

// follow watches a shader, its includes and its images. They are known only by reading, and
// could change between that and the watch, so it reads until it finds nothing new.
func (w *watcher) follow(file string) (err error) {
	for w.paths = nil; ; {
		source, _ := read(file) // loading reports the error
		var paths []string
		for _, name := range source.files() {
			paths = append(paths, entriesOnTheWayTo(name)...)
		}
		if slices.Equal(paths, w.paths) {
			return err
		}
		w.paths = paths
		err = w.watchFolders()
	}
}

func (w *watcher) watchFolders() (err error) {
	var folders []string
	for _, path := range w.paths {
		folders = append(folders, filepath.Dir(path))
	}
	for _, folder := range w.WatchList() {
		if !slices.Contains(folders, folder) {
			_ = w.Remove(folder) // fails only if the folder has gone, and the watch with it
		}
	}
	for _, folder := range folders {
		// If a folder has just gone, follow's next round finds the one above it.
		if failure := w.Add(folder); failure != nil && !errors.Is(failure, fs.ErrNotExist) {
			err = fmt.Errorf("cannot watch %s: %w", folder, failure)
		}
	}
	return err
}

// awaitSave waits for a change, and for the files to settle. It returns false if ctx ends first.
func (w *watcher) awaitSave(ctx context.Context) bool {
	var settled <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return false
		case <-settled:
			return true
		case err := <-w.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // a save may be among the lost events
				settled = time.After(settleTime)
			}
		case event := <-w.Events:
			name := filepath.Clean(event.Name)
			if slices.ContainsFunc(w.paths, func(path string) bool { return name == path || name == filepath.Dir(path) }) {
				settled = time.After(settleTime)
			}
		}
	}
}

// entriesOnTheWayTo returns what decides a file's contents: each symbolic link
// that leads to it, then the file or the first part of its path that is missing.
// Each is an entry of a real folder.
func entriesOnTheWayTo(file string) (entries []string) {
	const separator = string(filepath.Separator)
	rest := file
	at, _ := os.Getwd() // without one, the paths stay relative
	if resolved, err := filepath.EvalSymlinks(at); err == nil {
		at = resolved
	}
	for rest != "" && len(entries) < mostLinks {
		if volume := filepath.VolumeName(rest); filepath.IsAbs(rest) {
			at, rest = volume+separator, rest[len(volume):]
		}
		var name string
		name, rest, _ = strings.Cut(strings.TrimLeft(filepath.FromSlash(rest), separator), separator)
		entry := filepath.Join(at, name)
		rest = strings.TrimLeft(rest, separator)
		if target, err := os.Readlink(entry); err == nil {
			entries, rest = append(entries, entry), target+separator+rest
		} else if info, err := os.Stat(entry); err != nil || !info.IsDir() || rest == "" {
			return append(entries, entry)
		} else {
			at = entry
		}
	}
	return entries
}

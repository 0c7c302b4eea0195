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
	// lookInterval is how often the way to each file is walked again. A folder that is replaced further up sends no event,
	// and to watch every folder up to the root would open all their files on macOS, and lock them on Windows.
	lookInterval = 250 * time.Millisecond
	// mostLinks ends a loop of symbolic links, at the count where Linux does.
	mostLinks = 40
)

// A watcher watches folders, since a watch on a file ends when an editor replaces the file.
type watcher struct {
	*fsnotify.Watcher
	// files are the names that are followed, and entries what they led to when the watches were set.
	files   []string
	entries []entry
}

// An entry is a name in a watched folder that matters.
type entry struct {
	path string
	// folder is nil if it has gone.
	folder fs.FileInfo
}

func entriesOf(files []string) (entries []entry) {
	for _, file := range files {
		for _, path := range entriesOnTheWayTo(file) {
			folder, _ := os.Stat(filepath.Dir(path))
			os.SameFile(folder, folder) // Windows reads a file's identity when it is first compared
			entries = append(entries, entry{path, folder})
		}
	}
	return entries
}

func (e entry) equal(other entry) bool {
	return e.path == other.path && (e.folder == nil && other.folder == nil || os.SameFile(e.folder, other.folder))
}

func newWatcher() (*watcher, error) {
	w, err := fsnotify.NewWatcher()
	return &watcher{Watcher: w}, err
}

// follow watches a shader, its includes and images, and some other files. A shader's are known only by reading,
// and could change between that and the watch, so it reads until it finds nothing new.
func (w *watcher) follow(file string, others ...string) (err error) {
	for w.entries = nil; ; {
		source, _ := read(file) // loading reports the error
		w.files = append(source.files(), others...)
		entries := entriesOf(w.files)
		if slices.EqualFunc(entries, w.entries, entry.equal) {
			return err
		}
		w.entries = entries
		err = w.watchFolders()
	}
}

func (w *watcher) watchFolders() (err error) {
	// A watch stays with its folder when that is moved, so each is set afresh.
	for _, folder := range w.WatchList() {
		_ = w.Remove(folder) // fails only if the folder has gone, and the watch with it
	}
	for _, e := range w.entries {
		folder := filepath.Dir(e.path)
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
	look := time.Tick(lookInterval)
	for {
		select {
		case <-ctx.Done():
			return false
		case <-settled:
			return true
		case <-look:
			if !slices.EqualFunc(entriesOf(w.files), w.entries, entry.equal) {
				settled = time.After(settleTime)
			}
		case err := <-w.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // a save may be among the lost events
				settled = time.After(settleTime)
			}
		case event := <-w.Events:
			name := filepath.Clean(event.Name)
			if slices.ContainsFunc(w.entries, func(e entry) bool { return name == e.path || name == filepath.Dir(e.path) }) {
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

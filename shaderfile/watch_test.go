package shaderfile

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// watch starts Watch, and returns a function that waits for an outcome whose text holds want.
func watch(t *testing.T, r *Reloader) (expect func(step, want string)) {
	ctx, cancel := context.WithCancel(t.Context())
	outcomes, ended := make(chan string, 100), make(chan struct{})
	go func() {
		defer close(ended)
		r.Watch(ctx, func(e *Shader, err error) {
			if err != nil {
				outcomes <- err.Error()
			} else {
				outcomes <- fmt.Sprint(valuesOf(e))
			}
		})
	}()
	t.Cleanup(func() {
		cancel()
		<-ended
	})
	return func(step, want string) {
		t.Helper()
		// On a busy machine a save can be seen half done, so other outcomes may come first.
		var seen []string
		for giveUp := time.After(time.Minute); ; {
			select {
			case got := <-outcomes:
				seen = append(seen, got)
				if strings.Contains(got, want) {
					return
				}
			case <-giveUp:
				t.Fatalf("%s: got %q, want %q", step, seen, want)
			}
		}
	}
}

func declaring(name string) string { return "#pragma slider(" + name + ", 1, 0, 9)" + plainEffect }

func TestWatchFollowsEveryWayOfSaving(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := watch(t, &Reloader{Options: Options{File: write(t, "work/a.glsl", declaring("first")), Set: []string{"first=5"}}})
	expect("start", "[first=5]")

	write(t, "work/a.glsl", declaring("written"))
	expect("write, dropping the control that --set names", "[written=1]")
	must(t, os.Rename(write(t, "work/a.tmp", declaring("renamed")), "work/a.glsl"))
	expect("save by renaming", "[renamed=1]")

	write(t, "work/a.glsl", `#include "../lib/deep/b.glsl"`)
	expect("name an include that is not there", "work/a.glsl:1: cannot include")
	write(t, "lib/deep/b.glsl", declaring("included"))
	expect("create it and its folders", "[included=1]")
	write(t, "lib/deep/b.glsl", "\n#pragma broken")
	expect("break it", "lib/deep/b.glsl:2: ")

	must(t, os.Remove("work/a.glsl"))
	expect("delete", "work/a.glsl: the file was deleted")
	write(t, "work/a.glsl", declaring("back"))
	expect("create again", "[back=1]")
	must(t, os.Rename("work", "moved"))
	expect("move the folder away", "work/a.glsl: the file was deleted")
	write(t, "work/a.glsl", declaring("first"))
	expect("create the folder again, with the control that --set names", "[first=5]")
}

func TestWatchFollowsSymbolicLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "one/a.glsl", "#pragma broken")
	write(t, "two/a.glsl", declaring("two"))
	must(t, os.Symlink("one", "current"))
	must(t, os.Mkdir("links", 0o755))
	must(t, os.Symlink("../current/a.glsl", "links/a.glsl"))
	expect := watch(t, &Reloader{Options: Options{File: "links/a.glsl"}})
	expect("start broken", "links/a.glsl:1: ")

	write(t, "one/a.glsl", declaring("one"))
	expect("write the target", "[one=1]")
	must(t, os.Symlink("two", "next"))
	must(t, os.Rename("next", "current"))
	expect("point a folder's link elsewhere", "[two=1]")
	must(t, os.Symlink("current", "next"))
	must(t, os.Rename("next", "current"))
	expect("point it at itself", "too many levels")
}

func TestWatchFollowsThePathWhenAFolderAboveIsReplaced(t *testing.T) {
	for working, file := range map[string]string{".": "proj/deep/shaders/a.glsl", "proj": "deep/shaders/a.glsl", "links": "a.glsl"} {
		t.Run("from "+working, func(t *testing.T) {
			root := t.TempDir()
			in := func(path string) string { return filepath.Join(root, path) }
			replace := func(folder, old string) {
				must(t, os.CopyFS(in("copy"), os.DirFS(in(folder))))
				must(t, os.Rename(in(folder), in(old)))
				must(t, os.Rename(in("copy"), in(folder)))
			}
			const shader, include, picture = "proj/deep/shaders/a.glsl", "lib/deep/b.glsl", "art/deep/c.png"
			names := fmt.Sprintf("#include %q\n#pragma texture(c, %q)\n", in(include), in(picture))
			write(t, in(shader), names+declaring("first"))
			write(t, in(include), "")
			writePNG(t, in(picture), image.NewGray(image.Rect(0, 0, 1, 1)))
			must(t, os.Mkdir(in("links"), 0o755))
			must(t, os.Symlink("../"+shader, in("links/a.glsl")))
			t.Chdir(in(working))
			expect := watch(t, &Reloader{Options: Options{File: file}})
			expect("start", "[first=1]")

			replace("proj", "old-proj")
			write(t, in(shader), names+declaring("copied"))
			expect("replace a folder above the shader", "[copied=1]")
			write(t, in(shader), names+declaring("saved"))
			expect("save it again", "[saved=1]")
			replace("lib", "old-lib")
			write(t, in(include), "#pragma slider(included, 2, 0, 9)")
			expect("replace a folder above an include", "[included=2 saved=1]")
			replace("art", "old-art")
			write(t, in(picture), "not an image")
			expect("replace a folder above an image", "save it again as a PNG")
		})
	}
}

func TestWatchHoldsSetToTheFirstGoodShader(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := watch(t, &Reloader{Options: Options{File: "a.glsl", Set: []string{"typo=1"}}})
	expect("start with no file", "a.glsl: the shader file does not exist")
	write(t, "a.glsl", declaring("gain"))
	expect("create it", `no control called "typo"`)
}

func TestWatchFirstLoadsOnlyWhatHasChanged(t *testing.T) {
	r := &Reloader{Options: Options{File: write(t, filepath.Join(t.TempDir(), "a.glsl"), declaring("first"))}}
	_, err := r.Load(t.Context())
	must(t, err)
	// With its context ended, Watch returns after its first look. A load would leave its mark all the same.
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	before := &r.loaded[0]
	r.Watch(ended, nil)
	if &r.loaded[0] != before {
		t.Error("an unchanged shader was loaded again")
	}
	write(t, r.Options.File, declaring("second"))
	watch(t, r)("save between Load and Watch", "[second=1]")
}

package transforms

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/scene"
)

// Write saves one frame for each view. pictureNames is nil, or holds each
// frame's file_path, which readers take as relative to the folder of path.
func Write(path string, views []scene.View, pictureNames []string) error {
	if len(views) == 0 || pictureNames != nil && len(pictureNames) != len(views) {
		return fmt.Errorf("cannot write %s: there are %d cameras and %d picture names", path, len(views), len(pictureNames))
	}
	doc := document{Frames: make([]frame, len(views))}
	for i, view := range views {
		doc.Frames[i] = frame{lens: lensOf(view), Matrix: cameraToWorld(view.Camera)}
	}
	for i, name := range pictureNames {
		doc.Frames[i].Picture = filepath.ToSlash(name)
	}
	doc.hoistSharedLens()
	return outfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(doc)
	})
}

func lensOf(view scene.View) lens {
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	l := lens{
		Model: pinhole,
		Width: new(float64(view.Width)), Height: new(float64(view.Height)),
		FocalX: &fx, FocalY: &fy,
		CenterX: &cx, CenterY: &cy,
	}
	if view.Ortho > 0 {
		l.Model = orthophoto
	}
	return l
}

// hoistSharedLens moves the lens to the top of the file if all frames have the
// same one. If they do not, the top stays empty, for readers that let it win.
func (d *document) hoistSharedLens() {
	first := d.Frames[0].lens
	if slices.ContainsFunc(d.Frames, func(f frame) bool { return !reflect.DeepEqual(f.lens, first) }) {
		return
	}
	d.lens = first
	for i := range d.Frames {
		d.Frames[i].lens = lens{}
	}
}

package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/outfile"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// screenshot saves what the window shows, overlay and all.
func (v *viewer) screenshot() {
	request := v.request(0)
	request.WindowFormat, request.Picture, request.Probe.Given = 0, true, false
	v.save(request, func(stem string, _ *render.Result) (string, error) { return stem + ".png", nil })
}

// export saves the picture, the depth map and the camera.
func (v *viewer) export() {
	request := render.Request{Size: v.Size, Picture: true, Depth: true, Coarse: true}
	v.save(request, func(stem string, result *render.Result) (string, error) {
		_, npyErr := depthfile.Writer{}.Write(stem+"-depth.npy", result.Depth, scene.DepthMap)
		_, exrErr := depthfile.Writer{}.Write(stem+"-depth.exr", result.Depth, scene.DepthMap)
		cameraErr := camerafile.Write(stem+"-camera.json", []camerafile.Frame{{View: result.Shot.View, Image: stem + ".png", Depth: stem + "-depth.npy"}})
		return stem + ".png, -depth.npy, -depth.exr and -camera.json", cmp.Or(npyErr, exrErr, cameraErr)
	})
}

// save draws a request offscreen and, in the background, writes its picture and whatever more adds.
func (v *viewer) save(request render.Request, more func(stem string, result *render.Result) (names string, err error)) {
	result, err := v.Renderer.RenderContext(v.tasks.ctx, request)
	if err != nil {
		v.complain(err)
		return
	}
	v.tasks.run(func(_ context.Context, post func(func())) {
		var names string
		stem, err := createPicture(result.Picture)
		if err == nil {
			names, err = more(stem, &result)
		}
		if err != nil {
			post(func() { v.complain(err) })
			return
		}
		fmt.Fprintln(os.Stderr, "depthlookup: saved", names)
		post(func() { v.note("Saved " + names) })
	})
}

// createPicture writes a PNG under a name that no file has, and returns it without its extension.
func createPicture(picture image.Image) (stem string, err error) {
	first := time.Now().Format("depthlookup-20060102-150405")
	stem = first
	for n := 2; ; n++ {
		err = outfile.Create(stem+".png", func(w io.Writer) error { return png.Encode(w, picture) })
		if !errors.Is(err, fs.ErrExist) {
			return stem, err
		}
		stem = fmt.Sprintf("%s-%d", first, n)
	}
}

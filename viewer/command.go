package viewer

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// copyCommand puts on the clipboard a command line that renders the picture as it is now.
func (v *viewer) copyCommand() {
	current, defaults := v.frozenSettings(), render.DefaultSettings()
	defaults.Time = current.Time + 1 // so that the time is always written out
	now, _ := setting.Of(&current)   // the renderer has accepted these tags
	usual, _ := setting.Of(&defaults)

	args := []string{"depthlookup", "render", fmt.Sprintf("--size=%dx%d", v.Size.X, v.Size.Y)}
	if v.Session.Trace {
		args[1], current.Picture.View = "compare", scene.Given(v.tracedMap())
		args = append(args, "--output=depthlookup.png")
	}
	args = append(args, setting.Args(now, usual)...)
	for _, e := range v.added {
		if e.Settings != nil {
			own, _ := setting.Declared(e.Settings)
			args = append(args, setting.Args(own, nil)...)
		}
	}
	if v.shader.running != nil {
		for _, arg := range v.shader.running.Args() {
			if file, ok := strings.CutPrefix(arg, "--shader="); ok {
				arg = "--shader=" + absolute(file)
			}
			args = append(args, arg)
		}
	}
	if v.against != nil {
		args = append(args, "--against="+v.against.String())
	}
	args = append(args, v.imageArgs()...)
	if v.path == "" {
		args = append(args, "--scene="+v.scene.Name)
	} else {
		args = append(args, absolute(v.path))
	}
	v.window.SetText(setting.Quote(args))
	v.note("The command is on the clipboard.")
}

// absolute lets the command be run in any folder, and keeps a file's name from reading as a flag.
func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// frozenSettings returns the settings with a fitted range replaced by the one on show.
func (v *viewer) frozenSettings() render.Settings {
	s, r := v.Renderer.Settings, v.Renderer
	if r.Result().Scale == nil || s.Picture.Range.Given || r.Result().View == "error" {
		return s
	}
	scale := r.Result().Scale
	if scale.Low >= scale.High { // with no legend, nothing has read the range back
		result, err := r.RenderContext(v.tasks.ctx, render.Request{Size: v.Size, Picture: true, DrawOnly: true, Coarse: true, Legend: true})
		if err != nil {
			v.complain(err)
			return s
		}
		scale = result.Scale
	}
	if scale != nil {
		s.Picture.Range = scene.Given(mgl64.Vec2{scale.Low, scale.High})
	}
	return s
}

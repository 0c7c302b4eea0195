package job

import (
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
)

// A Flag is one that the user set to other than its default.
type Flag struct {
	Name, Group string
	// Effect names the added effect that the flag belongs to, if any.
	Effect string
	// Setting is nil for a flag that no tagged field declares.
	Setting *setting.Setting
}

// facts answer the needs of the command's own flags. Each is empty if it holds, and otherwise says why not.
type facts map[string]string

func reasonUnless(holds bool, reason string) string {
	if holds {
		return ""
	}
	return reason
}

// WarnInWindow names the flags that play no part in a window's first frame.
func (j *Job) WarnInWindow(r *render.Renderer) { j.warnOfIdleFlags(r, windowRequest(j.size()), nil) }

// warnOfIdleFlags names the flags that play no part in the prepared frame. They
// are not refused, so that one set of flags can serve a script's every output.
func (j *Job) warnOfIdleFlags(r *render.Renderer, request render.Request, own facts) {
	var idle idleFlags
	idle.note(j, r, request, own)
	if j.beside != nil && drawsPicture(request) {
		idle.note(j.beside, j.side.Renderer, request, own)
	}
	idle.warn(j)
}

// idleFlags collects the flags that play a part in none of a job's versions.
type idleFlags struct {
	names []string
	// reasons is empty for a flag that plays a part.
	reasons map[string]string
}

// note takes account of one version's prepared frame.
func (f *idleFlags) note(j *Job, r *render.Renderer, request render.Request, own facts) {
	usesShader := drawsPicture(request) || slices.ContainsFunc(r.Result().Replaced, func(name string) bool {
		return slices.Contains(strings.Split(request.Maps, ","), name)
	})
	common := facts{
		"picture": reasonUnless(drawsPicture(request), "the view is not drawn: render writes it with -o FILE.png"),
		"window":  reasonUnless(request.WindowFormat != 0, "only the window heeds it"),
		"shader":  reasonUnless(usesShader, "nothing that is written uses the shader: add -o FILE.png or, to replace a map, --shader-as ao or shadow"),
		"frames":  "",
	}
	lookUp := func(name string) (setting.Idle, bool) {
		reason, known := own[name]
		if !known {
			reason, known = common[name]
		}
		return setting.Idle{Reason: reason}, known
	}
	if f.reasons == nil {
		f.reasons = map[string]string{}
	}
	for _, flag := range j.Flags {
		reason := j.whyIdle(r, flag, lookUp)
		if _, seen := f.reasons[flag.Name]; !seen {
			f.names, f.reasons[flag.Name] = append(f.names, flag.Name), reason
		} else if reason == "" {
			f.clear(flag.Name)
		}
	}
	j.warnOfImageLens(r, lookUp)
}

func (f *idleFlags) clear(name string) { f.reasons[name] = "" }

// warn prints a line for each reason.
func (f *idleFlags) warn(j *Job) {
	var reasons []string
	idle := map[string][]string{}
	for _, name := range f.names {
		reason := f.reasons[name]
		if reason != "" && idle[reason] == nil {
			reasons = append(reasons, reason)
		}
		idle[reason] = append(idle[reason], "--"+name)
	}
	for _, reason := range reasons {
		j.warn("ignoring " + strings.Join(idle[reason], ", ") + ": " + reason)
	}
}

func (j *Job) whyIdle(r *render.Renderer, flag Flag, lookUp setting.Facts) string {
	var idle setting.Idle
	renderers, _ := setting.Of(&r.Settings) // it has accepted these tags
	switch {
	case flag.Effect != "" || setting.Named(renderers, flag.Name) != nil:
		idle.Reason, _ = r.Idle(flag.Effect, flag.Name)
	case flag.Group == ImageGroup:
		idle.Reason = j.whyImageFlagIsIdle(r, flag, lookUp)
	case flag.Name == "against":
		idle, _ = lookUp("picture")
	case flag.Group == "Shader":
		idle, _ = lookUp("shader")
	case flag.Setting != nil:
		var err error
		if idle, err = flag.Setting.Unmet(j.Declared, lookUp); err != nil {
			panic(err) // the tag is wrong
		}
	}
	return idle.Reason
}

func drawsPicture(request render.Request) bool { return request.Picture || request.WindowFormat != 0 }

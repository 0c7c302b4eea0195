package job

import (
	"cmp"
	"fmt"

	"github.com/depthlookup/depthlookup/render"
)

// advice is what a frame has to say about its precision, its effects and its scale.
type advice struct{ precision, effects, mapping string }

// take fills what is still empty from a result.
func (a *advice) take(result *render.Result) {
	a.precision = cmp.Or(a.precision, result.PrecisionWarning())
	a.effects = cmp.Or(a.effects, result.Warning)
	a.mapping = cmp.Or(a.mapping, result.MappingHint())
}

// advise prints each kind of advice the first time that it comes, so that a batch of poses does not repeat it.
func (j *Job) advise(a advice) {
	once := func(said *string, label, message string) {
		if *said == "" && message != "" {
			*said = message
			_, _ = fmt.Fprintf(j.Stderr, "depthlookup: %s: %s\n", label, message)
		}
	}
	once(&j.advised.precision, "warning", a.precision)
	once(&j.advised.effects, "warning", a.effects)
	once(&j.advised.mapping, "hint", a.mapping)
}

// adviseOn is advise for a single result.
func (j *Job) adviseOn(result *render.Result) {
	var a advice
	a.take(result)
	j.advise(a)
}

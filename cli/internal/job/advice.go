package job

import (
	"fmt"

	"github.com/depthlookup/depthlookup/render"
)

// advice remembers what a job has said, so that a batch of poses says each thing once.
type advice struct{ precision, mapping bool }

// advise passes on what a finished frame has to say about its precision and its scale.
func (j *Job) advise(result *render.Result) {
	if warning := result.PrecisionWarning(); warning != "" && !j.advised.precision {
		j.advised.precision = true
		j.warn(warning)
	}
	if hint := result.MappingHint(); hint != "" && !j.advised.mapping {
		j.advised.mapping = true
		_, _ = fmt.Fprintln(j.Stderr, "depthlookup: hint:", hint)
	}
}

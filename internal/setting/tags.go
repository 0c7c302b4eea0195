package setting

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A tagReader keeps the first error, so that its callers read as a list of tags.
type tagReader struct {
	values map[string]string
	err    error
}

// parsedTags keeps each field's tags as a map. Every command declares the same fields, and
// to look each tag up in the text would add 7 ms to the program's start.
var parsedTags sync.Map

func readTags(tag reflect.StructTag) *tagReader {
	values, known := parsedTags.Load(tag)
	if !known {
		values, _ = parsedTags.LoadOrStore(tag, parseTags(string(tag)))
	}
	return &tagReader{values: values.(map[string]string)}
}

func parseTags(text string) map[string]string {
	values := map[string]string{}
	for {
		key, rest, _ := strings.Cut(strings.TrimLeft(text, " "), ":")
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return values
		}
		values[key], _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		text = rest[len(quoted):]
	}
}

func (r *tagReader) get(key string) string { return r.values[key] }

func (r *tagReader) fail(key string, err error) {
	if r.err == nil {
		r.err = fmt.Errorf("tag %s:%q: %w", key, r.get(key), err)
	}
}

func (r *tagReader) has(key string) bool {
	_, ok := r.values[key]
	return ok
}

// is reads a tag that is either absent or has one value.
func (r *tagReader) is(key, only string) bool {
	if r.has(key) && r.get(key) != only {
		r.fail(key, fmt.Errorf("write %q, or leave the tag out", only))
	}
	return r.has(key)
}

func (r *tagReader) forbid(what string, keys ...string) {
	if i := slices.IndexFunc(keys, r.has); i >= 0 {
		r.fail(keys[i], fmt.Errorf("it does not apply to %s", what))
	}
}

func (r *tagReader) number(key string, bits int) float64 {
	f, err := strconv.ParseFloat(r.get(key), bits)
	if err != nil {
		r.fail(key, errors.New("it is not a number"))
	}
	return f
}

func (r *tagReader) slider() (ends [2]float64, ok bool) {
	key := "slider"
	switch {
	case r.has(key):
		pair := &numbers{count: 2}
		if err := pair.parse(r.get(key), reflect.ValueOf(&ends).Elem()); err != nil {
			r.fail(key, err)
		}
	case r.has("min") && r.has("max"):
		key, ends = "min", [2]float64{r.number("min", 64), r.number("max", 64)}
	default:
		return ends, false
	}
	if ascending := ends[0] < ends[1]; !ascending {
		r.fail(key, errors.New("the range's start must be less than its end"))
	}
	return ends, true
}

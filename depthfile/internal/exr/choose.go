package exr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// A choice is one channel of one part.
type choice struct {
	partIndex, channel int
	// name is the channel's own. In a multi-part file, label has the part's name before it.
	name, label string
	// component says that the channel is the Z of a vector, such as a normal.
	component bool
}

func listChoices(parts []*part) (choices []choice) {
	for i, p := range parts {
		names := map[string]bool{}
		for _, c := range p.channels {
			names[c.name] = true
		}
		for j, c := range p.channels {
			layer, isZ := strings.CutSuffix(c.name, ".Z")
			label := c.name
			if len(parts) > 1 && p.name != "" && !strings.HasPrefix(c.name, p.name+".") {
				label = p.name + "." + c.name
			}
			choices = append(choices, choice{partIndex: i, channel: j, name: c.name, label: label, component: isZ && names[layer+".X"]})
		}
	}
	return choices
}

func labels(choices []choice) (names []string) {
	for _, c := range choices {
		names = append(names, c.label)
	}
	return names
}

// choose finds the channel that wanted names. Given a part, a view, a layer or
// nothing, it finds the depth within that.
func choose(parts []*part, all []choice, wanted string) (choice, error) {
	candidates := all
	if wanted != "" {
		if i := slices.IndexFunc(all, func(c choice) bool { return c.name == wanted || c.label == wanted }); i >= 0 {
			return all[i], nil
		}
		candidates = slices.DeleteFunc(slices.Clone(all), func(c choice) bool {
			p := parts[c.partIndex]
			return p.name != wanted && p.view != wanted && strconv.Itoa(c.partIndex) != wanted && !strings.HasPrefix(c.name, wanted+".")
		})
		if len(candidates) == 0 {
			return choice{}, fmt.Errorf("it has no channel or part %q: give --depth-channel one of %s", wanted, raster.List(labels(all)))
		}
	}
	if len(candidates) == 0 {
		return choice{}, errHeader
	}
	best := slices.MinFunc(candidates, func(a, b choice) int { return a.rank(wanted) - b.rank(wanted) })
	if best.rank(wanted) == notDepth && len(candidates) > 1 {
		return choice{}, fmt.Errorf("no channel is named for depth: give --depth-channel one of %s", raster.List(labels(candidates)))
	}
	return best, nil
}

const notDepth = 100

// rank is lower for a channel that is more likely to be the depth within a layer.
func (c choice) rank(layer string) int {
	name := strings.TrimPrefix(c.name, layer+".")
	words := strings.Split(strings.ToLower(c.label), ".")
	// Among the channels of one layer, these come first, in this order.
	usual := slices.Index([]string{"z", "y", "v", "r"}, words[len(words)-1])
	if usual < 0 {
		usual = 4
	}
	switch {
	case name == "Z":
		return 0
	case slices.Contains(words, "depth"):
		return 10 + usual
	case usual == 0 && !c.component && !strings.Contains(c.label, "Mist"): // such as left.Z, but not Blender's fog
		return 20
	case strings.Contains(strings.ToLower(c.label), "depth"):
		return 30 + usual
	case len(name) == 1 && usual < 4:
		return 40 + usual
	}
	return notDepth
}

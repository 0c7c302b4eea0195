package plain

import (
	"fmt"
	"strconv"
	"strings"
)

// Numbered names some things by their numbers, as in "frame 3" or "frames 1, 3
// and 4". A long list is cut short. There must be at least one number.
func Numbered(noun string, numbers []int) string {
	const longest = 12
	var words []string
	for _, n := range numbers[:min(len(numbers), longest)] {
		words = append(words, strconv.Itoa(n))
	}
	if len(numbers) > longest {
		words = append(words, fmt.Sprint(len(numbers)-longest, " more"))
	}
	last := len(words) - 1
	if last == 0 {
		return noun + " " + words[0]
	}
	return noun + "s " + strings.Join(words[:last], ", ") + " and " + words[last]
}

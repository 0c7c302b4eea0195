package plain

import "strings"

// Lines is [Text] for a message of several lines, such as a compiler's.
func Lines(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = Text(line)
	}
	return strings.Join(lines, "\n")
}

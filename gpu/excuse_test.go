package gpu

import (
	"slices"
	"testing"
)

func TestOnlyAResizeRaceIsExcused(t *testing.T) {
	messages := []string{
		"Validation Error: [ VUID-VkSwapchainCreateInfoKHR-minImageCount-01271 ]",
		"Validation Error: [ VUID-VkSwapchainCreateInfoKHR-imageExtent-01274 ]",
		"Validation Error: [ VUID-VkSwapchainCreateInfoKHR-pNext-07781 ]",
	}
	for resized, want := range map[bool][]string{true: messages[:1], false: messages} {
		var reported []string
		v := &validator{report: func(message string) { reported = append(reported, message) }}
		v.excuse(extentRules, func() bool {
			for _, message := range messages {
				v.receive(message)
			}
			return resized
		})
		if !slices.Equal(reported, want) {
			t.Errorf("resized: %t, and the messages are %q", resized, reported)
		}
	}
}

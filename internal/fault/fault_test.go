package fault

import "testing"

func TestInjectionLastsUntilItIsStopped(t *testing.T) {
	stop := Inject(func(call string) Result { return map[string]Result{"vkQueueSubmit": DeviceLost}[call] })
	if chosen, other := At("vkQueueSubmit"), At("vkCreateImage"); chosen != DeviceLost || other != None {
		t.Errorf("the chosen call gets %d and another %d", chosen, other)
	}
	stop()
	if got := At("vkQueueSubmit"); got != None {
		t.Errorf("after stop the call gets %d", got)
	}
}

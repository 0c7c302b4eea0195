package gpu_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
)

// messagesOf returns what validation says of a device's whole life.
func messagesOf(t *testing.T, use func(*gpu.Device)) string {
	t.Helper()
	var messages strings.Builder
	dev := must(gpu.Open(gpu.Options{Validate: true, OnMessage: func(m string) { messages.WriteString(m + "\n") }}))
	use(dev)
	if err := dev.Close(); (err != nil) != (messages.Len() > 0) {
		t.Errorf("Close returned %v after the messages %q", err, &messages)
	}
	return messages.String()
}

// hazard matches the wording of old layers and of new ones.
const hazard = "SYNC-HAZARD|hazard detected"

// Every other test trusts validation, since a CPU driver draws correctly without barriers.
func TestValidationReportsWrongBarriers(t *testing.T) {
	type states = [2]gpu.State
	var (
		there = states{gpu.AsDepthAttachment, gpu.AsSampled}
		back  = states{gpu.AsSampled, gpu.AsDepthAttachment}
	)
	layoutsOnly := func(s states) states { return states{{Layout: s[0].Layout}, {Layout: s[1].Layout}} }
	for _, c := range []struct {
		name        string
		there, back states
		want        string
	}{
		{"both right", there, back, ""},
		{"left out", states{}, back, "SHADER_READ_ONLY_OPTIMAL"},
		{"empty masks", layoutsOnly(there), back, hazard},
		{"empty masks on the way back", there, layoutsOnly(back), hazard},
		// Within its own submission this barrier is right.
		{"no wait for the last frame", there, states{{}, gpu.AsDepthAttachment}, "WRITE.AFTER.READ"},
	} {
		got := messagesOf(t, func(dev *gpu.Device) {
			r := newRamp(dev, gpu.D32, copyFragment(), gpu.Sampler{})
			defer r.Release()
			cmd := must(dev.Begin())
			r.record(cmd)
			must(0, cmd.Submit())

			cmd = must(dev.Begin())
			cmd.Barrier(gpu.Barrier{Texture: r.depth, From: c.back[0], To: c.back[1]})
			r.drawDepth(cmd)
			if c.there != (states{}) {
				cmd.Barrier(gpu.Barrier{Texture: r.depth, From: c.there[0], To: c.there[1]})
			}
			r.sampleDepth(cmd)
			must(0, cmd.Submit())
		})
		if !regexp.MustCompile(c.want).MatchString(got) || c.want == "" && got != "" {
			t.Errorf("%s: want %q, and validation said: %s", c.name, c.want, got)
		}
	}
}

// The graph's barriers and passes lie in different command buffers.
func TestValidationSeesIntoRecordings(t *testing.T) {
	for want, from := range map[string]gpu.State{"": gpu.AsDepthAttachment, hazard: {Layout: gpu.LayoutDepthAttachment}} {
		got := messagesOf(t, func(dev *gpu.Device) {
			r, recording := newRamp(dev, gpu.D32, copyFragment(), gpu.Sampler{}), dev.NewRecording()
			defer r.Release()
			defer recording.Release()
			cmd := must(dev.Begin())
			cmd.Barrier(gpu.Barrier{Texture: r.depth, To: gpu.AsDepthAttachment})
			r.drawDepth(cmd)
			cmd.Replay(recording, func() {
				cmd.Barrier(gpu.Barrier{Texture: r.depth, From: from, To: gpu.AsSampled})
				r.sampleDepth(cmd)
			})
			must(0, cmd.Submit())
		})
		if !regexp.MustCompile(want).MatchString(got) || want == "" && got != "" {
			t.Errorf("from %v: want %q, and validation said: %s", from, want, got)
		}
	}
}

func TestValidationReportsALeak(t *testing.T) {
	got := messagesOf(t, func(dev *gpu.Device) { must(dev.NewBuffer(gpu.BufferDesc{Size: 4, Usage: gpu.Uniforms})) })
	if !strings.Contains(got, "not been destroyed") {
		t.Errorf("validation said: %s", got)
	}
}

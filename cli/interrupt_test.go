package cli

import (
	"context"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/depthlookup/depthlookup/internal/fault"
)

// A frame of 512 axes takes at least 16 submissions on any device.
func TestAnInterruptStopsAFrameOfSlabsPartOfTheWayThrough(t *testing.T) {
	t.Chdir(t.TempDir())
	pose := `{"transform_matrix": [[1,0,0,0],[0,1,0,0],[0,0,1,3],[0,0,0,1]]}`
	if err := os.WriteFile("poses.json", []byte(`{"fl_x": 20, "w": 16, "h": 16, "frames": [`+pose+","+pose+"]}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"render", "render --overlay=stats", "render --cameras=poses.json -o %d.png", "compare --rays=1", "bench"} {
		ctx, cancel := context.WithCancel(t.Context())
		var drawing atomic.Bool
		var late atomic.Int32
		stop := fault.Inject(func(call string) fault.Result {
			switch {
			case call == "vkCreateGraphicsPipelines":
				drawing.Store(true)
			case call == "vkQueueSubmit" && drawing.Load():
				cancel()
				late.Add(1)
			}
			return fault.None
		})
		var stderr strings.Builder
		status := run(ctx, strings.Fields(command+" --validate --size=16x16 --view=ao --ao-method=slabs --ao-directions=512"), io.Discard, &stderr, nil)
		stop()
		cancel()
		if status != exitFailed || stderr.String() != "depthlookup: interrupted\n" || late.Load() > 4 {
			t.Errorf("%s: the status is %d after %d submissions and %q", command, status, late.Load(), &stderr)
		}
	}
}

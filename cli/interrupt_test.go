package cli

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/fault"
)

// A frame of 33 axes has at least two parts on any device.
func TestAnInterruptStopsAFrameOfSlabsPartOfTheWayThrough(t *testing.T) {
	t.Chdir(t.TempDir())
	pose := `{"transform_matrix": [[1,0,0,0],[0,1,0,0],[0,0,1,3],[0,0,0,1]]}`
	if err := os.WriteFile("poses.json", []byte(`{"fl_x": 20, "w": 16, "h": 16, "frames": [`+pose+","+pose+"]}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"render", "render --overlay=stats", "render --cameras=poses.json -o %d.png", "compare --rays=1", "bench"} {
		ctx, cancel := context.WithCancel(t.Context())
		parts := 0
		stop := fault.Inject(fault.AfterFlush(func() {
			parts++
			cancel()
		}))
		var stderr strings.Builder
		status := run(ctx, strings.Fields(command+" --validate --size=16x16 --view=ao --ao-method=slabs --ao-directions=33"), io.Discard, &stderr, nil)
		stop()
		cancel()
		if status != exitFailed || stderr.String() != "depthlookup: interrupted\n" || parts != 1 {
			t.Errorf("%s: the status is %d after %d parts and %q", command, status, parts, &stderr)
		}
	}
}

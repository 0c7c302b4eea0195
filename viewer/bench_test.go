//go:build unix

package viewer

import "testing"

// BenchmarkFrame is for its count of allocations. The time is mostly the device's.
func BenchmarkFrame(b *testing.B) {
	for _, overlay := range []string{"off", "stats", "full"} {
		b.Run("overlay="+overlay, func(b *testing.B) {
			options := DefaultOptions()
			options.Session.Overlay, options.Session.VSync = overlay, false
			v := openViewer(b, "cube", options)
			draw(b, v, 20)
			b.ReportAllocs()
			for b.Loop() {
				draw(b, v, 1)
			}
		})
	}
}

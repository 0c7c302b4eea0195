package ui_test

import (
	"fmt"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/ui"
)

// A frame measures only what the overlay is going to show.
func ExampleOverlay_Ask() {
	overlay := ui.New(1)
	defer overlay.Close()
	for _, mode := range []string{"full", "stats", "off"} {
		var request render.Request
		overlay.Ask(&ui.State{Session: ui.Session{Overlay: mode}}, &request)
		fmt.Println(mode, request.Overlay != nil, request.Histogram)
	}
	// Output:
	// full true true
	// stats true false
	// off false false
}

package viewer

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// checkWaylandSeat refuses a compositor that has no seat, which is Wayland's name for
// a keyboard and pointer. GLFW 3.3 would crash in Init, where Go cannot recover.
// Any other trouble with the connection is left for GLFW to find.
func checkWaylandSeat() error {
	if os.Getenv("WAYLAND_SOCKET") != "" {
		return nil // an inherited connection, which only GLFW may use
	}
	socket := cmp.Or(os.Getenv("WAYLAND_DISPLAY"), "wayland-0")
	if !filepath.IsAbs(socket) {
		socket = filepath.Join(os.Getenv("XDG_RUNTIME_DIR"), socket)
	}
	if globals, err := waylandGlobals(socket); err == nil && !slices.Contains(globals, "wl_seat") {
		return errors.New("the Wayland compositor has no seat (no keyboard or pointer), and the window needs one: " + renderInstead)
	}
	return nil
}

// waylandGlobals lists the interfaces that a compositor offers.
func waylandGlobals(socket string) ([]string, error) {
	conn, err := net.Dial("unix", socket)
	if err != nil {
		return nil, err
	}
	defer func() { _ = conn.Close() }()
	if err := conn.SetDeadline(time.Now().Add(5 * time.Second)); err != nil {
		return nil, err
	}
	// A message is made of 32-bit words: an object, then a size in bytes above an
	// opcode, then the arguments. The client numbers the objects that it asks for.
	const (
		display, registry, callback = 1, 2, 3
		syncOpcode, registryOpcode  = 0, 1
		globalOpcode                = 0
		headerSize                  = 8
	)
	requests := []uint32{
		display, (headerSize+4)<<16 | registryOpcode, registry,
		display, (headerSize+4)<<16 | syncOpcode, callback, // answered after the last global
	}
	if err := binary.Write(conn, binary.NativeEndian, requests); err != nil {
		return nil, err
	}
	var globals []string
	for {
		var header struct{ Object, SizeAndOpcode uint32 }
		if err := binary.Read(conn, binary.NativeEndian, &header); err != nil {
			return nil, err
		}
		if header.Object == callback {
			return globals, nil
		}
		arguments := make([]byte, max(header.SizeAndOpcode>>16, headerSize)-headerSize)
		if _, err := io.ReadFull(conn, arguments); err != nil {
			return nil, err
		}
		// A global has a number and the length of its name, and then the name.
		if header.Object == registry && header.SizeAndOpcode&0xffff == globalOpcode && len(arguments) > 8 {
			name, _, _ := bytes.Cut(arguments[8:], []byte{0})
			globals = append(globals, string(name))
		}
	}
}

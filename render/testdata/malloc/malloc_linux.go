// Package malloc lets tests see glibc's heap, since a test file cannot use cgo.
package malloc

// #include <malloc.h>
import "C"

// InUse returns the bytes that are allocated and not yet freed.
func InUse() int {
	info := C.mallinfo2()
	return int(info.uordblks + info.hblkhd)
}

// Trim returns the heap's free pages to the system.
func Trim() { C.malloc_trim(0) }

package gpu

import (
	"reflect"
	"runtime"
	"unsafe"
)

// lend readies one of vulkan-go's structs for a call, and returns what must follow the call.
//
// vulkan-go copies the struct to C memory, and leaks the copy unless it is freed. The copy
// points into the Go slices and strings of the original, which cgo allows only while they are pinned.
func lend(info interface{ Free() }) (done func()) {
	var pinner runtime.Pinner
	pinContents(&pinner, reflect.ValueOf(info))
	return func() {
		info.Free()
		pinner.Unpin()
	}
}

func pinContents(pinner *runtime.Pinner, v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		pinner.Pin(unsafe.StringData(v.String()))
	case reflect.UnsafePointer:
		pinner.Pin(v.UnsafePointer())
	case reflect.Slice:
		pinner.Pin(v.UnsafePointer())
		if kind := v.Type().Elem().Kind(); kind == reflect.Struct || kind == reflect.String {
			for i := range v.Len() {
				pinContents(pinner, v.Index(i))
			}
		}
	case reflect.Pointer:
		if isHandle := v.Type().Name() != ""; !isHandle && !v.IsNil() {
			pinContents(pinner, v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Field(i); field.CanInterface() { // the unexported ones hold the C copy
				pinContents(pinner, field)
			}
		}
	}
}

package model

import (
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// An asset builds a glTF file. Its values are JSON, by top-level property.
type asset map[string]string

// triangleAsset has one node, whose mesh is accessor 0: the unit triangle.
func triangleAsset() asset {
	return asset{
		"asset":  `{"version":"2.0"}`,
		"scene":  `0`,
		"scenes": `[{"nodes":[0]}]`,
		"nodes":  `[{"mesh":0}]`,
	}.primitive(``, ``).data(`"type":"VEC3","count":3`, triangleFloats)
}

func (a asset) with(property, value string) asset {
	a = maps.Clone(a)
	a[property] = value
	if value == "" {
		delete(a, property)
	}
	return a
}

// primitive replaces the mesh. Both arguments are empty or start with a comma.
func (a asset) primitive(attributes, properties string) asset {
	return a.with("meshes", `[{"primitives":[{"attributes":{"POSITION":0`+attributes+`}`+properties+`}]}]`)
}

func (a asset) push(property, value string) asset {
	if a[property] == "" {
		return a.with(property, "["+value+"]")
	}
	return a.with(property, strings.TrimSuffix(a[property], "]")+","+value+"]")
}

// view adds a buffer and a view of all of it.
func (a asset) view(content string) asset {
	index := strings.Count(a["buffers"], "byteLength")
	return a.push("buffers", fmt.Sprintf(`{"byteLength":%d,"uri":%q}`, len(content), dataURI(content))).
		push("bufferViews", fmt.Sprintf(`{"buffer":%d,"byteLength":%d}`, index, len(content)))
}

// data adds a view and an accessor for a slice of numbers.
func (a asset) data(properties string, values any) asset {
	kind := map[string]int{"[]int8": 5120, "[]uint8": 5121, "[]int16": 5122, "[]uint16": 5123, "[]uint32": 5125, "[]float32": 5126}
	index := strings.Count(a["bufferViews"], "byteLength")
	return a.view(little(values)).
		push("accessors", fmt.Sprintf(`{"bufferView":%d,"componentType":%d,%s}`, index, kind[fmt.Sprintf("%T", values)], properties))
}

// replace edits one property's JSON.
func (a asset) replace(property, old, replacement string) asset {
	return a.with(property, strings.Replace(a[property], old, replacement, 1))
}

func (a asset) String() string {
	var members []string
	for _, property := range slices.Sorted(maps.Keys(a)) {
		members = append(members, fmt.Sprintf("%q: %s", property, a[property]))
	}
	return "{\n" + strings.Join(members, ",\n") + "\n}\n"
}

func dataURI(content string) string {
	return "data:application/gltf-buffer;base64," + base64.StdEncoding.EncodeToString([]byte(content))
}

// glbTriangle is triangleAsset as a GLB.
func glbTriangle() string {
	json, bin := triangleAsset().with("buffers", `[{"byteLength":36}]`).String(), little(triangleFloats)
	json += strings.Repeat(" ", -len(json)&3)
	chunks := little(uint32(len(json))) + "JSON" + json + little(uint32(len(bin))) + "BIN\x00" + bin
	return "glTF" + little(uint32(2), uint32(12+len(chunks))) + chunks
}

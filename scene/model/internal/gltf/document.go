package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// A document is the part of gltf.Document that is drawn. It holds values, so that
// a JSON null cannot become a nil pointer. It keeps as numbers the enumerations
// whose unknown values the library would silently turn into a default.
type document struct {
	Asset              gltf.Asset        `json:"asset"`
	Extensions         gltf.Extensions   `json:"extensions"`
	ExtensionsRequired []string          `json:"extensionsRequired"`
	Accessors          []accessor        `json:"accessors"`
	Buffers            []gltf.Buffer     `json:"buffers"`
	BufferViews        []gltf.BufferView `json:"bufferViews"`
	Cameras            []gltf.Camera     `json:"cameras"`
	Images             []gltf.Image      `json:"images"`
	Materials          []gltf.Material   `json:"materials"`
	Meshes             []mesh            `json:"meshes"`
	Nodes              []gltf.Node       `json:"nodes"`
	Samplers           []gltf.Sampler    `json:"samplers"`
	Scene              *int              `json:"scene"`
	Scenes             []gltf.Scene      `json:"scenes"`
	Skins              []gltf.Skin       `json:"skins"`
	Textures           []gltf.Texture    `json:"textures"`
}

type accessor struct {
	gltf.Accessor
	ComponentType componentType `json:"componentType"`
}

type mesh struct {
	Primitives []primitive `json:"primitives"`
	Weights    []float64   `json:"weights"`
}

type primitive struct {
	gltf.Primitive
	Mode *mode `json:"mode"`
}

// at returns the element to which an index in the document refers.
func at[T any](list []T, index int, noun string) (*T, error) {
	if index < 0 || index >= len(list) {
		return nil, fmt.Errorf("%s %d is out of range: the file has %d", noun, index, len(list))
	}
	return &list[index], nil
}

func parseDocument(data []byte) (*document, error) {
	data = bytes.TrimRight(text.Decode(data), "\x00\x1a") // some writers pad with zeros
	if !utf8.Valid(data) {
		data = []byte(source.UTF8(string(data)))
	}
	doc := new(document)
	err := json.Unmarshal(data, doc)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		if int(syntax.Offset) == len(data) && strings.Contains(err.Error(), "unexpected end") {
			return nil, fmt.Errorf("line %d: %w in its JSON", line, source.ErrTruncated)
		}
		return nil, fmt.Errorf("line %d, byte %d of the JSON: %w", line, syntax.Offset, err)
	}
	if err != nil {
		if doc, err = parseLeniently(data); err != nil {
			return nil, err
		}
	}
	if v := doc.Asset.Version; v != "" && !isVersion2(v) {
		return nil, versionError(v)
	}
	return doc, nil
}

// parseLeniently takes JSON that does not fit the schema as it stands. glTF lets
// an integer be written 1.0, which a round trip through float64 respells as 1.
func parseLeniently(data []byte) (*document, error) {
	var tree map[string]any
	err := json.Unmarshal(data, &tree)
	if asset, ok := tree["asset"].(map[string]any); ok && asset["version"] != nil {
		version := fmt.Sprint(asset["version"])
		if !isVersion2(version) {
			return nil, versionError(version)
		}
		asset["version"] = version
	}
	if err == nil {
		data, err = json.Marshal(tree)
	}
	doc := new(document)
	if err == nil {
		err = json.Unmarshal(data, doc)
	}
	return doc, reword(err)
}

// reword takes the names of Go types out of an error about JSON.
func reword(err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("a JSON %s stands where another type belongs", mismatch.Value)
		}
		// The path includes the names of embedded structs.
		path := strings.NewReplacer(".Accessor.", ".", ".Primitive.", ".").Replace(mismatch.Field)
		return fmt.Errorf("property %s cannot be a JSON %s", source.Quote(path), mismatch.Value)
	}
	return err
}

func isVersion2(version string) bool { return version == "2" || strings.HasPrefix(version, "2.") }

func versionError(version string) error {
	return fmt.Errorf("glTF version %s is not supported: convert the file to glTF 2.0", source.Quote(version))
}

package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/depthlookup/depthlookup/scene/model/internal/meshopt"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// view returns the bytes of a buffer view, decompressed if need be.
func (r *reader) view(index int) ([]byte, error) { return r.views.get(index, r.readView) }

func (r *reader) readView(index int) ([]byte, error) {
	view, err := at(r.doc.BufferViews, index, "buffer view")
	if err != nil {
		return nil, err
	}
	var packed struct {
		Buffer, ByteOffset, ByteLength int
		meshopt.Layout
	}
	compressed, err := extension(view.Extensions, extMeshoptKHR, &packed)
	if !compressed && err == nil {
		compressed, err = extension(view.Extensions, extMeshopt, &packed)
	}
	var data []byte
	switch {
	case err != nil:
	case compressed:
		if data, err = r.slice(packed.Buffer, packed.ByteOffset, packed.ByteLength); err == nil {
			data, err = meshopt.Decode(data, packed.Layout)
		}
	default:
		data, err = r.slice(view.Buffer, view.ByteOffset, view.ByteLength)
	}
	if err != nil {
		return nil, fmt.Errorf("buffer view %d: %w", index, err)
	}
	return data, nil
}

func (r *reader) slice(buffer, offset, length int) ([]byte, error) {
	data, err := r.buffers.get(buffer, r.readBuffer)
	if err != nil {
		return nil, err
	}
	if offset < 0 || length < 0 || offset > len(data) || length > len(data)-offset {
		return nil, fmt.Errorf("%d bytes at byte %d run past the end of buffer %d, which has %d", length, offset, buffer, len(data))
	}
	return data[offset : offset+length], nil
}

func (r *reader) readBuffer(index int) ([]byte, error) {
	buffer, err := at(r.doc.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	var data []byte
	name := fmt.Sprintf("buffer %d", index)
	switch {
	case isDataURI(buffer.URI):
		data, err = decodeDataURI(buffer.URI)
	case buffer.URI != "":
		name += " in " + source.Quote(buffer.URI)
		data, err = r.readSideFile(r.fileName(buffer.URI), int64(buffer.ByteLength))
	case index == 0 && r.binary != nil:
		data = r.binary
	default:
		err = errors.New("it has no URI, and no binary chunk holds it")
	}
	// Some writers count padding that they do not write.
	const padding = 3
	if err == nil && len(data)+padding < buffer.ByteLength {
		err = fmt.Errorf("%w at byte %d of %d", source.ErrTruncated, len(data), buffer.ByteLength)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return data, nil
}

// readSideFile returns at most length bytes.
func (r *reader) readSideFile(name string, length int64) ([]byte, error) {
	path, err := r.file.Find(name)
	if err != nil {
		return nil, err
	}
	side, err := r.file.OpenSide(path)
	if err != nil {
		return nil, err
	}
	defer side.Close()
	data, err := side.Bytes(length)
	r.bytesRead += int64(len(data))
	return data, err
}

// fileName undoes percent-encoding, unless the writer evidently did not apply it.
func (r *reader) fileName(uri string) string {
	name, err := url.PathUnescape(uri)
	if err != nil || name == uri {
		return uri
	}
	if _, err := r.file.Find(name); err != nil {
		if _, err := r.file.Find(uri); err == nil {
			return uri
		}
	}
	return name
}

func isDataURI(uri string) bool { return len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") }

// decodeDataURI follows RFC 2397, whatever the media type.
func decodeDataURI(uri string) ([]byte, error) {
	header, payload, ok := strings.Cut(uri, ",")
	if !ok {
		return nil, errors.New("the data URI has no comma")
	}
	payload, err := url.PathUnescape(payload)
	data := []byte(payload)
	if err == nil && strings.HasSuffix(strings.ToLower(header), ";base64") {
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(payload, "=\r\n "))
	}
	if err != nil {
		return nil, fmt.Errorf("the data URI is damaged: %w", err)
	}
	return data, nil
}

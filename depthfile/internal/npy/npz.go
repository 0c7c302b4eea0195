package npy

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// MatchesArchive reports whether head starts a ZIP archive whose first member is an array.
func MatchesArchive(head []byte) bool {
	const nameLengthAt, nameAt = 26, 30
	if len(head) < nameAt || !bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return false
	}
	end := nameAt + int(binary.LittleEndian.Uint16(head[nameLengthAt:]))
	return end <= len(head) && bytes.HasSuffix(head[nameAt:end], []byte(".npy"))
}

// ReadArchive reads the array with the given key. With no key it reads the one
// that is named for depth, or else the only image.
func ReadArchive(file raster.File, key string) (*raster.Raster, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil {
		return nil, fmt.Errorf("the NPZ archive is cut short or damaged: %w", err)
	}
	var keys []string
	for _, member := range archive.File {
		keys = append(keys, strings.TrimSuffix(member.Name, ".npy"))
	}
	chosen := slices.Index(keys, key)
	if key == "" {
		chosen = chooseArray(archive.File, keys)
		if chosen < 0 {
			return nil, fmt.Errorf("no one array is plainly the depth: give --depth-channel one of %s", raster.List(keys))
		}
	} else if chosen < 0 {
		return nil, fmt.Errorf("it has no array %q: give --depth-channel one of %s", key, raster.List(keys))
	}
	r, err := readMember(archive.File[chosen], file.Size())
	if err != nil {
		return nil, fmt.Errorf("key %s: %w", keys[chosen], err)
	}
	r.Format, r.Channel, r.Channels = "NPZ", keys[chosen], keys
	return r, nil
}

// chooseArray returns the index of the depth, or -1.
func chooseArray(members []*zip.File, keys []string) int {
	if len(keys) == 1 {
		return 0
	}
	if i := slices.IndexFunc(keys, func(key string) bool { return strings.EqualFold(key, "depth") }); i >= 0 {
		return i
	}
	var images, named []int
	for i, member := range members {
		if !isImage(member) {
			continue
		}
		images = append(images, i)
		if key := strings.ToLower(keys[i]); strings.Contains(key, "depth") || key == "z" {
			named = append(named, i)
		}
	}
	for _, candidates := range [][]int{named, images} {
		if len(candidates) == 1 {
			return candidates[0]
		}
	}
	return -1
}

// isImage reports whether a member is a grid of numbers larger than a camera's matrix.
func isImage(member *zip.File) bool {
	stream, err := member.Open()
	if err != nil {
		return false
	}
	defer stream.Close() //nolint:errcheck // it was only read
	h, err := readHeader(stream)
	return err == nil && max(h.width, h.height) > 4
}

func readMember(member *zip.File, archiveSize int64) (*raster.Raster, error) {
	stream, err := member.Open()
	if err != nil {
		return nil, fmt.Errorf("the NPZ archive is damaged: %w", err)
	}
	defer stream.Close() //nolint:errcheck // it was only read
	h, err := readHeader(stream)
	if err != nil {
		return nil, err
	}
	size := int64(min(member.UncompressedSize64, math.MaxInt64))
	if err := raster.CheckExpansion(archiveSize, size); err != nil {
		return nil, err
	}
	return h.readValues(stream, size)
}

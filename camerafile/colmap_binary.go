package camerafile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// readRecords reads the shape that both binary files have: a count, and then that
// many records. Nothing is allocated from the count, which may be wrong.
func readRecords[T any](file io.Reader, noun string, read func(*bufio.Reader) (T, error)) (records []T, err error) {
	in := bufio.NewReader(file)
	cutShort := func(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }
	var count uint64
	if err := binary.Read(in, binary.LittleEndian, &count); cutShort(err) {
		return nil, fmt.Errorf("it is cut short before the number of %s", noun)
	} else if err != nil {
		return nil, err
	}
	for range count {
		record, err := read(in)
		if cutShort(err) {
			return nil, fmt.Errorf("it is cut short after %d of its %d %s", len(records), count, noun)
		} else if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
	if _, err := in.Peek(1); err == nil {
		return nil, fmt.Errorf("it goes on after its %d %s, so it is damaged or not COLMAP's", count, noun)
	}
	return records, nil
}

func readBinaryCameras(file io.Reader) ([]colmapCamera, error) {
	return readRecords(file, "cameras", func(in *bufio.Reader) (colmapCamera, error) {
		var head struct {
			ID, Model     uint32
			Width, Height uint64
		}
		if err := binary.Read(in, binary.LittleEndian, &head); err != nil {
			return colmapCamera{}, err
		}
		if head.Model >= uint32(len(colmapModels)) {
			return colmapCamera{}, fmt.Errorf("camera %d has the model number %d, which is not known", head.ID, head.Model)
		}
		model := colmapModels[head.Model]
		parameters := make([]float64, len(strings.Fields(model.parameters)))
		err := binary.Read(in, binary.LittleEndian, parameters)
		return colmapCamera{head.ID, model.name, float64(head.Width), float64(head.Height), parameters}, err
	})
}

func readBinaryImages(file io.Reader) ([]colmapImage, error) {
	return readRecords(file, "images", func(in *bufio.Reader) (colmapImage, error) {
		var head struct {
			ID          uint32
			Rotation    [4]float64
			Translation [3]float64
			Camera      uint32
		}
		if err := binary.Read(in, binary.LittleEndian, &head); err != nil {
			return colmapImage{}, err
		}
		name, err := in.ReadSlice(0)
		if errors.Is(err, bufio.ErrBufferFull) {
			return colmapImage{}, fmt.Errorf("the name of image %d is longer than %d bytes", head.ID, in.Size())
		} else if err != nil {
			return colmapImage{}, err
		}
		image := colmapImage{head.ID, head.Camera, head.Rotation, head.Translation, string(name[:len(name)-1])}

		const pointSize = 24 // x, y and the ID of a 3D point
		var points uint64
		if err := binary.Read(in, binary.LittleEndian, &points); err != nil {
			return image, err
		}
		_, err = io.CopyN(io.Discard, in, int64(min(points, math.MaxInt64/pointSize))*pointSize)
		return image, err
	})
}

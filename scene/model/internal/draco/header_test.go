package draco

import "testing"

// metadata names attribute 7, and gives the stream a child that has a child.
const metadata = "\x01\x07" + "\x01\x04name\x02uv\x00" + "\x00\x01" + "\x01a\x00\x01" + "\x01b\x01\x01k\x01v\x00"

// headers end with their last count.
var headers = map[string]struct {
	data                string
	triangles, vertices uint64
}{
	"edgebreaker": {"DRACO\x02\x02\x01\x01\x00\x00" + "\x02\x04\x80\x01", 128, 4},
	"sequential":  {"DRACO\x02\x02\x01\x00\x00\x00" + "\x80\x01\x04", 128, 4},
	"point cloud": {"DRACO\x02\x03\x00\x01\x00\x00" + "\x01\x02\x00\x80", 0, 0x80000201},
	"metadata":    {"DRACO\x02\x02\x01\x00\x00\x80" + metadata + "\x02\x04", 2, 4},
	"version 2.1": {"DRACO\x02\x01\x01\x01\x00\x00", 0, 0},
}

func TestCounts(t *testing.T) {
	for name, h := range headers {
		triangles, vertices, err := Counts([]byte(h.data))
		if triangles != h.triangles || vertices != h.vertices || err != nil {
			t.Errorf("%s: got %d, %d and %v, want %d and %d", name, triangles, vertices, err, h.triangles, h.vertices)
		}
		for length := range len(h.data) {
			if _, _, err := Counts([]byte(h.data[:length])); err == nil {
				t.Errorf("%s: the first %d bytes gave no error", name, length)
			}
		}
	}
}

// What follows a header cannot change what it says.
func FuzzCounts(f *testing.F) {
	for _, h := range headers {
		f.Add(h.data, "\xff\x01")
	}
	f.Fuzz(func(t *testing.T, data, tail string) {
		wantTriangles, wantVertices, err := Counts([]byte(data))
		if err != nil {
			return
		}
		if triangles, vertices, err := Counts([]byte(data + tail)); triangles != wantTriangles || vertices != wantVertices || err != nil {
			t.Errorf("got %d, %d and %v, want %d and %d", triangles, vertices, err, wantTriangles, wantVertices)
		}
	})
}

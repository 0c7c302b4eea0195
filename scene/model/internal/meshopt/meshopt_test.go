package meshopt

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"testing"
)

func pack(values any) []byte {
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		panic(err)
	}
	return data
}

func unhex(s string) []byte {
	data, err := hex.DecodeString(s)
	if err != nil {
		panic(err)
	}
	return data
}

// channels has one channel that suits each of version 1's predictors.
func channels() (values []uint32) {
	for i := range uint32(40) {
		values = append(values, i+i*i<<8&0xff00, (i*100+200)*65537, i*5%8<<7|i*3%8<<22)
	}
	return values
}

// streams are what the encoder of meshoptimizer 1.3 makes of each want.
var streams = []struct {
	name    string
	layout  Layout
	encoded string
	want    any
}{
	{"attributes, version 0", Layout{Count: 40, ByteStride: 12, Mode: "ATTRIBUTES"},
		"a0152aaaaaaaaaaaaaaaaaaa00001f0002060a0e12161a1e22262a2e32363a3e42464a4e52565a5e62666a6e72767affff00" +
			"007e82868a8e92969a00001f00c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8ffff0000c8c8" +
			"c8c8c8c8c8c8152088220882088220882200001f00c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8" +
			"c8c8ffff0000c8c8c8c8c8c8c8c8152088220882088220882200001f00ffffffffffffffffffffffffffffffffffffffffff" +
			"ffffffffffffffffffffffff0000ffffffffffffffff2a0414136314141363141413631414136314141363000000001f007f" +
			"7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7f7fffff00007f7f7f7f7f7f7f7f1509864986498649" +
			"8649860000000000000000000000000000000000000000000000000000c800c80000000000",
		channels()},
	{"attributes, version 1", Layout{Count: 40, ByteStride: 12, Mode: "ATTRIBUTES"},
		"a1adbb66152aaaaaaaaaaaaaaaaaaa00000002060a0e12161a1e22262a2e32363a3e42464a4e52565a5e62666a6e72767a7e" +
			"82868a8e92969a00c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c800c8c8" +
			"c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c8c82a0aea6aea6aea6aea6aea6aea" +
			"6aea6aea6aea6aea000000002a03575357535753575357535753575357535753570000000000000000000000000000000000" +
			"c800c80000000000000122",
		channels()},
	{"triangles", Layout{Count: 30, ByteStride: 4, Mode: "TRIANGLES"},
		"e1f010f03f67ff1e1e8afe0cffbc019003c701faaf02007687566778a9866589689801690000",
		[]uint32{0, 1, 2, 2, 1, 3, 4, 5, 6, 2, 3, 6, 3, 1, 0, 100, 300, 200, 200, 300, 201, 201, 300, 202, 0, 1, 2, 7, 50, 3}},
	{"indices", Layout{Count: 6, ByteStride: 2, Mode: "INDICES"},
		"d10004a11f04050400000000",
		[]uint16{0, 1, 1000, 2, 1001, 3}},
}

func TestDecode(t *testing.T) {
	for _, s := range streams {
		t.Run(s.name, func(t *testing.T) {
			data := unhex(s.encoded)
			if got, err := Decode(data, s.layout); err != nil || !bytes.Equal(got, pack(s.want)) {
				t.Errorf("got %x and %v, want %x", got, err, pack(s.want))
			}
			for length := range data {
				if _, err := Decode(data[:length], s.layout); err == nil {
					t.Errorf("the first %d bytes gave no error", length)
				}
			}
			huge := s.layout
			huge.Count = 3 << 28
			if _, err := Decode(data, huge); err == nil || !strings.Contains(err.Error(), "ends early") {
				t.Errorf("a count of %d gave %v", huge.Count, err)
			}
		})
	}
}

func TestFilters(t *testing.T) {
	for _, c := range []struct {
		filter   string
		in, want any
	}{
		{"OCTAHEDRAL", []int8{0, 0, 127, 5}, []int8{0, 0, 127, 5}},
		{"OCTAHEDRAL", []int8{-4, 3, 7, 0}, []int8{-102, 76, 0, 0}}, // (-0.8, 0.6, 0)
		{"OCTAHEDRAL", []int16{511, 511, 511, 1}, []int16{0, 0, -32767, 1}},
		{"QUATERNION", []int16{0, 0, 0, 2047}, []int16{0, 0, 0, 32767}},
		{"QUATERNION", []int16{0, -2047, 0, 2044 + 1}, []int16{0, 23170, 0, -23170}},
		{"EXPONENTIAL", []uint32{0xfe000003, 0x02ffffff}, []float32{0.75, -4}},
		{"COLOR", []int8{5, 3, -2, 0b1101}, []uint8{10 * 17, 3 * 17, 4 * 17, 0b1011 * 17}},
	} {
		got := pack(c.in)
		if err := applyFilter(got, c.filter, len(got)); err != nil || !bytes.Equal(got, pack(c.want)) {
			t.Errorf("%s of %v gave %x and %v, want %x", c.filter, c.in, got, err, pack(c.want))
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, s := range streams {
		f.Add(unhex(s.encoded), s.layout.Count, s.layout.ByteStride, s.layout.Mode, uint8(0))
	}
	filters := []string{"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"}
	f.Fuzz(func(t *testing.T, data []byte, count, stride int, mode string, filter uint8) {
		out, err := Decode(data, Layout{count, stride, mode, filters[int(filter)%len(filters)]})
		if err == nil && len(out) != count*stride {
			t.Errorf("got %d bytes for %d elements of %d", len(out), count, stride)
		}
	})
}

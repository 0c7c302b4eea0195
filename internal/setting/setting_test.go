package setting

import (
	"math"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

var _ pflag.Value = (*Setting)(nil)

type optional[T any] struct {
	Value T
	Given bool
}

// sample has a field of every supported sort.
type sample struct {
	On      bool
	Title   string `placeholder:"FILE"`
	Address netip.Addr
	Mode    string     `choices:"linear, raw"`
	Layout  uint8      `choices:"full,split,inset"`
	MSAA    int        `choices:"1,2,4,8"`
	Mask    netip.Addr `choices:"255.0.0.0,255.255.0.0"`
	Taps    int8       `min:"1" max:"64"`
	Seed    uint64
	Gain    float32 `min:"0" max:"0.1"`
	FOV     float64 `above:"0" below:"180"`
	Time    float64
	Far     optional[float64]    `above:"0" inf:"true"`
	Up      [3]float64           `nonzero:"true"`
	Range   optional[[2]float32] `ordered:"true" unset:"off"`
	Tint    [4]float32           `color:"true"`
	Format  optional[int]        `choices:"d16,d32"`
}

func newSample() *sample {
	return &sample{Mode: "linear", MSAA: 1, Mask: netip.MustParseAddr("255.0.0.0"), Taps: 8, FOV: 45, Up: [3]float64{0, 1, 0}}
}

func declared(pointer any) []*Setting {
	settings, err := Declared(pointer)
	if err != nil {
		panic(err)
	}
	return settings
}

func named(pointer any, name string) *Setting {
	settings := declared(pointer)
	return settings[slices.IndexFunc(settings, func(s *Setting) bool { return s.Name == name })]
}

func TestSet(t *testing.T) {
	for _, test := range []struct {
		name, text, canonical, placeholder string
		kind                               Kind
		edit                               func(*sample)
	}{
		{"on", "ON", "true", "bool", Toggle, func(s *sample) { s.On = true }},
		{"title", " a, b ", " a, b ", "FILE", Text, func(s *sample) { s.Title = " a, b " }},
		{"address", "0::1", "::1", "TEXT", Text, func(s *sample) { s.Address = netip.IPv6Loopback() }},
		{"mode", "RAW", "raw", "linear|raw", Choice, func(s *sample) { s.Mode = "raw" }},
		{"layout", "inset", "inset", "full|split|inset", Choice, func(s *sample) { s.Layout = 2 }},
		{"msaa", "8", "8", "1|2|4|8", Choice, func(s *sample) { s.MSAA = 8 }},
		{"mask", "255.255.0.0", "255.255.0.0", "255.0.0.0|255.255.0.0", Choice, func(s *sample) { s.Mask = netip.AddrFrom4([4]byte{255, 255}) }},
		{"taps", "010", "10", "N", Integer, func(s *sample) { s.Taps = 10 }},
		{"seed", "18446744073709551615", "18446744073709551615", "N", Integer, func(s *sample) { s.Seed = math.MaxUint64 }},
		{"gain", "0.10", "0.1", "N", Number, func(s *sample) { s.Gain = 0.1 }},
		{"far", "Inf", "inf", "N|inf", Number, func(s *sample) { s.Far = optional[float64]{math.Inf(1), true} }},
		{"far", "Auto", "auto", "N|inf", Number, func(*sample) {}},
		{"up", " 1, -2 ,3e0", "1,-2,3", "X,Y,Z", Vector, func(s *sample) { s.Up = [3]float64{1, -2, 3} }},
		{"range", "1 2", "1,2", "MIN,MAX", Vector, func(s *sample) { s.Range = optional[[2]float32]{[2]float32{1, 2}, true} }},
		{"tint", "1,0,0,.5", "1,0,0,0.5", "R,G,B,A", Color, func(s *sample) { s.Tint = [4]float32{1, 0, 0, 0.5} }},
		{"format", "d16", "d16", "auto|d16|d32", Choice, func(s *sample) { s.Format.Given = true }},
	} {
		got, want := newSample(), newSample()
		test.edit(want)
		s := named(got, test.name)
		if err := s.Set(test.text); err != nil || *got != *want {
			t.Errorf("--%s=%s: got %+v, %v; want %+v", test.name, test.text, got, err, want)
		}
		if s.String() != test.canonical || s.Type() != test.placeholder || s.Kind != test.kind {
			t.Errorf("--%s: got %q, %q and kind %d; want %q, %q and %d", test.name, s, s.Type(), s.Kind, test.canonical, test.placeholder, test.kind)
		}
	}
}

func TestSetRefuses(t *testing.T) {
	for arg, want := range map[string]string{
		"on=maybe":     `"maybe" is neither on nor off: give true or false`,
		"address=x":    `ParseAddr("x"): unable to parse IP`,
		"msaa=3":       `"3" is not a choice: give one of 1, 2, 4, 8`,
		"format=d8":    `"d8" is not a choice: give one of d16, d32, or auto`,
		"taps=0":       "0 is out of range: give a whole number of at least 1 and no greater than 64",
		"taps=300":     "300 does not fit in int8: give a whole number of at least 1 and no greater than 64",
		"seed=-1":      `"-1" is not valid: give a whole number of at least 0`,
		"fov=180":      "180 is out of range: give a number above 0 and below 180",
		"time=":        `"" is not a number: give a number`,
		"time=1,5":     `"1,5" is not a number: give a number`,
		"time=inf":     "inf is not finite: give a number",
		"far=nan":      "NaN is not finite: give a number above 0 or inf, or auto",
		"up=1,2":       `"1,2" is not 3 numbers: give X,Y,Z`,
		"up=1,x,3":     `"x" is not valid: give a number`,
		"up=0,-0,0":    "0,-0,0 has no direction: give a value that is not zero",
		"range=2,2":    "2,2 is not in order: give MIN,MAX with MIN less than MAX, or off",
		"range=0,1e39": "1e39 does not fit in float32: give a number, or off",
	} {
		name, text, _ := strings.Cut(arg, "=")
		got := newSample()
		if err := named(got, name).Set(text); err == nil || err.Error() != want {
			t.Errorf("--%s: got %v, want %s", arg, err, want)
		}
		if *got != *newSample() {
			t.Errorf("--%s changed the struct to %+v", arg, got)
		}
	}
}

func TestCheck(t *testing.T) {
	value := newSample()
	value.Far = optional[float64]{Value: -1} // not given, so not checked
	value.Range = optional[[2]float32]{[2]float32{1, 2}, true}
	settings := declared(value)
	var failed []string
	checkAll := func() {
		for _, s := range settings {
			if err := s.Check(); err != nil {
				flag, _, _ := strings.Cut(err.Error(), ":")
				failed = append(failed, flag)
			}
		}
	}
	if allocations := testing.AllocsPerRun(10, checkAll); allocations > 0 || failed != nil {
		t.Errorf("valid settings made %v allocations, and %q failed", allocations, failed)
	}
	value.Layout, value.Time, value.Far.Given, value.Up = 3, math.NaN(), true, [3]float64{}
	checkAll()
	if want := []string{"--layout", "--time", "--far", "--up"}; !slices.Equal(failed, want) {
		t.Errorf("%q failed, want %q", failed, want)
	}
}

func TestFloats(t *testing.T) {
	for _, test := range []struct {
		name      string
		set, want []float64
		refused   bool
	}{
		{"taps", []float64{2.6}, []float64{3}, false},
		{"seed", []float64{-0.2}, []float64{0}, false},
		{"gain", []float64{0.1}, []float64{float64(float32(0.1))}, false},
		{"range", []float64{1, 2}, []float64{1, 2}, false},
		{"taps", []float64{math.NaN()}, []float64{8}, true},
		{"up", []float64{1, 2}, []float64{0, 1, 0}, true},
		{"msaa", []float64{2}, nil, true},
	} {
		s := named(newSample(), test.name)
		if err := s.SetFloats(test.set...); (err != nil) != test.refused || !slices.Equal(s.Floats(), test.want) || !s.Given() {
			t.Errorf("%s set to %v: got %v, %v; want %v", test.name, test.set, s.Floats(), err, test.want)
		}
	}
}

func TestArgsRecreateTheSettings(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want := newSample()
		want.On, want.Title = rapid.Bool().Draw(t, "on"), rapid.String().Draw(t, "title")
		want.Seed, want.Time = rapid.Uint64().Draw(t, "seed"), rapid.Float64().Draw(t, "time")
		want.Layout, want.Tint[1] = rapid.Uint8Max(2).Draw(t, "layout"), rapid.Float32().Draw(t, "green")

		got := newSample()
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		for _, s := range declared(got) {
			flags.Var(s, s.Name, s.Help)
		}
		args := Args(declared(want), declared(newSample()))
		if err := flags.Parse(args); err != nil || *got != *want {
			t.Fatalf("%q gave %+v, %v; want %+v", args, got, err, want)
		}
	})
}

func FuzzSet(f *testing.F) {
	for _, text := range []string{"1", "auto", "raw", "1e-45, 0x1p3", "1 2 3", "inf", "::1"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, second := newSample(), newSample()
		copies := declared(second)
		for i, s := range declared(first) {
			_ = s.Set(text) // accepted or not, the value must stay valid and round-trip
			if err := s.Check(); err != nil {
				t.Error(err)
			}
			if err := copies[i].Set(s.String()); err != nil {
				t.Error(err)
			}
		}
		if !reflect.DeepEqual(first, second) {
			t.Errorf("%+v came back as %+v", first, second)
		}
	})
}

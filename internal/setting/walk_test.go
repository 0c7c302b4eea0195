package setting

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

type lens struct {
	FOV float64 `flag:"fov" min:"1" max:"179" help:"in degrees"`
}

type nested struct {
	lens    `group:"Camera"`
	Effects struct {
		AO struct {
			AORadius float32 `flag:"radius" slider:"0.01,10" min:"0" max:"100" log:"true"`
			Seed     int     `flag:"seed" group:"Running" label:"Noise" control:"none"`
		}
		ReverseZ bool
	} `group:"Effects"`
	Skipped func() `flag:"-"`
	private int
}

func TestWalk(t *testing.T) {
	tagged := []string{
		`fov "FOV" Camera "in degrees" slider=true[1 179] log=false hidden=false`,
		`radius "AO radius" Effects "" slider=true[0.01 10] log=true hidden=false`,
		`seed "Noise" Running "" slider=false[0 0] log=false hidden=true`,
	}
	const untagged = `reverse-z "Reverse Z" Effects "" slider=false[0 0] log=false hidden=false`
	for _, test := range []struct {
		walk func(any) ([]*Setting, error)
		want []string
	}{{Of, tagged}, {Declared, append(tagged, untagged)}} {
		value := nested{private: 1}
		settings, err := test.walk(&value)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, s := range settings {
			got = append(got, fmt.Sprintf("%s %q %s %q slider=%v%v log=%v hidden=%v", s.Name, s.Label, s.Group, s.Help, s.HasSlider, s.Slider, s.Log, s.Hidden))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(test.want, "\n"))
		}
		if err := settings[0].Set("60"); err != nil || value.FOV != 60 {
			t.Errorf("the embedded field is %v after Set: %v", value.FOV, err)
		}
	}
}

func TestWords(t *testing.T) {
	for name, want := range map[string][2]string{
		"DepthFormat": {"Depth format", "depth-format"},
		"UseGTAOFast": {"Use GTAO fast", "use-gtao-fast"},
		"D24Bits":     {"D24 bits", "d24-bits"},
		"FlipUVs":     {"Flip UVs", "flip-uvs"},
		"X":           {"X", "x"},
	} {
		if got := [2]string{sentenceCase(name), kebabCase(name)}; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestFaultyDeclarations(t *testing.T) {
	for _, test := range []struct {
		value any
		tag   reflect.StructTag
		want  string
	}{
		{[]int{}, ``, "type []int is not supported"},
		{[5]float32{}, ``, "not supported"},
		{0, `flag:"first"`, `the name "first" is taken`},
		{0, `min:"one"`, `tag min:"one": it is not a number`},
		{0, `min:"2" max:"1"`, "start must be less than its end"},
		{0, `slider:"1"`, "is not 2 numbers"},
		{0, `log:"yes"`, `write "true"`},
		{0, `unset:"off"`, "not optional"},
		{0, `ordered:"true"`, "not a pair"},
		{0, `color:"true"`, "fewer than three"},
		{"", `max:"1"`, "not a number"},
		{"", `choices:"a,A"`, "stands for two values"},
		{optional[int]{}, `choices:"auto,b"`, "stands for two values"},
		{uint8(0), `choices:"1,256"`, "does not fit"},
		{0.5, `choices:"a,b"`, "not float64"},
	} {
		faulty := reflect.New(reflect.StructOf([]reflect.StructField{
			{Name: "First", Type: reflect.TypeFor[bool]()},
			{Name: "Faulty", Type: reflect.TypeOf(test.value), Tag: test.tag},
		}))
		if _, err := Declared(faulty.Interface()); err == nil || !strings.Contains(err.Error(), ".Faulty: ") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%T %s: got %v, want %q", test.value, test.tag, err, test.want)
		}
	}
	for _, notAPointer := range []any{nil, lens{}, (*lens)(nil), new(int)} {
		if _, err := Of(notAPointer); err == nil {
			t.Errorf("%#v was accepted", notAPointer)
		}
	}
}

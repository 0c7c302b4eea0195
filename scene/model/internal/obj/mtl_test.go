package obj

import (
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

func FuzzMTL(f *testing.F) {
	f.Add("newmtl a\nKd 1 0,5 nan # grey\nmap_Kd -s 1 2 3 -clamp on -mm 0 1 \"a b.png\"\nmap_d -o 1 2.png")
	f.Fuzz(func(t *testing.T, content string) {
		file := &source.File{Job: &source.Job{Context: t.Context()}, Size: int64(len(content)), Data: strings.NewReader(content)}
		definitions, err := parseMTL(file)
		if err != nil {
			t.Fatalf("only reading can fail, but got %v", err)
		}
		for _, d := range definitions {
			for _, v := range d.color {
				if !(v >= 0 && v <= 1) {
					t.Errorf("material %q has the colour %v", d.name, d.color)
				}
			}
		}
	})
}

package variant_test

import (
	"fmt"
	"log"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/variant"
)

func ExampleParse() {
	v, err := variant.Parse("--reverse-z --msaa 4", nil, nil)
	if err != nil {
		log.Panic(err)
	}
	first := render.DefaultSettings()
	second := first
	v.Apply(&second)
	fmt.Println(variant.Baseline(first, nil, nil, v), "against", second.Depth.ReverseZ, second.Depth.Samples)
	// Output: --reverse-z=false --msaa 1 against true 4
}

package viewer_test

import (
	"context"
	"log"

	"github.com/depthlookup/depthlookup/scene/model"
	"github.com/depthlookup/depthlookup/viewer"
)

func ExampleRun() {
	s, err := model.Load("model.glb")
	if err != nil {
		log.Fatal(err)
	}
	options := viewer.DefaultOptions()
	options.Settings.Depth.ReverseZ = true
	if err := viewer.Run(context.Background(), s, options); err != nil {
		log.Fatal(err)
	}
}

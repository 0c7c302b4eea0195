package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/depthlookup/depthlookup/scene/model"
)

func ExampleLoad() {
	s, err := model.Load("testdata/pyramid.obj")
	if err != nil {
		log.Fatal(err)
	}
	triangles, _ := s.Counts()
	fmt.Println(s.Name, triangles, s.Bounds())
	// Output: pyramid.obj 6 {[-1 0 -1] [1 1.5 1]}
}

func ExampleLoader() {
	loader := model.Loader{Warn: func(message string) { fmt.Println("warning:", message) }}
	if _, err := loader.Load(context.Background(), "testdata/pyramid.obj"); err != nil {
		log.Fatal(err)
	}
	// Output: warning: testdata/pyramid.obj: material "sandstone" is not defined
}

// Explorer starts a program and waits for it. Programs know Windows' Explorer
// by its name alone, so this stands in for it once it is called explorer.exe.
package main

import (
	"log"
	"os"
	"os/exec"
)

func main() {
	if err := exec.Command(os.Args[1], os.Args[2:]...).Run(); err != nil {
		log.Fatal(err)
	}
}

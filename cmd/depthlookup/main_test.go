package main

import (
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"depthlookup": main}) }

func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("the scripts start many processes, each slow under the race detector")
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			cache, err := os.UserCacheDir() // for the driver's compiled shaders
			env.Setenv("XDG_CACHE_HOME", cache)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": fails},
	})
}

// fails STATUS PATTERN ARGS... expects that exit status, one matching line on standard error, and no result.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	exit, _ := errors.AsType[*exec.ExitError](ts.Exec("depthlookup", args[2:]...))
	if exit == nil || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("the exit is %v, want status %s", exit, args[0])
	}
	message := ts.ReadFile("stderr")
	if strings.Count(message, "\n") != 1 || !regexp.MustCompile(args[1]).MatchString(message) || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want only one line on standard error, matching %s", args[1])
	}
}

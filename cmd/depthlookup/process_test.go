//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// A process is a program that runs beside a test.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	output transcript
}

type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (tr *transcript) Write(p []byte) (int, error) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.Write(p)
}

func (tr *transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.String()
}

func start(t *testing.T, folder, name string, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.CommandContext(t.Context(), name, args...)}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = folder, &p.output, &p.output
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if _ = p.cmd.Wait(); t.Failed() { // the test's context has ended it by now
			t.Logf("%s printed: %s", name, &p.output)
		}
	})
	return p
}

// end sends a signal, unless it is 0, and returns the exit status.
func (p *process) end(signal syscall.Signal) int {
	p.t.Helper()
	if signal != 0 {
		if err := p.cmd.Process.Signal(signal); err != nil {
			p.t.Fatal(err)
		}
	}
	_ = p.cmd.Wait() // the status tells more
	return p.cmd.ProcessState.ExitCode()
}

// ticks returns the CPU time that the process has used, as Linux counts it.
func (p *process) ticks() string {
	p.t.Helper()
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", p.cmd.Process.Pid))
	if err != nil {
		p.t.Fatal(err)
	}
	return strings.Join(strings.Fields(string(stat))[13:15], "+")
}

//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

func buildMixfit(t *testing.T) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "mixfit")
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", binary, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return binary
}

// A process is the real program at work.
type process struct {
	*exec.Cmd
	output bytes.Buffer
	ended  chan struct{}
}

func (p project) start(program string, args ...string) *process {
	p.Helper()
	child := &process{Cmd: exec.CommandContext(p.Context(), program, args...), ended: make(chan struct{})}
	child.Dir, child.Stdout, child.Stderr = p.dir, &child.output, &child.output
	p.must(child.Start())
	go func() {
		_ = child.Wait() // its exit code is checked instead
		close(child.ended)
	}()
	return child
}

func (p project) await(child *process, wantCodes ...int) string {
	p.Helper()
	<-child.ended
	if code := child.ProcessState.ExitCode(); !slices.Contains(wantCodes, code) {
		p.Fatalf("%q: exit code %d, want %v\n%s", child.Args, code, wantCodes, &child.output)
	}
	return child.output.String()
}

// signalWhen sends a signal as soon as a file exists and is not empty, unless the process ends first.
func (p project) signalWhen(child *process, pattern string, signal os.Signal) {
	for {
		matches, _ := filepath.Glob(p.path(pattern))
		if len(matches) > 0 {
			if info, err := os.Stat(matches[0]); err == nil && info.Size() > 0 {
				_ = child.Process.Signal(signal) // it may just have ended
				return
			}
		}
		select {
		case <-child.ended:
			return
		case <-time.After(50 * time.Microsecond):
		}
	}
}

func TestRealProgram(t *testing.T) {
	const systems, killed = 60, -1
	binary := buildMixfit(t)
	p := newProject(t, nightlyConfig, systems)
	p.await(p.start(binary, p.runArgs("old", "--no-cache")...), 0)
	for i := range systems {
		p.measure(i, 1)
	}
	p.await(p.start(binary, p.runArgs("new", "--no-cache")...), 0)
	old, fresh := p.outputs("old"), p.outputs("new")

	// Each case starts from last night's outputs, and must end with tonight's.
	attempt := func(name string, disturb func(p project, args []string)) {
		t.Run(name, func(t *testing.T) {
			p := project{t, p.dir}
			p.must(os.RemoveAll(p.path("out")))
			p.must(os.CopyFS(p.path("out"), os.DirFS(p.path("old"))))
			disturb(p, p.runArgs("out", "--jobs", "1"))
			for file := range old {
				if got := p.read("out/" + file); got != old[file] && got != fresh[file] {
					t.Errorf("%s is neither last night's nor tonight's", file)
				}
			}
			stored, _ := filepath.Glob(p.path("out/cache/*.jobs"))
			p.await(p.start(binary, p.runArgs("out")...), 0)
			p.wantOutputs("out", fresh)
			if len(stored) > 0 && p.record("out").Cached == 0 {
				t.Error("the next run did not resume")
			}
			if left, _ := filepath.Glob(p.path("out/.mixfit/*")); len(left) != 1 {
				t.Errorf("left %v", left)
			}
		})
	}
	for moment, pattern := range map[string]string{
		"fitting": "out/cache/*.jobs", "writing": "out/.mixfit/staging/*.csv", "committing": "out/.mixfit/staging/run.json", "replacing": "out/.mixfit/ready",
	} {
		attempt("kill -9 while "+moment, func(p project, args []string) {
			child := p.start(binary, args...)
			p.signalWhen(child, pattern, syscall.SIGKILL)
			p.await(child, killed, 0)
		})
	}
	attempt("Ctrl-C", func(p project, args []string) {
		child := p.start(binary, args...)
		p.signalWhen(child, "out/cache/*.jobs", os.Interrupt)
		if output := p.await(child, exitInterrupted, 0); !child.ProcessState.Success() {
			p.wantText(output, "interrupted")
			p.wantOutputs("out", old)
		}
	})
	attempt("a failed write", func(p project, args []string) {
		child := p.start("sh", append([]string{"-c", `ulimit -f 32 && exec "$@"`, "sh", binary}, args...)...)
		p.wantText(p.await(child, exitRefused), "cannot write", "unchanged")
		p.wantOutputs("out", old)
	})
	attempt("two runs at once", func(p project, args []string) {
		first, second := p.start(binary, args...), p.start(binary, args...)
		p.await(first, 0)
		p.await(second, 0)
		p.wantComputed("out", 0) // the later run found the earlier one's results
	})
}

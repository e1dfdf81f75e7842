//go:build slurm

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// TestSlurmWritesTheBytesOfALocalRun needs a running Slurm; .ci/slurm starts one.
func TestSlurmWritesTheBytesOfALocalRun(t *testing.T) {
	binary := buildMixfit(t)
	p := project{t, filepath.Join(t.TempDir(), `it's "100%j" $HOME`)}
	p.write("mixfit.toml", nightlyConfig+"[[stage]]\nname='p'\nkind='predict'\ndata='data'\nparameters='binaries'\n")
	for i := range 30 {
		p.measure(i, 2)
	}
	p.await(p.start(binary, "run", "mixfit.toml", "--out", "local"), 0)

	p.await(p.start(binary, "slurm", "mixfit.toml", "--out", "cluster", "--shards", "3", "--rounds", "2", "--sbatch=--time=5", "--submit", "--wait"), 0)
	p.wantOutputs("cluster", p.outputs("local"))
	p.wantComputed("cluster", 0)
	if logs, _ := filepath.Glob(p.path("cluster/slurm/shard-*.log")); len(logs) != 6 {
		t.Errorf("got the logs %v", logs)
	}

	// The printed script, when a shard never ran and the last job must make up for it.
	script := p.await(p.start(binary, "slurm", "mixfit.toml", "--out", "partial", "--shards", "3", "--wait"), 0)
	p.write("submit.sh", strings.Replace(script, "--array=1-3", "--array=1-2", 1))
	p.await(p.start("sh", "submit.sh"), 0)
	p.wantOutputs("partial", p.outputs("local"))
	if jobs := p.record("partial").Counts; jobs.Computed == 0 || jobs.Cached == 0 {
		t.Errorf("got %+v", jobs)
	}
}

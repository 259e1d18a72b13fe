// Package slurm submits a sharded command to Slurm as a job array with a dependent merge job.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/lazy"
)

// Submission describes the two jobs. Its paths are absolute.
type Submission struct {
	Name   string
	Shards int
	// Jobs is the number of cores for each job, or 0 to use what Slurm grants.
	Jobs int
	// Folder is where the commands run, and Logs where their messages go.
	Folder, Logs string
	// Shard and Merge are whole command lines. Each gets --jobs after
	// the program's name, and Shard also gets --shard.
	Shard, Merge []string
	// Options are the user's own for sbatch. [Submission.Check] them first.
	Options []Option
}

// JobIDs identifies the submitted jobs. Cluster is set if sbatch chose one, as under --clusters.
type JobIDs struct{ Array, Merge, Cluster string }

// Submit queues both jobs. What sbatch says beside the job's id goes to messages.
func (s Submission) Submit(ctx context.Context, messages io.Writer) (JobIDs, error) {
	sbatch, err := exec.LookPath("sbatch")
	if err != nil {
		return JobIDs{}, errors.New("--slurm needs Slurm's sbatch on the PATH; run it on the cluster's login node, or add --dry-run to see the script")
	}
	if err := os.MkdirAll(s.Logs, 0o777); err != nil {
		return JobIDs{}, fmt.Errorf("%w; choose another --state folder", err)
	}
	shards, err := submit(ctx, sbatch, s.arrayOptions(), s.arrayScript(), messages)
	if err != nil {
		return JobIDs{}, fmt.Errorf("the job array was not submitted: %w; check the --sbatch options, and that --slurm is below the cluster's MaxArraySize, by default 1001", err)
	}
	options := append([]string{afterAny + shards.id}, s.mergeOptions()...)
	if shards.cluster != "" {
		options = append(options, onCluster+shards.cluster)
	}
	merge, err := submit(ctx, sbatch, options, s.mergeScript(), messages)
	ids := JobIDs{shards.id, merge.id, shards.cluster}
	if err != nil {
		return ids, fmt.Errorf("job array %s is queued, but its merge job is not: %w; when the array has ended, run workbench merge yourself", ids.Array, err)
	}
	return ids, nil
}

type job struct{ id, cluster string }

// A site's own wrapper may print more lines, or answer as sbatch does without --parsable.
var jobLine = lazy.Regexp(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(.*))?$`)

func submit(ctx context.Context, sbatch string, options []string, script string, messages io.Writer) (job, error) {
	var reply bytes.Buffer
	cmd := exec.CommandContext(ctx, sbatch, options...)
	cmd.Stdin = strings.NewReader(script)
	cmd.Stdout = &reply
	cmd.Stderr = messages
	err := cmd.Run()
	line := jobLine().FindStringSubmatch(reply.String())
	switch {
	case line != nil:
		// With --wait, sbatch fails if the job does, but the job was submitted.
		return job{id: line[1], cluster: line[2]}, nil
	case ctx.Err() != nil:
		return job{}, ctx.Err()
	case err != nil:
		return job{}, fmt.Errorf("sbatch ended with %w", err)
	}
	return job{}, fmt.Errorf("sbatch answered %q, not a job id", reply.Bytes())
}

const (
	// The merge runs even after a shard fails, so that it can name that shard.
	afterAny = "--dependency=afterany:"
	// A job's id means something on its own cluster alone. This option comes last, to override the user's list.
	onCluster = "--clusters="
)

func (s Submission) arrayOptions() []string {
	defaults := append(s.commonOptions(s.Name, "shard-%a.out"), fmt.Sprintf("--array=1-%d", s.Shards))
	return s.withUserOptions(defaults, Option.forArray)
}

func (s Submission) mergeOptions() []string {
	return s.withUserOptions(s.commonOptions(s.Name+"-merge", "merge.out"), Option.forMerge)
}

func (s Submission) commonOptions(name, log string) []string {
	options := []string{"--parsable", "--job-name=" + name, "--requeue", "--open-mode=append", "--output=" + logPattern(s.Logs, log)}
	if s.Jobs > 0 {
		options = append(options, fmt.Sprintf("--cpus-per-task=%d", s.Jobs))
	}
	return options
}

func (s Submission) withUserOptions(defaults []string, applies func(Option) bool) []string {
	options := slices.Clone(defaults)
	for _, option := range s.Options {
		if applies(option) {
			options = append(options, string(option))
		}
	}
	return options
}

// logPattern keeps Slurm from expanding the folder's name. A backslash
// turns off all expansion, so there the shards share one log.
func logPattern(folder, file string) string {
	if strings.Contains(folder, `\`) {
		return strings.ReplaceAll(filepath.Join(folder, strings.ReplaceAll(file, "%a", "all")), `\`, `\\`)
	}
	return filepath.Join(strings.ReplaceAll(folder, "%", "%%"), file)
}

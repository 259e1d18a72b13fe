package slurm

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/lazy"
)

// Check refuses the user's options that clash with this submission's own. An --array may
// throttle the tasks, or leave out shards that have ended, but nothing else.
func (s Submission) Check(ended func(shard int) bool) error {
	for _, option := range s.Options {
		_, value := option.split()
		if option.is(cpusPerTask) && s.Jobs > 0 && value != strconv.Itoa(s.Jobs) {
			return fmt.Errorf("--sbatch=%s and --jobs both set the cores of a job; give one of them", option)
		}
		if !option.is(array) {
			continue
		}
		if err := s.checkArray(value, ended); err != nil {
			return fmt.Errorf("--sbatch=%s %w; leave it out, as --slurm %d sets --array=1-%[3]d", option, err, s.Shards)
		}
	}
	return nil
}

func (s Submission) checkArray(indexes string, ended func(shard int) bool) error {
	tasks, err := parseTasks(indexes, s.Shards)
	if err != nil {
		return err
	}
	for shard := 1; shard <= s.Shards; shard++ {
		if !tasks[shard] && !ended(shard) {
			return fmt.Errorf("would lose shard %d/%d, which has not run to its end", shard, s.Shards)
		}
	}
	return nil
}

var (
	throttle  = lazy.Regexp(`%\d+$`)
	taskRange = lazy.Regexp(`^(\d{1,9})(?:-(\d{1,9})(?::([1-9]\d{0,8}))?)?$`)
)

// parseTasks reads the indexes of --array, such as 1-64%8 or 3,17-21:2.
func parseTasks(indexes string, shards int) (map[int]bool, error) {
	tasks := map[int]bool{}
	for part := range strings.SplitSeq(throttle().ReplaceAllString(indexes, ""), ",") {
		numbers := taskRange().FindStringSubmatch(part)
		if numbers == nil {
			return nil, fmt.Errorf("has %q, which is no range of tasks", part)
		}
		first, _ := strconv.Atoi(numbers[1])
		last, _ := strconv.Atoi(cmp.Or(numbers[2], numbers[1]))
		step, _ := strconv.Atoi(cmp.Or(numbers[3], "1"))
		for task := first; task <= last; task += step {
			if task < 1 || task > shards {
				return nil, fmt.Errorf("has task %d, but the shards count from 1 to %d", task, shards)
			}
			tasks[task] = true
		}
	}
	return tasks, nil
}

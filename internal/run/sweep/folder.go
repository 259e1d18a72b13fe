package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/base/span"
)

const (
	// maxProblems bounds the lines of a report on a folder.
	maxProblems = 20
	// maxSpelledOut is the most shards that a line names one by one, rather than as ranges.
	maxSpelledOut = 8
)

// Folder is a state folder in which every shard is present once, intact and ended.
type Folder struct {
	ledger
	Search       Search
	Presentation []Flag
	// OnFailure, if set, is called when a task finds that the folder cannot be merged after all.
	OnFailure func()
	// Recomputed names the tasks that were run again, as the shards are of another build.
	Recomputed []string

	shards []*shardFile
}

// OpenFolder checks a state folder. Its error names every shard that stands in the way of a merge.
func OpenFolder(ctx context.Context, path string) (*Folder, error) {
	paths, err := shardPaths(path)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no shards, so all are missing; name the folder that was given to --state", path)
	}
	var files []*shardFile
	var faults []string
	unreadable := map[string]bool{}
	for _, path := range paths {
		file, err := indexShardFile(ctx, path)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			files = append(files, file)
			continue
		case errors.Is(err, errDamaged):
			err = fmt.Errorf("%w; delete it and run that shard again", err)
		}
		unreadable[displayName(path)] = true
		faults = append(faults, fmt.Sprintf("%s is %v", displayName(path), err))
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("cannot merge %s:%s", path, list(faults))
	}
	common := commonest(files)
	shards, misfits := arrange(files, common)
	faults = slices.Concat(findGaps(shards, unreadable), faults, misfits)
	if len(faults) > 0 {
		return nil, fmt.Errorf("cannot merge %s:%s", path, list(faults))
	}
	return &Folder{Search: common.Search, Presentation: shards[0].ending.Presentation, shards: shards}, nil
}

// commonest returns the header that most files agree with, so that the odd ones out are named.
func commonest(files []*shardFile) header {
	votes := map[string]int{}
	var best header
	most := 0
	for _, file := range files {
		key := fmt.Sprintf("%d %#v", file.Shard.Count, file.Search)
		votes[key]++
		if votes[key] > most {
			best, most = file.header, votes[key]
		}
	}
	return best
}

// arrange puts each file of the common search in its shard's place.
func arrange(files []*shardFile, common header) (shards []*shardFile, faults []string) {
	shards = make([]*shardFile, common.Shard.Count)
	slices.SortStableFunc(files, func(a, b *shardFile) int { return cmp.Compare(a.Shard.Index, b.Shard.Index) })
	for _, file := range files {
		name := displayName(file.path)
		if difference := file.difference(common); difference != "" {
			faults = append(faults, fmt.Sprintf("shard %v is mismatched in %s: %s; move it out of the folder", file.Shard, name, difference))
			continue
		}
		if first := shards[file.Shard.Index-1]; first != nil {
			faults = append(faults, fmt.Sprintf("shard %v is duplicated in %s and %s; keep only %s",
				file.Shard, displayName(first.path), name, file.Shard.fileName()))
			continue
		}
		if file.damage != nil {
			faults = append(faults, fmt.Sprintf("shard %v in %s is %v; run it again to repair it", file.Shard, name, file.damage))
		}
		shards[file.Shard.Index-1] = file
	}
	return shards, faults
}

func findGaps(shards []*shardFile, unreadable map[string]bool) (gaps []string) {
	var missing, unfinished []int
	for i, file := range shards {
		switch {
		case file == nil && !unreadable[Shard{i + 1, len(shards)}.fileName()]:
			missing = append(missing, i+1)
		case file != nil && file.ending == nil && file.damage == nil:
			unfinished = append(unfinished, i+1)
		}
	}
	if len(missing) > 0 {
		gaps = append(gaps, describeShards(missing, len(shards))+" missing; run the command with --shard for each")
	}
	if len(unfinished) > 0 {
		gaps = append(gaps, describeShards(unfinished, len(shards))+" unfinished; wait, or run each again to resume it")
	}
	return gaps
}

func describeShards(indexes []int, count int) string {
	if len(indexes) > maxSpelledOut {
		return fmt.Sprintf("shards %s of %d are", span.Format(indexes), count)
	}
	names := make([]string, len(indexes))
	for i, index := range indexes {
		names[i] = Shard{index, count}.String()
	}
	if len(names) == 1 {
		return "shard " + names[0] + " is"
	}
	return "shards " + strings.Join(names, ", ") + " are"
}

func list(problems []string) string {
	var out strings.Builder
	for _, problem := range problems[:min(len(problems), maxProblems)] {
		out.WriteString("\n  " + escape.Terminal(problem))
	}
	if len(problems) > maxProblems {
		fmt.Fprintf(&out, "\n  and %d more", len(problems)-maxProblems)
	}
	return out.String()
}

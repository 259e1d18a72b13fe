package slurm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/base/lazy"
)

// Script returns a POSIX shell script that does what Submit does.
func (s Submission) Script() string {
	shards, merge := s.arrayOptions(), s.mergeOptions()
	return preamble(slices.Concat(shards, merge, []string{s.Logs})) + fmt.Sprintf(`
submit_shards() {
  sbatch %s <<'END'
%sEND
}

submit_merge() {
  sbatch "%s$1" %s ${2:+"%s$2"} <<'END'
%sEND
}

mkdir -p %s
reply=$(submit_shards)
echo "$reply"
array=${reply%%%%;*}
cluster=${reply#"$array"}
submit_merge "$array" "${cluster#;}"
`, quote(shards...), s.arrayScript(), afterAny, quote(merge...), onCluster, s.mergeScript(), quote(s.Logs))
}

func (s Submission) arrayScript() string {
	return s.jobScript(s.Shard, fmt.Sprintf(` --shard="$SLURM_ARRAY_TASK_ID/%d"`, s.Shards))
}

func (s Submission) mergeScript() string { return s.jobScript(s.Merge, "") }

func (s Submission) jobScript(command []string, flags string) string {
	jobs := `"${SLURM_CPUS_ON_NODE:-1}"`
	if s.Jobs > 0 {
		jobs = fmt.Sprint(s.Jobs)
	}
	return preamble(append([]string{s.Folder}, command...)) +
		fmt.Sprintf("cd %s\nexec %s --jobs=%s%s %s\n", quote(s.Folder), quote(command[0]), jobs, flags, quote(command[1:]...))
}

// Control characters are written as variables. Users' text then never starts a line, where it could
// pass for an #SBATCH directive or end a here-document, and sbatch sees no DOS line break to refuse.
var control = lazy.Regexp(`[\x00-\x1f\x7f]`)

func quote(words ...string) string {
	return control().ReplaceAllStringFunc(escape.Shell(words...), func(c string) string {
		return fmt.Sprintf(`'"$char%03o"'`, c[0])
	})
}

// preamble starts a script, and defines the variables that quote uses for these words.
func preamble(words []string) string {
	used := control().FindAllString(strings.Join(words, ""), -1)
	slices.Sort(used)
	var out strings.Builder
	out.WriteString("#!/bin/sh\nset -e\n")
	for _, c := range slices.Compact(used) {
		// The dot keeps the shell from dropping a newline.
		fmt.Fprintf(&out, "char%03[1]o=$(printf '\\%03[1]o.'); char%03[1]o=${char%03[1]o%%.}\n", c[0])
	}
	return out.String()
}

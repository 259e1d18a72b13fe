package slurm

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

var awkward = []string{
	"", " ", "it's", `"quoted"`, "$(touch run)", "`touch run`", "; touch run", "a\nb\n\n", "\r\n", "\n#SBATCH --mail-user=x",
	"\nEND\ntouch run\n", "100%", "%a", `back\slash\n`, "*", "~", "a=b", "--", "-n", "\t\x1b[0m\x7f", "α ≤ β", "\xff", "$char012",
}

// recordingSbatch stands in for sbatch. It keeps each call's arguments and script in $CALLS/1 and $CALLS/2.
const recordingSbatch = `#!/bin/sh
call=1
[ ! -e "$CALLS/1" ] || call=2
printf '%s\0' "$@" >"$CALLS/$call"
cat >"$CALLS/$call.sh"
[ "$call" != "$REFUSE" ] || { echo 'sbatch: error: no such partition' >&2; exit 1; }
echo "a site's banner" >&2
echo "4$call${CLUSTER-;cluster}"
`

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func useRecordingSbatch(t *testing.T) (calls string) {
	t.Helper()
	enginetest.NeedProgram(t, "sh")
	calls = t.TempDir()
	check(t, os.WriteFile(filepath.Join(calls, "sbatch"), []byte(recordingSbatch), 0o755))
	t.Setenv("PATH", calls+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("CALLS", calls)
	return calls
}

func read(t *testing.T, folder, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(folder, name))
	check(t, err)
	return string(content)
}

func words(recorded string) []string {
	return strings.Split(strings.TrimSuffix(recorded, "\x00"), "\x00")
}

func awkwardSubmission(t *testing.T) Submission {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "it's 100%\n#SBATCH $x")
	check(t, os.Mkdir(folder, 0o777))
	program := filepath.Join(folder, "print arguments")
	check(t, os.WriteFile(program, []byte("#!/bin/sh\nprintf '%s\\0' \"$@\" >arguments\n"), 0o755))
	command := append([]string{program}, awkward...)
	return Submission{
		Name: "search", Shards: 8, Folder: folder, Logs: filepath.Join(folder, "logs"), Shard: command, Merge: command,
		Options: []Option{"--comment=it's\nEND", "--array=3,7", "--wait", "-dafterok:9", "--wait-all-nodes=1"},
	}
}

func TestArgumentsStayData(t *testing.T) {
	enginetest.NeedProgram(t, "sh")
	s := awkwardSubmission(t)
	for script, flags := range map[string][]string{s.arrayScript(): {"--jobs=4", "--shard=3/8"}, s.mergeScript(): {"--jobs=4"}} {
		if strings.Contains(script, "\n#") || strings.Contains(script, "\r") {
			t.Errorf("sbatch would misread\n%s", script)
		}
		job := exec.Command("sh", "-c", script)
		job.Dir, job.Env = t.TempDir(), append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=4")
		check(t, job.Run())
		if got := words(read(t, s.Folder, "arguments")); !slices.Equal(got, append(flags, awkward...)) {
			t.Errorf("the program got %q", got)
		}
	}
}

func TestSubmitChainsTheMergeToTheArray(t *testing.T) {
	calls, s := useRecordingSbatch(t), awkwardSubmission(t)
	s.Jobs = 2
	var messages bytes.Buffer
	ids, err := s.Submit(t.Context(), &messages)
	if err != nil || ids != (JobIDs{"41", "42", "cluster"}) || !strings.Contains(messages.String(), "banner") {
		t.Fatalf("%v, %v, %q", ids, err, &messages)
	}
	logs := "--output=" + strings.Replace(s.Logs, "100%", "100%%", 1)
	for call, want := range map[string][]string{
		"1": {
			"--parsable", "--job-name=search", "--requeue", "--open-mode=append", logs + "/shard-%a.out", "--cpus-per-task=2",
			"--array=1-8", "--comment=it's\nEND", "--array=3,7", "-dafterok:9", "--wait-all-nodes=1",
		},
		"2": {
			"--dependency=afterany:41", "--parsable", "--job-name=search-merge", "--requeue", "--open-mode=append", logs + "/merge.out",
			"--cpus-per-task=2", "--comment=it's\nEND", "--wait", "--wait-all-nodes=1", "--clusters=cluster",
		},
	} {
		if got := words(read(t, calls, call)); !slices.Equal(got, want) {
			t.Errorf("call %s had\n%q, want\n%q", call, got, want)
		}
	}
}

func TestScriptDoesWhatSubmitDoes(t *testing.T) {
	for _, cluster := range []string{"", ";west"} {
		t.Setenv("CLUSTER", cluster)
		compareScriptWithSubmit(t)
	}
}

func compareScriptWithSubmit(t *testing.T) {
	s := awkwardSubmission(t)
	byScript := useRecordingSbatch(t)
	check(t, exec.Command("sh", "-c", s.Script()).Run())
	check(t, os.Remove(s.Logs))
	bySubmit := useRecordingSbatch(t)
	_, err := s.Submit(t.Context(), io.Discard)
	check(t, err)
	for _, name := range []string{"1", "1.sh", "2", "2.sh"} {
		if got, want := read(t, byScript, name), read(t, bySubmit, name); got != want {
			t.Errorf("%s is\n%q, want\n%q", name, got, want)
		}
	}
}

func TestRefusedSubmissionSaysWhatIsQueued(t *testing.T) {
	for call, want := range map[string]string{"1": "the job array was not submitted", "2": "job array 41 is queued"} {
		useRecordingSbatch(t)
		t.Setenv("REFUSE", call)
		if _, err := awkwardSubmission(t).Submit(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestParseOption(t *testing.T) {
	for _, good := range []string{
		"--exclusive", "--time=1-00:00", "-pshort", "-W", "--comment=two words", "--qos=long", "--wait", "-vv", "--overcommit", "-O", "--no-requeue",
		"--parsable", "--requeue", "--open-mode=append",
	} {
		if _, err := ParseOption(good); err != nil {
			t.Error(err)
		}
	}
	for _, bad := range []string{
		"", "short", "--", "-p short", "--time 10", "--time=10 --mem=1G", "--wrap=true", "--wra=true", "--test-only", "-Q",
		"-Ha0-3", "-vQ", "--output=log", "--ou=log", "-olog", "--open-mode=truncate", "--job=x", "-Jx",
	} {
		if _, err := ParseOption(bad); err == nil {
			t.Errorf("accepted %q", bad)
		}
	}
}

func TestNoOptionLosesAShard(t *testing.T) {
	ended := func(shard int) bool { return shard == 2 }
	for option, refusal := range map[Option]string{
		"--array=1-4%2":     "",
		"--array=1,3-4":     "",
		"-a1-5:2":           "has task 5",
		"--array=0-3":       "has task 0",
		"--ar=0-3":          "has task 0",
		"-a0-3":             "has task 0",
		"--array=1-3":       "would lose shard 4/4",
		"--array=1-4:3":     "would lose shard 3/4",
		"--array":           "no range of tasks",
		"--array=1-4:0":     "no range of tasks",
		"--account=a":       "",
		"-c2":               "",
		"-c8":               "both set the cores",
		"--cpus-per-task=8": "both set the cores",
		"--cpus-per-gpu=8":  "",
	} {
		err := Submission{Shards: 4, Jobs: 2, Options: []Option{option}}.Check(ended)
		if (err == nil) != (refusal == "") || err != nil && !strings.Contains(err.Error(), refusal) {
			t.Errorf("%s: got %v, want %q", option, err, refusal)
		}
	}
}

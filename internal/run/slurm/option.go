package slurm

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/lazy"
)

// Option is one option of sbatch with its value, such as --time=2:00:00 or -pshort.
type Option string

// name is every spelling of an option: sbatch lets users cut the long one down to shortest.
type name struct{ long, shortest, short string }

var (
	array       = name{"--array", "--ar", "-a"}
	cpusPerTask = name{"--cpus-per-task", "--cpus-per-t", "-c"}
	dependency  = name{"--dependency", "--dep", "-d"}
	hold        = name{"--hold", "--ho", "-H"}
	openMode    = name{"--open-mode", "--op", ""}
	wait        = name{"--wait", "--wait", "-W"}
)

const ownOption = "would override the workbench's own, "

// refused lists the options that defeat a submission, and those that would change what it sets itself.
var refused = map[name]string{
	{"--wrap", "--wr", ""}:      "would replace the job's script; leave it out",
	{"--test-only", "--te", ""}: "submits no array for the merge to depend on; use --dry-run",
	{"--quiet", "--qu", "-Q"}:   "hides the job id that the merge depends on; leave it out",
	{"--output", "--ou", "-o"}:  ownOption + "which gives each job a log in the state folder; move them with --state",
	openMode:                    ownOption + "which keeps the log of a requeued job; leave it out",
	{"--job-name", "--j", "-J"}: ownOption + "which tells the array from its merge; label them with --sbatch=--comment=TEXT",
}

var (
	oneOption    = lazy.Regexp(`(?s)^(--[a-z][a-z-]*(=.*)?|-[A-Za-z](\S.*)?)$`)
	secondOption = lazy.Regexp(`\s--?[A-Za-z]`)
	// After a letter that takes no value, sbatch reads the next as another option, as in -Ha0-3.
	bundle = lazy.Regexp(`^-([HOQVWhs].|v+[^v])`)
)

// ParseOption refuses text that sbatch would misread, and options that no submission can take.
func ParseOption(text string) (Option, error) {
	if !oneOption().MatchString(text) || secondOption().MatchString(text) || bundle().MatchString(text) {
		return "", fmt.Errorf("%q is not one sbatch option; repeat the flag, as in --sbatch=--partition=short --sbatch=--time=2:00:00", text)
	}
	option := Option(text)
	if _, value := option.split(); option.is(openMode) && value == "append" {
		return option, nil
	}
	for name, reason := range refused {
		if option.is(name) {
			return "", fmt.Errorf("%s %s", text, reason)
		}
	}
	return option, nil
}

func (o Option) is(n name) bool {
	spelling, _ := o.split()
	return spelling == n.short || strings.HasPrefix(n.long, spelling) && strings.HasPrefix(spelling, n.shortest)
}

func (o Option) split() (spelling, value string) {
	text := string(o)
	if !strings.HasPrefix(text, "--") {
		return text[:2], text[2:]
	}
	spelling, value, _ = strings.Cut(text, "=")
	return spelling, value
}

func (o Option) forArray() bool { return !o.is(wait) }

func (o Option) forMerge() bool { return !o.is(array) && !o.is(dependency) && !o.is(hold) }

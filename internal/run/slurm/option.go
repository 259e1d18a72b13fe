package slurm

import (
	"fmt"
	"regexp"
	"strings"
)

// Option is one option of sbatch with its value, such as --time=2:00:00 or -pshort.
type Option string

var (
	oneOption    = regexp.MustCompile(`(?s)^(--[a-z][a-z-]*(=.*)?|-[A-Za-z](\S.*)?)$`)
	secondOption = regexp.MustCompile(`\s--?[A-Za-z]`)
)

// ParseOption refuses text that sbatch would misread, and options that defeat the submission.
func ParseOption(text string) (Option, error) {
	option := Option(text)
	switch {
	case !oneOption.MatchString(text) || secondOption.MatchString(text):
		return "", fmt.Errorf("%q is not one sbatch option; repeat the flag, as in --sbatch=--partition=short --sbatch=--time=2:00:00", text)
	case option.is("--wrap", "--wr", ""):
		return "", fmt.Errorf("%s would replace the job's script; leave it out", text)
	case option.is("--test-only", "--te", ""):
		return "", fmt.Errorf("%s submits no array for the merge to depend on; use --dry-run", text)
	case option.is("--quiet", "--qu", "-Q"):
		return "", fmt.Errorf("%s hides the job id that the merge depends on; leave it out", text)
	}
	return option, nil
}

// is reports whether o is the long option, which sbatch lets users cut down to shortest, or the short one.
func (o Option) is(long, shortest, short string) bool {
	name, _, _ := strings.Cut(string(o), "=")
	return strings.HasPrefix(long, name) && strings.HasPrefix(name, shortest) ||
		short != "" && strings.HasPrefix(name, short)
}

func (o Option) forArray() bool { return !o.is("--wait", "--wait", "-W") }

func (o Option) forMerge() bool {
	return !o.is("--array", "--ar", "-a") && !o.is("--dependency", "--dep", "-d") && !o.is("--hold", "--ho", "-H")
}

package sweep

import (
	"fmt"
	"math"
	"sync"
)

// ledger tracks one command's use of stored results.
type ledger struct {
	guard   sync.Mutex
	started map[string]bool
	failure error
}

// Err returns the first failure to store or read results. It outlasts the task that met it,
// because a command may go on after a task's error.
func (l *ledger) Err() error {
	l.guard.Lock()
	defer l.guard.Unlock()
	return l.failure
}

func (l *ledger) fail(err error) error {
	l.guard.Lock()
	defer l.guard.Unlock()
	if l.failure == nil {
		l.failure = err
	}
	return l.failure
}

func (l *ledger) start(task string) error {
	l.guard.Lock()
	defer l.guard.Unlock()
	if l.started[task] && l.failure == nil {
		l.failure = fmt.Errorf("the command runs %q twice, so its results cannot be stored; ask for it once", task)
	}
	if l.started == nil {
		l.started = map[string]bool{}
	}
	l.started[task] = true
	return l.failure
}

// Rehearsal counts a command's work without doing it, which finds bad input before a job is queued.
type Rehearsal struct {
	ledger
	// Chunks is the number of units of work, at most math.MaxInt64.
	Chunks int64
}

func (r *Rehearsal) count(task string, chunks int64) error {
	r.guard.Lock()
	r.Chunks += min(chunks, math.MaxInt64-r.Chunks)
	r.guard.Unlock()
	return r.start(task)
}

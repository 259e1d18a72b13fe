// Package highs binds the HiGHS solver, which it loads with dlopen at run time.
//
// HiGHS computes in floating point, so its answers are proposals and never Certified.
// Pass a Library to exact.Finish for exact ones, or let solver.Open do both.
package highs

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/dss-workbench/workbench/model"
)

// Library is a loaded HiGHS. It is a model.Solver whose linear solutions carry a Basis and rounded
// Values, and whose integer solutions carry Values with the integer variables rounded to integers.
type Library struct {
	api           api
	path, version string
	// passedOver is the error of a damaged library that Load found before this one.
	passedOver atomic.Pointer[error]

	general, relaxing pool // the second holds instances tuned for tryRelaxation
	branching         pool
}

// Name returns "highs" and the version.
func (l *Library) Name() string { return "highs " + l.version }

// Version returns the version of HiGHS, such as "1.15.1".
func (l *Library) Version() string { return l.version }

// Path returns the file that was loaded.
func (l *Library) Path() string { return l.path }

// Warning is empty unless this version of HiGHS is known to give wrong answers,
// or Load had to pass over a damaged library.
func (l *Library) Warning() string {
	if l.version == "1.14.0" {
		return "HiGHS 1.14.0 is known to solve some integer programs wrongly; rely on certified results only, or run 'workbench setup'"
	}
	damage := l.passedOver.Load()
	if damage != nil && *damage != nil {
		return fmt.Sprintf("using %s, because %v; run 'workbench setup' for a working copy", l.path, *damage)
	}
	return ""
}

// Solve proposes an answer to p.
func (l *Library) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	s := session{library: l}
	defer s.release()
	return s.Solve(ctx, p)
}

// Session lets model.Session keep one program loaded, so that added rows start warm.
func (l *Library) Session() (model.Solver, func()) {
	s := &session{library: l}
	return s, s.release
}

// Close frees the instances kept for reuse. The Library stays usable.
func (l *Library) Close() {
	l.general.close()
	l.relaxing.close()
	l.branching.close()
}

func (l *Library) newInstance() (*instance, error) {
	h, err := l.api.newInstance()
	if err != nil {
		return nil, err
	}
	err = errors.Join(
		// HiGHS's scheduler belongs to a thread and goroutines change threads; only 1 is safe.
		h.setInt("threads", 1),
		// The default gaps let a suboptimal point pass as optimal.
		h.setDouble("mip_rel_gap", 0),
		h.setDouble("mip_abs_gap", 0),
	)
	if err != nil {
		h.close()
		return nil, err
	}
	// This heuristic costs a tiny program 20 times its solve. Versions before 1.11 lack it and refuse.
	_ = h.setBool("mip_heuristic_run_feasibility_jump", false)
	return h, nil
}

package protection

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// BandwidthProgram writes out the program of the first objective, with the cuts that the method
// lists. Its optimum is in the unit of the file's size.
func (r Request) BandwidthProgram(ctx context.Context, cuts lp.Method) (*model.Program, error) {
	p, err := r.Problem.Program(ctx, cuts)
	if err != nil {
		return nil, err
	}
	return r.inUnits(p.Program, 1), nil
}

// StorageProgram is BandwidthProgram for the second objective. It solves the first, and keeps only its optima.
func (r Request) StorageProgram(ctx context.Context, cuts lp.Method, engine model.Solver) (*model.Program, error) {
	p, err := r.Problem.Program(ctx, cuts)
	if err != nil {
		return nil, err
	}
	first, err := r.Problem.Solve(ctx, engine, lp.Options{})
	if err != nil {
		return nil, err
	}
	if first.Status != model.Optimal {
		return nil, errors.New("no plan meets the budgets, so there is no least bandwidth to hold; leave out --objective storage, or raise the budgets")
	}
	program, optimum := p.Program, &model.Solution{Objective: first.Objective.Mul(rat.Int(r.Problem.Packets))}
	if r.Problem.Packets == 0 {
		first.Method = cuts // its proof needs only the essential cuts, which either listing has
		program, optimum, err = r.Problem.Certificate(ctx, first)
		if err != nil {
			return nil, err
		}
		program.Remarks = append(program.Remarks, "Only the plans of least bandwidth are feasible: each row in the proof of that bandwidth is an equation, and each variable that it prices is fixed.")
	}
	optimize.KeepOptimal(program, "least_bandwidth", optimize.Least(p.Bandwidth()), optimum)
	program.SetObjective(model.Minimize, p.Storage())
	// The optimal face leaves no slack, so its amounts, of about 1/n³ files, must stand clear of a solver's tolerances.
	const mostPlainNodes = 10
	parts := 1
	for n := r.Problem.System.N(); n > mostPlainNodes && parts < min(n*n, mostParts); {
		parts *= 10
	}
	return r.inUnits(program, parts), nil
}

// mostParts is the largest that the file may be in an exported row.
const mostParts = 1_000_000

// inUnits gives the objective the unit of the file's size. So it does the variables, if they do not count packets
// and the size is from parts to mostParts. Otherwise they count that many parts of a file, as solvers' tolerances are absolute.
func (r Request) inUnits(p *model.Program, parts int) *model.Program {
	size := r.Scaled(rat.Int(1))
	file := size
	switch {
	case r.Problem.Packets > 0:
		file = rat.Int(r.Problem.Packets)
	case size.Cmp(rat.Int(parts)) < 0 || size.Cmp(rat.Int(mostParts)) > 0:
		for parts > 1 && size.Mul(rat.Int(mostParts)).Cmp(rat.Int(parts)) < 0 {
			parts /= 10 // or the costs would vanish instead
		}
		file = rat.Int(parts)
		p.Remarks = append(p.Remarks, fmt.Sprintf("In the rows the file is %d, which keeps them well scaled. Multiply a variable by %v for a file of size %v, as the objective does.",
			parts, size.Quo(file), size))
	}
	sense, objective := p.Objective()
	p.SetObjective(sense, objective.Times(size.Quo(file)))
	if r.Problem.Packets == 0 {
		scaleAmounts(p, file)
	}
	return p
}

func scaleAmounts(p *model.Program, factor rat.Rat) {
	for row := range model.Row(p.NumRows()) {
		relation, rhs := p.RHS(row)
		p.SetRHS(row, relation, rhs.Mul(factor))
	}
	for v, variable := range p.Variables() {
		lower, upper := variable.Lower, variable.Upper
		if !lower.Finite { // a running sum is never negative, and CBC crashes on a tall program with free columns
			lower = model.At(rat.Int(-1))
		}
		lower.Value = lower.Value.Mul(factor)
		upper.Value = upper.Value.Mul(factor)
		p.SetBounds(model.Var(v), lower, upper)
	}
}

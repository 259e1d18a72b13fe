package survey

import (
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

type definition = audit.Definition[*Case]

// definitions lists the names that an expression may use. Of two with one name, the first counts.
func (s *Scope) definitions(grid Grid) []definition {
	var all []definition
	taken := map[string]bool{}
	add := func(d definition) {
		if !taken[d.Name.Name] {
			all = append(all, d)
		}
		taken[d.Name.Name] = true
	}
	for _, r := range grid {
		add(parameter(r.Values[0].Parameter()))
	}
	for _, p := range s.first.Parameters {
		add(parameter(p))
	}
	for _, name := range s.first.Names() {
		add(solved(modelfile.Family{Name: name}))
	}
	for _, family := range s.Families() {
		add(solved(family))
	}
	if s.first.Storage != nil {
		add(audit.Solved("capacity", "the least cut over all histories", capacityOf))
	}
	add(audit.Solved("feasible", "true if some point meets every constraint", isFeasible).AsCondition())
	return all
}

func parameter(first solving.Parameter) definition {
	d := audit.Given(first.Name, "a parameter", func(c *Case, _ []int) (rat.Rat, error) {
		p, found := c.parameter(first.Name)
		switch {
		case !found:
			return rat.Rat{}, fmt.Errorf("here the model has no parameter %s", first.Name)
		case p.Number != nil:
			return *p.Number, nil
		case p.Truth != nil:
			return audit.Indicator(*p.Truth), nil
		}
		return rat.Rat{}, fmt.Errorf("%s is %.40s, and an expression takes only numbers, True and False", p.Name, p.Text)
	})
	d.Parameter = first.Number != nil
	d.Name.Truth = first.Truth != nil
	return d
}

// solved defines a quantity or a variable. With indices, beta(7) is the variable beta_7.
func solved(family modelfile.Family) definition {
	d := audit.Solved(family.Name, "its value at the optimum", func(c *Case, indices []int) (rat.Rat, error) {
		name := family.Name
		for _, index := range indices {
			name += fmt.Sprint("_", index)
		}
		in, err := c.instance()
		if err != nil {
			return rat.Rat{}, err
		}
		quantity, found := in.Find(name)
		if !found {
			return rat.Rat{}, fmt.Errorf("here the model has no %s", name)
		}
		return c.valueOf(in, quantity.Form)
	})
	for i := range family.Indices {
		d.Name.Arguments = append(d.Name.Arguments, string(rune('i'+i%4)))
	}
	return d
}

var errUnlimited = errors.New("the capacity is unlimited, as no cut is finite")

func capacityOf(c *Case, _ []int) (rat.Rat, error) {
	capacity, err := c.cut()
	if err == nil && !capacity.Finite {
		err = errUnlimited
	}
	return capacity.Value, err
}

func isFeasible(c *Case, _ []int) (rat.Rat, error) {
	solution, err := c.solve()
	if err != nil {
		return rat.Rat{}, err
	}
	return audit.Indicator(solution.Status != model.Infeasible), nil
}

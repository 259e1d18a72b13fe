package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// maxColumns is the most that the user may ask for.
const maxColumns = 100

// Table is the values of some columns on every instance of a comparison.
type Table struct {
	*Comparison
	Columns []string
	// HasDefaults says that the user chose no columns.
	HasDefaults bool
	// Lines has an entry for each point, with a row for each model that takes it.
	Lines  [][]Row
	Engine string
	// Complete is false after a stop or an error.
	Complete bool
}

// Row is one instance.
type Row struct {
	Head
	// Status is empty if no column needed the optimum.
	Status    model.Status `json:"status,omitempty"`
	Certified bool         `json:"certified"`
	// Quantities lacks the columns that have no value here.
	Quantities ordered.Object[rat.Rat] `json:"quantities"`
}

// Tabulate computes columns, which are expressions in the language of check. Without any they
// are the models' quantities and objectives, and the capacity if the ranges settle it.
func (c *Comparison) Tabulate(ctx context.Context, columns []string, options solving.Options) (*Table, error) {
	if len(columns) > maxColumns {
		return nil, fmt.Errorf("there are %d columns, and the limit is %d; ask for fewer", len(columns), maxColumns)
	}
	parsed := make([][]*expr.Number, len(c.sides))
	for i, s := range c.sides {
		for _, text := range columns {
			number, err := expr.ParseNumber(text, audit.NamesOf(s.definitions))
			if err != nil {
				return nil, fmt.Errorf("for %s: %w", s.Name, err)
			}
			parsed[i] = append(parsed[i], number)
		}
	}
	lines, err := each(ctx, c, options, func(ctx context.Context, side int, head Head, instance *Case) (Row, error) {
		row := Row{Head: head}
		var err error
		if len(columns) == 0 {
			err = row.addDefaults(instance)
		}
		for i := 0; i < len(columns) && err == nil; i++ {
			value, failure := parsed[side][i].Value(ctx, c.sides[side].lookup(instance))
			err = row.add(instance, columns[i], value, failure)
		}
		row.Certified = instance.certified() == nil
		if instance.solution != nil {
			row.Status = instance.solution.Status
		}
		return row, err
	})
	if len(lines) == 0 {
		return nil, err
	}
	table := &Table{Comparison: c, Columns: columns, Lines: lines, Engine: options.Solver.Name(), Complete: err == nil}
	if len(columns) == 0 {
		table.Columns, table.HasDefaults = columnsOf(lines), true
	}
	return table, err
}

// add leaves a column out where its value does not exist.
func (r *Row) add(c *Case, column string, value rat.Rat, err error) error {
	unbounded := c.solution != nil && c.solution.Unbounded != nil && errors.Is(err, c.solution.Unbounded)
	if unbounded || errors.Is(err, audit.ErrInfeasible) || errors.Is(err, errUnlimited) {
		return nil
	}
	if _, listed := r.Quantities.Get(column); !listed && err == nil {
		r.Quantities.Add(column, value)
	}
	return err
}

func (r *Row) addDefaults(c *Case) error {
	solution, err := c.solve()
	if err != nil {
		return err
	}
	quantities := slices.Clone(solution.Quantities)
	for _, objective := range solution.Objectives {
		quantities = append(quantities, objective.Quantity)
	}
	for i := 0; i < len(quantities) && solution.Status == model.Optimal && err == nil; i++ {
		err = r.add(c, quantities[i].Name, quantities[i].Form.At(solution.Values), nil)
	}
	if err != nil || solution.Storage == nil || len(solution.OpenVariables()) > 0 {
		return err
	}
	capacity, err := capacityOf(c, nil)
	return r.add(c, "capacity", capacity, err)
}

func columnsOf(lines [][]Row) []string {
	var columns []string
	seen := map[string]bool{}
	for _, row := range slices.Concat(lines...) {
		for _, quantity := range row.Quantities {
			if !seen[quantity.Key] {
				columns = append(columns, quantity.Key)
			}
			seen[quantity.Key] = true
		}
	}
	if i := slices.Index(columns, "capacity"); i >= 0 { // an infeasible first row has no other
		columns = append(slices.Delete(columns, i, i+1), "capacity")
	}
	return columns
}

// SplitColumns parts lists of expressions at the commas outside brackets, and drops repeats.
func SplitColumns(lists ...string) []string {
	var columns []string
	for _, list := range lists {
		for _, column := range modelfile.SplitList(list) {
			if column = strings.TrimSpace(column); !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

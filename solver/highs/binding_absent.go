//go:build !cgo || !unix

package highs

import "errors"

var errNoBinding = errors.New("this build cannot load HiGHS; to use it, build on Linux or macOS with a C compiler and CGO_ENABLED=1, then run 'workbench setup'")

// Without cgo no api is ever opened, so these only let the rest of the package compile.
type (
	api      struct{}
	instance struct{}
)

func openAPI(string) (api, string, error)               { return api{}, "", errNoBinding }
func (api) newInstance() (*instance, error)             { return nil, errNoBinding }
func (*instance) close()                                {}
func (*instance) setBool(string, bool) error            { return errNoBinding }
func (*instance) setInt(string, int) error              { return errNoBinding }
func (*instance) setDouble(string, float64) error       { return errNoBinding }
func (*instance) setString(string, string) error        { return errNoBinding }
func (*instance) setStop(bool)                          {}
func (*instance) pass(columns, rows) error              { return errNoBinding }
func (*instance) addRows(rows) error                    { return errNoBinding }
func (*instance) changeColumns(columns) error           { return errNoBinding }
func (*instance) changeRow(int, float64, float64) error { return errNoBinding }
func (*instance) run() (modelStatus, error)             { return 0, errNoBinding }
func (*instance) point([]float64) bool                  { return false }
func (*instance) basis([]int32, []int32) bool           { return false }
func (*instance) primalRay([]float64) bool              { return false }
func (*instance) dualRay([]float64) bool                { return false }
func (*instance) changeBounds(_, _ []float64) error     { return errNoBinding }
func (*instance) vertex(_, _ []float64) bool            { return false }
func (*instance) pivots() int                           { return 0 }
func (*instance) inverseRow(int32, []float64) bool      { return false }

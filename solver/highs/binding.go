//go:build cgo && unix

package highs

/*
#cgo linux LDFLAGS: -ldl
#include <stdlib.h>
#include "shim.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

// errNoBinding is nil in builds that can load HiGHS.
var errNoBinding error

const (
	callFailed    = -1 // 0 is success and 1 a warning
	columnWise    = 1
	rowWise       = 2
	minimise      = 1
	pointFeasible = 2
	basisValid    = 1
)

// interruptCallbacks are the types polled by the simplex, interior-point and MIP solvers.
var interruptCallbacks = [...]C.hint{1, 2, 6}

// api is a loaded library. It is never unloaded.
type api struct{ functions *C.wb_api }

func openAPI(path string) (api, string, error) {
	cPath := C.CString(path)
	defer C.free(unsafe.Pointer(cPath))
	var message [1024]C.char
	functions := new(C.wb_api)
	if C.wb_open(functions, cPath, &message[0], C.int(len(message))) == 0 {
		return api{}, "", errors.New(C.GoString(&message[0]))
	}
	if width := C.wb_getSizeofHighsInt(functions, nil); width != C.sizeof_hint {
		return api{}, "", fmt.Errorf("%s has %d-byte integers, and only %d-byte ones are supported", path, width, C.sizeof_hint)
	}
	return api{functions}, C.GoString(C.wb_version(functions)), nil
}

// instance is one HiGHS object, for one goroutine at a time. It must be closed.
type instance struct {
	functions *C.wb_api
	handle    unsafe.Pointer
	stop      *C.int
}

func (a api) newInstance() (*instance, error) {
	h := &instance{a.functions, C.wb_create(a.functions), (*C.int)(C.calloc(1, C.sizeof_int))}
	if h.handle == nil {
		return nil, errors.New("HiGHS could not create an instance")
	}
	err := errors.Join(h.setBool("output_flag", false),
		check("setCallback", C.wb_setCallback(h.functions, h.handle, C.wb_callback(C.wb_poll), unsafe.Pointer(h.stop))))
	for _, callback := range interruptCallbacks {
		err = errors.Join(err, check("startCallback", C.wb_startCallback(h.functions, h.handle, callback)))
	}
	if err != nil {
		h.close()
		return nil, err
	}
	return h, nil
}

func (h *instance) close() {
	C.wb_destroy(h.functions, h.handle)
	C.free(unsafe.Pointer(h.stop))
}

func check(call string, status C.hint) error {
	if status == callFailed {
		return fmt.Errorf("HiGHS reports an error in %s", call)
	}
	return nil
}

// text passes a Go string for the length of one call; HiGHS copies what it keeps.
func text(s string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(s + "\x00"))) }

func doubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }

func ints(s []int32) *C.hint { return (*C.hint)(unsafe.SliceData(s)) }

func truth(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

func (h *instance) setBool(name string, value bool) error {
	return check(name, C.wb_setBoolOptionValue(h.functions, h.handle, text(name), truth(value)))
}

func (h *instance) setInt(name string, value int) error {
	return check(name, C.wb_setIntOptionValue(h.functions, h.handle, text(name), C.hint(value)))
}

func (h *instance) setDouble(name string, value float64) error {
	return check(name, C.wb_setDoubleOptionValue(h.functions, h.handle, text(name), C.double(value)))
}

func (h *instance) setString(name, value string) error {
	return check(name, C.wb_setStringOptionValue(h.functions, h.handle, text(name), text(value)))
}

// setStop may be called from any goroutine while the instance is open.
func (h *instance) setStop(stop bool) { C.wb_set_stop(h.stop, truth(stop)) }

func (h *instance) pass(c columns, r rows) error {
	format := C.hint(rowWise)
	if r.byColumn {
		format = columnWise
	}
	return check("passMip", C.wb_passMip(h.functions, h.handle,
		C.hint(len(c.cost)), C.hint(len(r.lower)), C.hint(len(r.value)), format, minimise, 0,
		doubles(c.cost), doubles(c.lower), doubles(c.upper), doubles(r.lower), doubles(r.upper),
		ints(r.start), ints(r.index), doubles(r.value), ints(c.integrality)))
}

func (h *instance) addRows(r rows) error {
	return check("addRows", C.wb_addRows(h.functions, h.handle, C.hint(len(r.lower)), doubles(r.lower), doubles(r.upper),
		C.hint(len(r.value)), ints(r.start), ints(r.index), doubles(r.value)))
}

func (h *instance) changeColumns(c columns) error {
	last := C.hint(len(c.cost) - 1)
	return errors.Join(
		check("changeColsCostByRange", C.wb_changeColsCostByRange(h.functions, h.handle, 0, last, doubles(c.cost))),
		check("changeColsBoundsByRange", C.wb_changeColsBoundsByRange(h.functions, h.handle, 0, last, doubles(c.lower), doubles(c.upper))))
}

func (h *instance) changeBounds(lower, upper []float64) error {
	return check("changeColsBoundsByRange", C.wb_changeColsBoundsByRange(h.functions, h.handle, 0, C.hint(len(lower)-1), doubles(lower), doubles(upper)))
}

func (h *instance) changeRow(row int, lower, upper float64) error {
	return check("changeRowBounds", C.wb_changeRowBounds(h.functions, h.handle, C.hint(row), C.double(lower), C.double(upper)))
}

func (h *instance) run() (modelStatus, error) {
	// The time limit counts from the clocks, which otherwise add up over runs.
	if err := check("zeroAllClocks", C.wb_zeroAllClocks(h.functions, h.handle)); err != nil {
		return 0, err
	}
	err := check("run", C.wb_run(h.functions, h.handle))
	return modelStatus(C.wb_getModelStatus(h.functions, h.handle)), err
}

func (h *instance) infoIs(name string, want C.hint) bool {
	var value C.hint
	return C.wb_getIntInfoValue(h.functions, h.handle, text(name), &value) == 0 && value == want
}

// getSolution and getBasis succeed with meaningless data when there is none, so ask first.

func (h *instance) point(values []float64) bool {
	return h.infoIs("primal_solution_status", pointFeasible) &&
		C.wb_getSolution(h.functions, h.handle, doubles(values), nil, nil, nil) != callFailed
}

func (h *instance) basis(columnPlaces, rowPlaces []int32) bool {
	return h.infoIs("basis_validity", basisValid) &&
		C.wb_getBasis(h.functions, h.handle, ints(columnPlaces), ints(rowPlaces)) != callFailed
}

// vertex reads the point and the row prices after a solve that ended at an optimum.
func (h *instance) vertex(values, prices []float64) bool {
	return C.wb_getSolution(h.functions, h.handle, doubles(values), nil, nil, doubles(prices)) != callFailed
}

func (h *instance) pivots() int {
	var count C.hint
	C.wb_getIntInfoValue(h.functions, h.handle, text("simplex_iteration_count"), &count)
	return max(int(count), 0)
}

// inverseRow reads the row of the basis's inverse that belongs to a basic column.
func (h *instance) inverseRow(column int32, row []float64) bool {
	basic := make([]int32, len(row))
	if len(row) == 0 || C.wb_getBasicVariables(h.functions, h.handle, ints(basic)) == callFailed {
		return false
	}
	at := slices.Index(basic, column)
	return at >= 0 && C.wb_getBasisInverseRow(h.functions, h.handle, C.hint(at), doubles(row), nil, nil) != callFailed
}

func (h *instance) primalRay(ray []float64) bool {
	var found C.hint
	return C.wb_getPrimalRay(h.functions, h.handle, &found, doubles(ray)) != callFailed && found != 0
}

func (h *instance) dualRay(ray []float64) bool {
	var found C.hint
	return len(ray) > 0 && C.wb_getDualRay(h.functions, h.handle, &found, doubles(ray)) != callFailed && found != 0
}

package highs

import (
	"errors"
	"fmt"

	"github.com/ebitengine/purego"
)

// Constants of highs_c_api.h.
const (
	statusOK    = 0
	statusError = -1

	formatRowwise = 2
	senseMaximize = -1

	solutionFeasible = 2

	modelOptimal       = 7
	modelInfeasible    = 8
	modelTimeLimit     = 13
	modelSolutionLimit = 16
	modelInterrupt     = 17

	callbackSimplexInterrupt = 1
	callbackIPMInterrupt     = 2
	callbackMIPInterrupt     = 6
)

// api holds the C functions, for a build in which HighsInt has 32 bits.
type api struct {
	create  func() uintptr
	destroy func(h uintptr)
	run     func(h uintptr) int32
	passMIP func(h uintptr, columns, rows, entries, format, sense int32, offset float64,
		cost, lower, upper, rowLower, rowUpper []float64,
		start, index []int32, value []float64, integrality []int32) int32
	setSolution    func(h uintptr, columnValue, rowValue, columnDual, rowDual []float64) int32
	getSolution    func(h uintptr, columnValue, columnDual, rowValue, rowDual []float64) int32
	getModelStatus func(h uintptr) int32
	setOption      func(h uintptr, name, value string) int32
	getOptionType  func(h uintptr, name string, kind *int32) int32
	getIntInfo     func(h uintptr, name string, value *int32) int32
	getDoubleInfo  func(h uintptr, name string, value *float64) int32
	setCallback    func(h, callback, data uintptr) int32
	startCallback  func(h uintptr, kind int32) int32
}

type symbol struct {
	name     string
	function any
}

func register(handle uintptr, symbols ...symbol) error {
	for _, s := range symbols {
		address, err := findSymbol(handle, s.name)
		if err != nil {
			return fmt.Errorf("it has no function %s, so it is not HiGHS %s or later", s.name, oldestVersion)
		}
		purego.RegisterFunc(s.function, address)
	}
	return nil
}

func (l *Library) bind(handle uintptr) error {
	var major, minor, patch func() int32
	err := register(handle,
		symbol{"Highs_versionMajor", &major}, symbol{"Highs_versionMinor", &minor}, symbol{"Highs_versionPatch", &patch})
	if err != nil {
		return err
	}
	if l.version = (version{major(), minor(), patch()}); l.version.before(oldestVersion) {
		return fmt.Errorf("its version %s is too old: %s or later is needed", l.version, oldestVersion)
	}
	var integerSize func(h uintptr) int32
	err = register(handle,
		symbol{"Highs_getSizeofHighsInt", &integerSize},
		symbol{"Highs_create", &l.create},
		symbol{"Highs_destroy", &l.destroy},
		symbol{"Highs_run", &l.run},
		symbol{"Highs_passMip", &l.passMIP},
		symbol{"Highs_setSolution", &l.setSolution},
		symbol{"Highs_getSolution", &l.getSolution},
		symbol{"Highs_getModelStatus", &l.getModelStatus},
		symbol{"Highs_setStringOptionValue", &l.setOption},
		symbol{"Highs_getOptionType", &l.getOptionType},
		symbol{"Highs_getIntInfoValue", &l.getIntInfo},
		symbol{"Highs_getDoubleInfoValue", &l.getDoubleInfo},
		symbol{"Highs_setCallback", &l.setCallback},
		symbol{"Highs_startCallback", &l.startCallback})
	if err != nil {
		return err
	}
	h := l.create()
	if h == 0 {
		return errors.New("it cannot create a solver")
	}
	defer l.destroy(h)
	if size := integerSize(h); size != 4 {
		return fmt.Errorf("it was built with integers of %d bytes, not 4", size)
	}
	return nil
}

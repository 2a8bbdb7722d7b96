package highs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strconv"
	"time"
)

// grace is how long an interrupted solve may take to hand over what it has.
const grace = 100 * time.Millisecond

// Status says how a solve ended.
type Status int

// The outcomes of a solve. Anything else that HiGHS reports is an error.
const (
	// Stopped means that a limit or the context ended the solve.
	Stopped Status = iota
	// Optimal means that the gap is within the option mip_abs_gap.
	Optimal
	// Infeasible means that the model has no solution.
	Infeasible
)

// Options tunes a solve. The zero value solves to optimality.
type Options struct {
	// Start is a feasible value for every column, or nil.
	Start []float64
	// CheckLimit stops a MIP once it has checked for an interrupt that many
	// times, a measure of work that does not depend on timing. 0 is no limit.
	CheckLimit int64
	// Settings are options of HiGHS by name. Names that the loaded version does
	// not know are skipped; a value that it rejects is an error.
	Settings map[string]string
}

// Solution is the outcome of a solve.
type Solution struct {
	Status Status
	// Values is the best solution found, or nil.
	Values []float64
	// Bound is an upper bound on the objective, within the tolerances of
	// HiGHS. It is +Inf if none is known.
	Bound float64
}

func unsolved() Solution { return Solution{Bound: math.Inf(1)} }

// Solve maximises the model on one thread, with no relative gap. The deadline
// of ctx is the time limit.
//
// Solve returns soon after ctx ends. HiGHS can ignore an interrupt for many
// seconds in the root of a MIP; such a solve is left to end in the background,
// and the result is Stopped with neither values nor a bound.
func (l *Library) Solve(ctx context.Context, model *Model, options Options) (Solution, error) {
	if options.Start != nil && len(options.Start) != len(model.cost) {
		return unsolved(), fmt.Errorf("the start has %d values for %d columns", len(options.Start), len(model.cost))
	}
	if ctx.Err() != nil {
		return unsolved(), nil
	}
	type outcome struct {
		solution Solution
		err      error
	}
	done := make(chan outcome, 1)
	// An abandoned solve must not see the caller's later changes. A model only grows.
	frozen := *model
	options.Start, options.Settings = slices.Clone(options.Start), maps.Clone(options.Settings)
	go func() {
		// The scheduler of HiGHS is local to a thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		solution, err := l.solveHere(ctx, &frozen, options)
		done <- outcome{solution, err}
	}()
	select {
	case o := <-done:
		return o.solution, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.solution, o.err
	case <-time.After(grace):
		return unsolved(), nil
	}
}

// session is one instance of HiGHS. It keeps the first failure.
type session struct {
	*Library
	h   uintptr
	err error
}

func (s *session) check(status int32, action string) {
	if status == statusError && s.err == nil {
		s.err = fmt.Errorf("HiGHS failed to %s", action)
	}
}

func (l *Library) solveHere(ctx context.Context, model *Model, options Options) (Solution, error) {
	s := &session{Library: l, h: l.create()}
	if s.h == 0 {
		return unsolved(), errors.New("HiGHS failed to create a solver")
	}
	defer l.destroy(s.h)
	id, release := (&watch{ctx: ctx, limit: options.CheckLimit}).register()
	defer release()

	s.configure(ctx, options.Settings)
	s.load(model, options.Start)
	s.check(l.setCallback(s.h, interruptCallback(), id), "set the callback")
	for _, kind := range []int32{callbackSimplexInterrupt, callbackIPMInterrupt, callbackMIPInterrupt} {
		s.check(l.startCallback(s.h, kind), "start the callback")
	}
	if s.err == nil {
		s.check(l.run(s.h), "solve the model")
	}
	if s.err != nil {
		return unsolved(), s.err
	}
	solution := s.read(model)
	if s.err != nil {
		return unsolved(), s.err
	}
	return solution, nil
}

func (s *session) configure(ctx context.Context, settings map[string]string) {
	s.set("output_flag", "false")
	s.set("threads", "1")
	s.set("mip_rel_gap", "0")
	if deadline, ok := ctx.Deadline(); ok {
		s.set("time_limit", strconv.FormatFloat(max(time.Until(deadline).Seconds(), 1e-3), 'f', -1, 64))
	}
	for name, value := range settings {
		if kind := new(int32); s.getOptionType(s.h, name, kind) == statusOK {
			s.set(name, value)
		}
	}
}

func (s *session) set(name, value string) {
	s.check(s.setOption(s.h, name, value), fmt.Sprintf("set %s to %s", name, value))
}

func (s *session) load(m *Model, start []float64) {
	status := s.passMIP(s.h, int32(len(m.cost)), int32(len(m.start)), int32(len(m.index)),
		formatRowwise, senseMaximize, 0, m.cost, m.lower, m.upper, m.rowLower, m.rowUpper,
		m.start, m.index, m.value, m.integrality)
	s.check(status, "accept the model")
	// A warning here means that HiGHS changed the model, as by dropping tiny entries.
	if status != statusOK && s.err == nil {
		s.err = errors.New("HiGHS did not accept the model as it is")
	}
	if start != nil && s.err == nil {
		s.check(s.setSolution(s.h, start, nil, nil, nil), "accept the start")
	}
}

func (s *session) read(m *Model) Solution {
	solution := unsolved()
	switch status := s.getModelStatus(s.h); status {
	case modelOptimal:
		solution.Status = Optimal
	case modelInfeasible:
		return Solution{Status: Infeasible, Bound: math.Inf(-1)}
	case modelTimeLimit, modelSolutionLimit, modelInterrupt:
	default:
		s.err = fmt.Errorf("HiGHS ended with model status %d", status)
		return solution
	}
	var found int32
	s.check(s.getIntInfo(s.h, "primal_solution_status", &found), "report its solution status")
	if found == solutionFeasible {
		solution.Values = make([]float64, len(m.cost))
		s.check(s.getSolution(s.h, solution.Values, nil, nil, nil), "report its solution")
	}
	switch {
	case m.hasInteger:
		s.check(s.getDoubleInfo(s.h, "mip_dual_bound", &solution.Bound), "report its bound")
	case solution.Status == Optimal:
		s.check(s.getDoubleInfo(s.h, "objective_function_value", &solution.Bound), "report its objective")
	}
	if math.IsNaN(solution.Bound) || math.IsInf(solution.Bound, 0) {
		solution.Bound = math.Inf(1)
	}
	return solution
}

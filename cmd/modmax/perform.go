package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"time"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/resolution"
	"github.com/modmax/modmax/mip/highs"
	"github.com/modmax/modmax/report"
)

// perform finds every fault that it can before the work begins. The time limit
// counts from the start of the command.
func (a *app) perform(ctx context.Context, graphPath string, limit time.Duration, plain view, do job) error {
	outliveReaders()
	if err := a.checkOptions(); err != nil {
		return err
	}
	if threads := a.options.Threads; threads > 0 && threads < runtime.GOMAXPROCS(0) {
		// Reading and the garbage collector keep to the limit too.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	}
	noticeSolver := a.lookForHiGHS()
	outputs, err := a.planOutputs(plain)
	if err == nil {
		err = a.checkFiles(graphPath, a.destinations(outputs)...)
	}
	if err != nil {
		return err
	}
	start, err := a.readInputs(ctx, graphPath, a.start)
	if err == nil && a.resumePath == "" {
		// Weights and resolution can be beyond the objective together.
		_, err = a.options.Objective.On(a.input.Graph, a.options.Resolution)
		err = badInput(err)
	}
	if err == nil && a.resumePath != "" {
		start, err = a.resume(ctx, start)
	}
	if err == nil && outputs.holdsGraph() {
		err = a.noticeLosses(a.output, outputs.format, true)
	}
	if err != nil {
		return err
	}
	r, unsent, err := a.work(ctx, limit, start, do)
	if errors.Is(err, heuristics.ErrObjective) {
		return badInput(err)
	}
	if r.Result == nil {
		return err
	}
	noticeSolver()
	r.Title, r.Elapsed, r.Notices = filepath.Base(graphPath), time.Since(a.started), a.notices
	err = errors.Join(err, a.deliver(ctx, append(unsent, a.parcels(r, outputs)...)...))
	if !a.quiet {
		_ = r.WriteSummary(a.stderr)
	}
	if err := cmp.Or(err, a.checkPipes()); err != nil {
		return err
	}
	if ctx.Err() != nil {
		return exitError{exitInterrupted, errors.New("interrupted; the best result so far was written")}
	}
	return a.checkProof(r)
}

// work returns a result along with the error of a certificate that could not be saved.
// A certificate for a stream is returned unsent.
func (a *app) work(ctx context.Context, limit time.Duration, start graph.Partition, do job) (r report.Report, unsent []parcel, err error) {
	r = report.Report{Graph: a.input.Graph, Start: start}
	if limit > 0 {
		var cancel context.CancelFunc
		// Summing up and writing take about as long as reading did.
		ctx, cancel = context.WithDeadline(ctx, a.started.Add(limit-min(time.Since(a.started), limit/10)))
		defer cancel()
	}
	if err := a.certify(ctx); err != nil {
		return r, nil, err
	}
	stopProgress := a.showProgress()
	if show := a.options.Progress; a.reportPath != "" {
		a.options.Progress = func(p modmax.Progress) {
			if r.History.Add(time.Since(a.started), p); show != nil {
				show(p)
			}
		}
	}
	began := time.Now()
	r.Result, err = do(ctx, r.Graph, start)
	r.Working = time.Since(began)
	stopProgress()
	if r.Result == nil {
		return r, nil, err
	}
	unsent, packErr := a.packCertificate(r.Result)
	r.Certificate = r.Result.Certificate
	return r, unsent, errors.Join(err, packErr)
}

func (a *app) checkProof(r report.Report) error {
	switch status := r.Result.Status; {
	case !a.requireProof:
	case status != modmax.PairOptimal && status != modmax.Optimal:
		return exitError{exitNotProved, fmt.Errorf("--require-proof is not met: the status is %s", status)}
	case r.Certificate != nil && r.Certificate.Status != string(status) && r.Certificate.Status != string(modmax.Optimal):
		return exitError{exitNotProved, errors.New("--require-proof is not met: a part of the proof is not certified")}
	}
	return nil
}

func (a *app) checkOptions() error {
	// The library would take 0 for the default.
	if err := errors.Join(resolution.Check(a.options.Resolution), a.reading.Check(), a.partition.Check()); err != nil {
		return badInput(err)
	}
	err := a.options.Check()
	if errors.Is(err, highs.ErrUnavailable) {
		return err
	}
	return badInput(err)
}

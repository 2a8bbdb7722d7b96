package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/cmd/modmax/internal/pipe"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/report"
)

// This file has what changes when the Python package runs a command.

// pipeFlag comes before the command.
const pipeFlag = "--pipe"

func runPiped(ctx context.Context, arguments []string, stdin io.Reader, stdout, stderr io.Writer) int {
	started := time.Now()
	ctx, session, err := pipe.Open(ctx, stdin, stdout, leaveSoon)
	status := exitUsage
	if err != nil {
		_, _ = fmt.Fprintln(stderr, "modmax:", err)
	} else if slices.Equal(arguments, []string{"work"}) {
		status = work(ctx, session, stderr)
	} else {
		status = (&app{stdin: stdin, started: started, pipe: session}).run(ctx, arguments, session, stderr)
	}
	// If this fails, no one is left to tell.
	_ = session.SendJSON(pipe.End, status)
	return status
}

// work does one task of an executor.
func work(ctx context.Context, session *pipe.Session, stderr io.Writer) (status int) {
	answer, err := mip.Work(ctx, session.OwnTask())
	if err == nil {
		_, err = session.Write(answer)
	}
	if err != nil {
		_, _ = fmt.Fprintln(stderr, err)
		return exitFailure
	}
	return 0
}

// addExecutorFlag says that Python has one.
func (a *app) addExecutorFlag(command *cobra.Command) {
	if a.pipe != nil {
		command.Flags().BoolFunc("executor", "send the long steps of proofs to Python", func(string) error {
			a.options.Executor = a.pipe.Execute
			return nil
		})
	}
}

// leaveSoon gives a run whose caller has gone the time for a last checkpoint.
func leaveSoon() {
	time.AfterFunc(time.Second/2, func() {
		atomicfile.Abandon()
		os.Exit(exitInterrupted)
	})
}

func (a *app) isPiped(operand string) bool { return a.pipe != nil && operand == pipe.Operand }

// sendLabels follows the names, which Python has unless the graph came from a file.
func (a *app) sendLabels(partitions ...graph.Partition) (err error) {
	if a.pipe == nil {
		return nil
	}
	if g := a.input.Graph; !a.hasPipedGraph {
		names := make([]string, g.Vertices())
		for v := range names {
			names[v] = g.Name(v)
		}
		err = a.pipe.SendJSON(pipe.Names, names)
	}
	for _, p := range partitions {
		err = cmp.Or(err, a.pipe.SendLabels(p))
	}
	return err
}

// pipeResult is a view. The report leaves the partition to a frame of its own.
func (a *app) pipeResult(r report.Report, w io.Writer) error {
	if a.pictureOnly {
		return r.WritePicture(w)
	}
	result, p := *r.Result, r.Result.Partition
	result.Partition, r.Result = nil, &result
	return cmp.Or(a.sendLabels(p), r.WriteJSON(w))
}

// pipeProfile is as pipeResult.
func (a *app) pipeProfile(s report.Sweep, w io.Writer) error {
	profile, partitions := *s.Profile, partitionsOf(s.Profile)
	profile.Pieces, s.Profile = append([]modmax.Piece{}, profile.Pieces...), &profile
	for i := range profile.Pieces {
		profile.Pieces[i].Partition = nil
	}
	return cmp.Or(a.sendLabels(partitions...), s.WriteJSON(w))
}

// pipeProgress is a display for showProgress.
type pipeProgress struct{ *pipe.Session }

func (p pipeProgress) show(share float64, line string) {
	_ = p.SendJSON(pipe.Progress, map[string]any{"share": share, "line": line})
}

func (pipeProgress) clear() {}

package main

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/cmd/modmax/internal/pipe"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/report"
)

// This file has what changes in a command that a front end runs.

// addExecutorFlag says that the front end has one.
func (a *app) addExecutorFlag(command *cobra.Command) {
	if a.pipe != nil {
		command.Flags().BoolFunc("executor", "send the long steps of proofs to the caller", func(string) error {
			a.options.Executor = a.pipe.Execute
			return nil
		})
	}
}

func (a *app) isPiped(operand string) bool { return a.pipe != nil && operand == pipe.Operand }

// sendLabels first says what the vertices are: names from a file, or places in what the front end has sent.
func (a *app) sendLabels(partitions ...graph.Partition) (err error) {
	if a.pipe == nil {
		return nil
	}
	if a.hasPipedGraph {
		err = a.pipe.SendIdentities()
	} else {
		err = a.pipe.SendNames(a.input.Graph)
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
type pipeProgress struct{ call *pipe.Call }

func (p pipeProgress) show(share float64, line string) { _ = p.call.SendProgress(share, line) }

func (pipeProgress) clear() {}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/objective"
)

type verifier func(context.Context, *graph.Graph, objective.Objective, io.Reader) (*certificate.Verdict, error)

func (a *app) readCertificate(ctx context.Context, path string, verify verifier) (*certificate.Verdict, error) {
	var verdict *certificate.Verdict
	err := interruptible(ctx, func() (err error) {
		verdict, err = readFrom(a, path, func(r io.Reader, name string) (*certificate.Verdict, error) {
			verdict, err := verify(ctx, a.input.Graph, a.options.Objective, r)
			if _, isShortage := errors.AsType[memory.Shortage](err); isShortage {
				return nil, fmt.Errorf("%s cannot be checked: %w", name, err)
			}
			if err != nil {
				err = exitError{exitFailure, fmt.Errorf("%s is rejected: %w%s", name, err, adviseOnObjective(err))}
			}
			return verdict, err
		})
		return badInput(err)
	})
	if err != nil {
		return nil, err
	}
	return verdict, nil
}

// adviseOnObjective names the flags that would fit a certificate for another objective.
func adviseOnObjective(err error) string {
	mismatch, isMismatch := errors.AsType[*certificate.ObjectiveError](err)
	if !isMismatch {
		return ""
	}
	switch flags, known := flagsOfObjective(mismatch.Certified); {
	case !known:
		return ", and this modmax does not know that one"
	case flags == "":
		return "; pass none of --directed, --bipartite and --objective cpm, and of --negative at most drop"
	default:
		return "; the flags for it are " + flags
	}
}

func flagsOfObjective(name string) (flags string, known bool) {
	shapes := map[string]graph.Kind{"": {}, "--directed": {Directed: true}, "--bipartite": {Sides: []uint8{}}}
	for _, measure := range []struct {
		flags     string
		objective objective.Objective
		signed    bool
	}{
		{"", objective.Modularity, false},
		{"--negative signed", objective.Modularity, true},
		{"--negative asymmetric", objective.Asymmetric, true},
		{"--objective cpm", objective.CPM, false},
		{"--objective cpm --negative signed", objective.CPM, true},
	} {
		for shape, kind := range shapes {
			kind.Signed = measure.signed
			if measure.objective.Name(kind) == name {
				return strings.TrimSpace(shape + " " + measure.flags), true
			}
		}
	}
	return "", false
}

// resume takes the partition, the resolution and the proofs from a certificate.
func (a *app) resume(ctx context.Context, given graph.Partition) (graph.Partition, error) {
	verdict, err := a.readCertificate(ctx, a.resumePath, func(ctx context.Context, g *graph.Graph, o objective.Objective, r io.Reader) (v *certificate.Verdict, err error) {
		a.options.Recorder, v, err = certificate.ResumeFor(ctx, g, o, r)
		return v, err
	})
	if err != nil {
		return nil, err
	}
	if a.command.Flags().Changed("resolution") && a.options.Resolution != verdict.Resolution {
		return nil, badInput(fmt.Errorf("%s is for the resolution %v", a.resumePath, verdict.Resolution))
	}
	if given != nil {
		a.notice("the work goes on from the partition in the certificate")
	}
	a.options.Resolution = verdict.Resolution
	a.inform("Resumed", "%s", verdict)
	return verdict.Partition, nil
}

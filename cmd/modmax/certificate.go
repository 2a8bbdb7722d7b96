package main

import (
	"context"
	"fmt"
	"io"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
)

type verifier func(context.Context, *graph.Graph, io.Reader) (*certificate.Verdict, error)

func (a *app) readCertificate(ctx context.Context, path string, verify verifier) (*certificate.Verdict, error) {
	var verdict *certificate.Verdict
	err := interruptible(ctx, func() (err error) {
		verdict, err = readFrom(a, path, func(r io.Reader, name string) (*certificate.Verdict, error) {
			verdict, err := verify(ctx, a.input.Graph, r)
			if err != nil {
				err = exitError{exitFailure, fmt.Errorf("%s is rejected: %w", name, err)}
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

// resume takes the partition, the resolution and the proofs from a certificate.
func (a *app) resume(ctx context.Context, given graph.Partition) (graph.Partition, error) {
	verdict, err := a.readCertificate(ctx, a.resumePath, func(ctx context.Context, g *graph.Graph, r io.Reader) (v *certificate.Verdict, err error) {
		a.options.Recorder, v, err = certificate.Resume(ctx, g, r)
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

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
)

func (a *app) verifyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "verify GRAPH CERTIFICATE",
		Short: "Check a certificate, with no solver and no search",
		Example: `  modmax solve instance:dolphins --certificate dolphins.cert -o dolphins.tsv
  modmax verify instance:dolphins dolphins.cert --require-proof`,
		Args: operands("GRAPH", "CERTIFICATE"),
		RunE: action(func(ctx context.Context, arguments []string) error {
			if countStandardInputs(arguments[0], arguments[1]) > 1 {
				return badInput(errors.New("the graph and the certificate cannot both come from standard input"))
			}
			if _, err := a.readInputs(ctx, arguments[0], ""); err != nil {
				return err
			}
			verdict, err := a.readCertificate(ctx, arguments[1], certificate.Verify)
			if err != nil {
				return err
			}
			return a.printVerdict(verdict)
		}),
	}
	a.addGraphFlags(command)
	command.Flags().BoolVar(&a.json, "json", false, "write the verdict as JSON")
	command.Flags().BoolVar(&a.requireProof, "require-proof", false, "exit with status 3 if the certificate is only partial")
	return command
}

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

func (a *app) printVerdict(v *certificate.Verdict) (err error) {
	if a.json {
		err = json.NewEncoder(a.stdout).Encode(map[string]any{
			"schema": 1, "status": v.Status, "modularity": v.Modularity, "resolution": v.Resolution, "tolerance": v.Tolerance,
			"communities": v.Partition.Count(), "certified": v.Certified, "total": v.Total,
		})
	} else {
		_, err = fmt.Fprintf(a.stdout, "verified %s; modularity %v at resolution %v\n", v, v.Modularity, v.Resolution)
	}
	if err == nil && a.requireProof && v.Status == string(modmax.Partial) {
		return exitError{exitNotProved, errors.New("--require-proof is not met: the certificate is partial")}
	}
	return err
}

// resume takes the partition, the resolution and the proofs from a certificate.
func (a *app) resume(ctx context.Context, given graph.Partition) (graph.Partition, error) {
	verdict, err := a.readCertificate(ctx, a.resumePath, func(ctx context.Context, g *graph.Graph, r io.Reader) (v *certificate.Verdict, err error) {
		a.recorder, v, err = certificate.Resume(ctx, g, r)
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

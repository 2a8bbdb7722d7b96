package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/mip"
)

// A run saves its certificate this often, or so that saving takes a tenth of its time.
const saveInterval = time.Second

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

// certificatePath is where a resumed run saves too, unless it is told another.
func (a *app) certificatePath() string {
	if a.resumePath == standardStream {
		return a.certifyPath
	}
	return cmp.Or(a.certifyPath, a.resumePath)
}

// certify has the work under the returned context recorded and saved, until finish is
// called. That returns what the last file certifies, or nil if none was asked for.
func (a *app) certify(ctx context.Context) (work context.Context, finish func() (*certificate.Verdict, error), err error) {
	path := a.certificatePath()
	if a.recorder == nil && path != "" {
		if a.recorder, err = certificate.NewRecorder(a.input.Graph, a.options.Resolution); err != nil {
			return nil, nil, err
		}
	}
	if a.recorder != nil {
		ctx = a.recorder.Attach(ctx)
		if a.options.Solver == mip.HiGHS {
			a.notice("HiGHS leaves no witnesses, so the built-in solver proves the subproblems")
		}
	}
	if path == "" {
		return ctx, func() (*certificate.Verdict, error) { return nil, nil }, nil
	}
	save := func() (verdict *certificate.Verdict, err error) {
		err = atomicfile.Write(path, func(w io.Writer) (err error) {
			verdict, err = a.recorder.Write(w)
			return err
		})
		return verdict, err
	}
	done := make(chan struct{})
	var saving sync.WaitGroup
	saving.Go(func() { a.saveUntil(done, save) })
	return ctx, func() (*certificate.Verdict, error) {
		close(done)
		saving.Wait()
		return save()
	}, nil
}

func (a *app) saveUntil(done <-chan struct{}, save func() (*certificate.Verdict, error)) {
	for saved, wait := 0, saveInterval; ; {
		select {
		case <-done:
			return
		case <-time.After(wait):
		}
		if changes, began := a.recorder.Changes(), time.Now(); changes > saved {
			// The last save reports a failure that persists.
			_, _ = save()
			saved, wait = changes, max(saveInterval, 10*time.Since(began))
		}
	}
}

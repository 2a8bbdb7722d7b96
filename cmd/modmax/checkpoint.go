package main

import (
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/mip"
)

// A run saves its certificate this often, or so that saving takes a tenth of its time.
const saveInterval = time.Second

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

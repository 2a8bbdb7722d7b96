package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/mip"
)

// A run saves its certificate this often, or so that saving takes a tenth of its time.
const saveInterval = time.Second

// certificatePath is where a resumed run saves too, unless it is told another
// or read from a stream.
func (a *app) certificatePath() string {
	if isStream(a.resumePath) {
		return a.certifyPath
	}
	return cmp.Or(a.certifyPath, a.resumePath)
}

// finisher ends the recording. It returns what the certificate certifies, or nil if
// none was asked for, and the certificate itself if it is yet to go to a stream.
type finisher func() (verdict *certificate.Verdict, unsent []parcel, err error)

// certify has the work under the returned context recorded and saved, until finish is called.
func (a *app) certify(ctx context.Context) (work context.Context, finish finisher, err error) {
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
		return ctx, func() (*certificate.Verdict, []parcel, error) { return nil, nil, nil }, nil
	}
	if isStream(path) {
		// Checkpoints would pile up there, and not replace each other.
		return ctx, a.packCertificate, nil
	}
	save := func() (verdict *certificate.Verdict, err error) {
		err = a.send(ctx, path, func(w io.Writer) (err error) {
			verdict, err = a.recorder.Write(w)
			return err
		})
		return verdict, err
	}
	done := make(chan struct{})
	var saving sync.WaitGroup
	saving.Go(func() { a.saveUntil(done, save) })
	return ctx, func() (*certificate.Verdict, []parcel, error) {
		close(done)
		saving.Wait()
		verdict, err := save()
		return verdict, nil, err
	}, nil
}

func (a *app) packCertificate() (*certificate.Verdict, []parcel, error) {
	var content bytes.Buffer
	verdict, err := a.recorder.Write(&content)
	if err != nil {
		return nil, nil, err
	}
	write := func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	}
	return verdict, []parcel{{path: a.certifyPath, write: write}}, nil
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

package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/cmd/modmax/internal/pipe"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/witness"
)

// certificatePath is where a resumed run saves too, unless it is told another
// or read from a stream.
func (a *app) certificatePath() string {
	if isStream(a.resumePath) {
		return a.certifyPath
	}
	return cmp.Or(a.certifyPath, a.resumePath)
}

// certify gives the options a recorder and a place to save it, if a certificate is asked for.
func (a *app) certify(ctx context.Context) (err error) {
	path := a.certificatePath()
	if a.options.Recorder == nil && path != "" {
		if a.options.Recorder, err = certificate.NewRecorderFor(a.input.Graph, a.options.Objective, a.options.Resolution); err != nil {
			return err
		}
	}
	// On a stream, checkpoints would pile up and not replace each other.
	if path == "" || isStream(path) {
		return nil
	}
	a.options.Checkpoint = a.checkpointTo(ctx, path)
	if target, err := atomicfile.Locate(path); err == nil && target.IsFile(a.statInput(a.resumePath)) {
		a.options.Recorder.KeepStronger()
	}
	return nil
}

// checkpointTo tells at once when a file can no longer be written, and when it can again. A long run
// would otherwise go on for hours with nothing saved.
func (a *app) checkpointTo(ctx context.Context, path string) func(write func(io.Writer) error) error {
	isFailing := false
	return func(write func(io.Writer) error) error {
		err := a.send(ctx, path, write)
		switch {
		case errors.Is(err, witness.ErrProvesLess) || ctx.Err() != nil:
		case err != nil && !isFailing:
			a.warn(fmt.Sprintf("%v; the work goes on unsaved, and each checkpoint tries again", err))
			isFailing = true
		case err == nil && isFailing:
			a.warn(fmt.Sprintf("%s could be written again", path))
			isFailing = false
		}
		return err
	}
}

// warn gives a notice that even --quiet does not leave out.
func (a *app) warn(notice string) {
	a.tell(message.New(pipe.Urgent, "%s", notice))
	if a.quiet && a.pipe == nil {
		a.say("modmax: %s\n", notice)
	}
}

// packCertificate returns the certificate that is yet to go to a stream, if there is one, and
// tells the result what it certifies.
func (a *app) packCertificate(result *modmax.Result) (unsent []parcel, err error) {
	if a.certificatePath() == "" || a.options.Checkpoint != nil {
		return nil, nil
	}
	var content bytes.Buffer
	if result.Certificate, err = a.options.Recorder.Write(&content); err != nil {
		return nil, err
	}
	return []parcel{bufferedParcel(a.certifyPath, &content)}, nil
}

func bufferedParcel(path string, content *bytes.Buffer) parcel {
	return parcel{path: path, write: func(w io.Writer) error {
		_, err := content.WriteTo(w)
		return err
	}}
}

package check

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/modmax/modmax/certificate/internal/check/strict"
	"github.com/modmax/modmax/internal/witness"
)

// Unfinished is where the proofs of a bounded run stood. No claim rests on it: a resumed run has the
// whole proof checked once that is complete. The digest only finds damage before the work is done.
type Unfinished struct {
	Proofs []*witness.Unfinished `json:"proofs"`
	Digest string                `json:"sha256"`

	// owner is the file that is being written.
	owner *File
}

// WriteJSON implements strict.SelfWriter. The proofs may be large, and are encoded once for both the
// File and their digest.
func (u *Unfinished) WriteJSON(w io.Writer) error {
	if _, err := io.WriteString(w, `{"proofs":`); err != nil {
		return err
	}
	digest, err := u.owner.writeProofs(w)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, `,"sha256":"%s"}`, digest)
	return err
}

// writeProofs writes the list of unfinished proofs. It returns the digest of a line of JSON that lists
// the objective, the graph's digest, the resolution, the scale and those proofs.
func (f *File) writeProofs(w io.Writer) (digest string, err error) {
	problem, err := json.Marshal([]any{f.Objective, f.Digest, f.Resolution, f.Scale})
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	hash.Write(bytes.TrimSuffix(problem, []byte("]")))
	hash.Write([]byte(","))
	err = strict.Write(io.MultiWriter(w, hash), f.Unfinished.Proofs)
	hash.Write([]byte("]\n"))
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// checkUnfinished must come before the vertices are numbered anew.
func (f *File) checkUnfinished() error {
	if f.Unfinished == nil {
		return nil
	}
	if digest, err := f.writeProofs(io.Discard); err != nil || digest != f.Unfinished.Digest {
		return errors.New("the state of its unfinished proofs has been changed")
	}
	return nil
}

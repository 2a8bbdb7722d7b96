package modmax

import (
	"io"
	"sync"
	"time"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/internal/atomicfile"
)

const (
	// saveInterval is the time between checkpoints. A solver hands over its work at least as often, so
	// that a kill loses about a second.
	saveInterval = 500 * time.Millisecond
	// pauseAfterSave, times the duration of a save, is the least wait for the next. A large
	// certificate so keeps one core busy for a fifth of the time.
	pauseAfterSave = 4
)

// waitAfterSave returns the time until the next checkpoint, after one that began then.
func waitAfterSave(began time.Time) time.Duration {
	return max(saveInterval, pauseAfterSave*time.Since(began))
}

// SaveTo returns a Checkpoint that replaces the file at path, whole or not at all. If a run
// was resumed from that file, call Recorder.KeepStronger.
func SaveTo(path string) func(write func(io.Writer) error) error {
	return func(write func(io.Writer) error) error { return atomicfile.Write(path, write) }
}

// store hands a certificate to a checkpoint, and returns what it certifies.
func store(checkpoint func(func(io.Writer) error) error, write func(io.Writer) (*certificate.Verdict, error)) (verdict *certificate.Verdict, err error) {
	err = checkpoint(func(w io.Writer) (err error) {
		verdict, err = write(w)
		return err
	})
	if err != nil {
		return nil, err
	}
	return verdict, nil
}

// saver saves a certificate whenever its recorder has something new. It is nil if none is saved.
type saver struct {
	recorder   *certificate.Recorder
	checkpoint func(func(io.Writer) error) error
	done       chan struct{}
	running    sync.WaitGroup
	// saved is the recorder's count of changes at the last save that succeeded.
	saved int
}

func startSaving(recorder *certificate.Recorder, checkpoint func(func(io.Writer) error) error) *saver {
	if checkpoint == nil {
		return nil
	}
	s := &saver{recorder: recorder, checkpoint: checkpoint, done: make(chan struct{})}
	s.running.Go(s.keepSaving)
	return s
}

func (s *saver) keepSaving() {
	wait := saveInterval
	for {
		select {
		case <-s.done:
			return
		case <-time.After(wait):
		}
		began := time.Now()
		if s.recorder.Changes() > s.saved {
			// The cause may pass, and the next turn tries again.
			_, _ = s.save()
		}
		wait = waitAfterSave(began)
	}
}

func (s *saver) save() (*certificate.Verdict, error) {
	changes := s.recorder.Changes()
	verdict, err := store(s.checkpoint, s.recorder.Write)
	if err != nil {
		return nil, err
	}
	s.saved = changes
	return verdict, nil
}

// finish saves a last time, and returns what that certifies.
func (s *saver) finish() (*certificate.Verdict, error) {
	if s == nil {
		return nil, nil
	}
	close(s.done)
	s.running.Wait()
	return s.save()
}

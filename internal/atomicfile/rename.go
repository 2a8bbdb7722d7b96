package atomicfile

import (
	"os"
	"time"
)

const (
	// busyTime outlasts the look that a virus scanner or an indexer takes at a new file, and leaves Ctrl-C its second.
	busyTime = 500 * time.Millisecond
	// firstPause doubles with each attempt.
	firstPause = time.Millisecond
)

// rename tries again for a while if another process has either file open, which on Windows forbids a rename.
func rename(from, to string) error {
	return retry(func() error { return os.Rename(from, to) }, isBusy)
}

// retry returns the last error.
func retry(attempt func() error, mayPass func(error) bool) error {
	err := attempt()
	var waited time.Duration
	for pause := firstPause; err != nil && mayPass(err) && waited < busyTime; pause *= 2 {
		time.Sleep(pause)
		waited += pause
		err = attempt()
	}
	return err
}

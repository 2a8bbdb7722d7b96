//go:build !windows

package pipe

import (
	"context"
	"os"
	"time"
)

// parentInterval is short enough for an orphan to seem to end with its parent.
const parentInterval = 100 * time.Millisecond

// awaitParent returns true when the parent has ended, and false if ctx ends first. An orphan gets another parent.
func awaitParent(ctx context.Context) bool {
	ticks := time.Tick(parentInterval)
	for parent := os.Getppid(); parent == os.Getppid(); {
		select {
		case <-ctx.Done():
			return false
		case <-ticks:
		}
	}
	return true
}

package pipe

import (
	"context"
	"os"

	"golang.org/x/sys/windows"
)

// awaitParent returns true when the parent has ended, and false if it cannot be watched or ctx ends first. It asks
// for the parent only once: that lists all processes, and Windows never gives an orphan another.
func awaitParent(ctx context.Context) bool {
	parent, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid()))
	if err != nil {
		return false
	}
	ended := make(chan bool, 1)
	go func() {
		defer func() { _ = windows.CloseHandle(parent) }()
		event, err := windows.WaitForSingleObject(parent, windows.INFINITE)
		ended <- err == nil && event == windows.WAIT_OBJECT_0
	}()
	select {
	case <-ctx.Done():
		return false
	case hasEnded := <-ended:
		return hasEnded
	}
}

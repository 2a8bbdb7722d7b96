package pipe

import (
	"context"
	"os"

	"golang.org/x/sys/windows"
)

// awaitParent returns true when the parent has ended, and false if it cannot be watched. It asks for the parent only
// once: that lists all processes, and Windows never gives an orphan another. The wait outlasts the context.
func awaitParent(context.Context) bool {
	parent, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid()))
	if err != nil {
		return false
	}
	defer func() { _ = windows.CloseHandle(parent) }()
	event, err := windows.WaitForSingleObject(parent, windows.INFINITE)
	return err == nil && event == windows.WAIT_OBJECT_0
}

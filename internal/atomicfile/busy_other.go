//go:build !windows

package atomicfile

// isBusy is never so where an open file can be renamed and replaced.
func isBusy(error) bool { return false }

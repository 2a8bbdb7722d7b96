//go:build !linux

package memory

func systemLimit() int64 { return Unlimited }

// Exhausted is false where the system does not tell.
func Exhausted() bool { return false }

// AllocationCanFail is false where the system does not tell.
func AllocationCanFail() bool { return false }

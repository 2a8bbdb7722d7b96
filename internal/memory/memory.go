// Package memory allocates large arrays, and knows how much the process may have.
package memory

import "unsafe"

// Make is make([]T, n) for a T without pointers. Where it can, it asks for huge
// pages, which are faster both to obtain and to address.
func Make[T any](n int) []T {
	s := make([]T, n)
	if n > 0 {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), uintptr(n)*unsafe.Sizeof(s[0])))
	}
	return s
}

package testkit

import "testing"

// VariantCase takes the variants in turn as the seed rises.
func VariantCase(t testing.TB, seed uint64, most int) Case {
	t.Helper()
	variants := Variants()
	return variants[seed%uint64(len(variants))].NewCase(t, seed/uint64(len(variants)), most)
}

// Seeds returns how many to try: all, or a tenth under -short.
func Seeds(all uint64) uint64 {
	if testing.Short() {
		return all / 10
	}
	return all
}

package testkit

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/modmax/modmax/mip/highs"
)

// HiGHS returns the real library. Without one the test is skipped, or fails if
// MODMAX_TEST_HIGHS is set, as `make test` does.
func HiGHS(t testing.TB) *highs.Library {
	t.Helper()
	library, err := highs.Load()
	if err != nil && os.Getenv("MODMAX_TEST_HIGHS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return library
}

// Shared returns a path in the folder of benchmark data beside the checkout, and
// skips the test if it is not there.
func Shared(t testing.TB, path string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path = filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", path)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the benchmark data is absent: %v", err)
	}
	return path
}

// Must returns the value of a call that cannot fail in a correct program.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/modmax/modmax/internal/parallel"
)

// check is one part of a proof. It reports whether that holds exactly, and not just to the tolerance.
type check struct {
	subject string
	run     func(ctx context.Context) (exact bool, err error)
}

// runChecks reports whether all hold exactly.
func runChecks(ctx context.Context, checks []check) (exact bool, err error) {
	exacts := make([]bool, len(checks))
	err = firstFailure(ctx, len(checks), func(i int) (err error) {
		if exacts[i], err = checks[i].run(ctx); err != nil {
			return fmt.Errorf("%s: %w", checks[i].subject, err)
		}
		return nil
	})
	return !slices.Contains(exacts, false), err
}

// firstFailure runs tasks on all cores, and begins none after one has failed. They begin in order, so
// the error is that of the first bad one on any number of cores. It is ctx's if that has ended.
func firstFailure(ctx context.Context, count int, task func(i int) error) error {
	errs := make([]error, count)
	untilFailure, fail := context.WithCancel(ctx)
	defer fail()
	parallel.For(untilFailure, 0, count, func(i int) {
		if errs[i] = task(i); errs[i] != nil {
			fail()
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

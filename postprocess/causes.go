package postprocess

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/mip"
)

// failure is one cause, with its first error in full.
type failure struct {
	cause string
	first error
	count int
}

// failures are in the order in which each cause first came up.
type failures []failure

func (f *failures) add(errs []error) {
	for _, err := range errs {
		cause := err.Error()
		if errors.Is(err, mip.ErrRejected) {
			// The checker's words differ from one witness to the next.
			cause = mip.ErrRejected.Error()
		}
		i := slices.IndexFunc(*f, func(known failure) bool { return known.cause == cause })
		if i < 0 {
			i, *f = len(*f), append(*f, failure{cause: cause, first: err})
		}
		(*f)[i].count++
	}
}

func (f *failures) describe() (lines []string) {
	for _, one := range *f {
		times := "once"
		if one.count > 1 {
			times = fmt.Sprintf("%d times", one.count)
		}
		lines = append(lines, fmt.Sprintf("%v (%s)", one.first, times))
	}
	return lines
}

// stopReason says why the work ended on subproblems that could have had more.
func (r *refiner) stopReason(ctx context.Context) string {
	switch {
	case r.result.CutShort && ctx.Err() != nil:
		return memory.StopReason(ctx)
	case r.result.CutShort:
		// A single pass gives each phase a limit of its own.
		return "the time limit was reached"
	case r.options.SinglePass:
		return "a single pass does not look at every subproblem"
	}
	return "only a search was asked for"
}

func (r *Result) addReason(reason string) {
	if reason != "" && !slices.Contains(r.Reasons, reason) {
		r.Reasons = append(r.Reasons, reason)
	}
}

// Package bound has the two tasks that bound all partitions by a relaxation: flows, and vectors.
//
// Neither would ever end by itself. Each claims work by how fast its bound has been falling, and ends when
// that has all but stopped.
package bound

import "github.com/modmax/modmax/mip/internal/partition/task"

const (
	// A task's share of the work is shareOfProspect times the part of the gap that it is likely to close
	// as its work doubles. So one that would close a fifth has mostShare, a third of what column generation
	// has where a proof is in reach. leastShare keeps a task alive to see whether it speeds up.
	shareOfProspect       = 20
	leastShare, mostShare = 0.02, 4
	// A task ends when doubling its work would close less than this part of its own gap.
	leastProspect = 0.002
)

// course is how a task's bound has fallen with its work.
type course []point

type point struct {
	work  task.Work
	bound float64
}

// prospect returns by how much the bound would fall below best if it fell again as it has since
// half of the work. The course must not be empty.
func (c course) prospect(best float64) float64 {
	last, earlier := c[len(c)-1], c[0]
	for _, point := range c {
		if point.work <= last.work/2 {
			earlier = point
		}
	}
	fall := earlier.bound - last.bound
	return best - (last.bound - fall)
}

func (c course) share(now task.Standing) float64 {
	return limitShare(shareOfProspect * c.prospect(now.Bound) / (now.Bound - now.Value))
}

func limitShare(share float64) float64 { return min(max(share, leastShare), mostShare) }

// hasSettled looks at the task's own bound, which may be above the best.
func (c course) hasSettled(now task.Standing) bool {
	own := c[len(c)-1].bound
	return !(c.prospect(own) > leastProspect*(own-now.Value))
}

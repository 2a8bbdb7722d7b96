package postprocess

import (
	"context"

	"github.com/modmax/modmax/internal/form"
)

// inWaves visits each task's pair of slots once, with the communities that the
// slots hold by then. The pairs of a wave share no community, so they can be
// solved together and every gain can be applied.
func (r *refiner) inWaves(ctx context.Context, pairs []task, solve func(wave []task) error) error {
	waiting := make([][2]int, len(pairs))
	for i, t := range pairs {
		waiting[i] = [2]int{t.first, t.second}
	}
	// mergedInto leads from an emptied slot to its vertices.
	mergedInto := make([]int, len(r.slots))
	current := func(slot int) int {
		for r.slots[slot].id == 0 {
			slot = mergedInto[slot]
		}
		return slot
	}
	// Where every pair is a subproblem, merges turn thousands of them into the same one. Each
	// would take a wave, so only the first is kept.
	dropsRepeats, renamed := !r.form.Rules().Include(form.Local) && !r.options.SinglePass, map[[2]int]bool{}
	isRepeat := func(before, after [2]int) bool {
		if !dropsRepeats || before == after {
			return false
		}
		repeat := renamed[after]
		renamed[after] = true
		return repeat
	}
	lastWave := make([]int, len(r.slots))
	for number := 1; len(waiting) > 0; number++ {
		if ctx.Err() != nil {
			r.result.CutShort = true
			return nil
		}
		var wave []task
		later := waiting[:0]
		for i, pair := range waiting {
			if isStopped(ctx, i) {
				r.result.CutShort = true
				return nil
			}
			first, second := current(pair[0]), current(pair[1])
			if first == second || isRepeat(pair, [2]int{first, second}) {
				continue
			}
			if lastWave[first] == number || lastWave[second] == number {
				later = append(later, [2]int{first, second})
				// The paper takes the pairs one by one, so none may overtake.
				if r.options.SinglePass {
					lastWave[first], lastWave[second] = number, number
				}
			} else if _, proved := r.isProved(first, second); !proved {
				lastWave[first], lastWave[second] = number, number
				wave = append(wave, r.newTask(first, second))
			}
		}
		waiting = later
		if err := solve(wave); err != nil {
			return err
		}
		r.takeGains(wave)
		for _, t := range wave {
			mergedInto[t.second] = t.first
		}
	}
	return nil
}

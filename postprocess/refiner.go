package postprocess

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/parallel"
	"github.com/modmax/modmax/internal/setup"
	"github.com/modmax/modmax/mip"
)

// community is an immutable set of vertices.
type community struct {
	members []int32
	// id is the same for communities with the same members.
	id int
}

// key identifies a subproblem by the ids of its communities, the greater first.
// A lone community is paired with 0.
type key [2]int

// task is an unproved subproblem of the current partition.
type task struct {
	// first and second are slots; second is noSlot for a split.
	first, second int
	key           key
	vertices      int
	*mip.Subproblem
}

const noSlot = -1

func (t task) isSplit() bool { return t.second == noSlot }

// refiner holds the current partition and all that is known of its subproblems.
type refiner struct {
	graph   *graph.Graph
	options Options
	result  Result

	// slots holds the communities. A merge leaves an empty one behind.
	slots []community
	ids   map[[sha256.Size]byte]int
	// proved remembers by content, so a community that returns is not solved
	// again. The value is the proof's tolerance.
	proved map[key]float64
	// begun holds the work on unproved subproblems.
	begun map[key]*mip.Subproblem

	progressLock sync.Mutex
	progress     Progress
}

func newRefiner(g *graph.Graph, start graph.Partition, initial float64, options Options) *refiner {
	r := &refiner{
		graph: g, options: options, result: Result{InitialModularity: initial},
		ids: map[[sha256.Size]byte]int{}, proved: map[key]float64{}, begun: map[key]*mip.Subproblem{},
		progress: Progress{Modularity: initial},
	}
	labels := start.Canonical()
	for v := range labels {
		if g.Degree(v) == 0 {
			labels[v] = len(labels) + v
		}
	}
	for _, members := range labels.Canonical().Communities() {
		r.slots = append(r.slots, r.newCommunity(members))
	}
	return r
}

func (r *refiner) newCommunity(members []int32) community {
	if len(members) == 0 {
		return community{}
	}
	content := make([]byte, 0, 4*len(members))
	for _, v := range members {
		content = binary.LittleEndian.AppendUint32(content, uint32(v))
	}
	digest := sha256.Sum256(content)
	if r.ids[digest] == 0 {
		r.ids[digest] = len(r.ids) + 1
	}
	return community{members, r.ids[digest]}
}

func (r *refiner) at(slot int) community {
	if slot == noSlot {
		return community{}
	}
	return r.slots[slot]
}

func (r *refiner) keyOf(first, second int) key {
	a, b := r.at(first).id, r.at(second).id
	return key{max(a, b), min(a, b)}
}

// partition labels each vertex with its slot.
func (r *refiner) partition() graph.Partition {
	labels := make(graph.Partition, r.graph.Vertices())
	for slot, c := range r.slots {
		for _, v := range c.members {
			labels[v] = slot
		}
	}
	return labels
}

// communityGraph drops the empty slots and contracts each of the rest.
func (r *refiner) communityGraph() (*graph.Graph, error) {
	r.slots = slices.DeleteFunc(r.slots, func(c community) bool { return c.id == 0 })
	return r.graph.Contract(r.partition())
}

// eachSubproblem visits every slot alone, then every adjacent pair with the
// weight between them.
func eachSubproblem(communities *graph.Graph, visit func(first, second int, between float64)) {
	for slot := range communities.Vertices() {
		visit(slot, noSlot, 0)
	}
	for slot := range communities.Vertices() {
		others, weights := communities.Neighbors(slot)
		for i, other := range others {
			if slot < int(other) {
				visit(slot, int(other), weights[i])
			}
		}
	}
}

// isProved also returns the tolerance of the proof.
func (r *refiner) isProved(first, second int) (tolerance float64, proved bool) {
	if second == noSlot && len(r.slots[first].members) == 1 {
		return 0, true
	}
	tolerance, proved = r.proved[r.keyOf(first, second)]
	return tolerance, proved
}

func (r *refiner) newTask(first, second int) task {
	a, b := r.at(first).members, r.at(second).members
	t := task{first: first, second: second, key: r.keyOf(first, second), vertices: len(a) + len(b)}
	if t.Subproblem = r.begun[t.key]; t.Subproblem == nil {
		options := mip.Options{Form: r.options.Form, Recorder: r.options.Recorder, Solver: r.options.Solver, Seed: r.options.Seed}
		t.Subproblem = mip.NewSubproblem(r.graph, a, b, options)
	}
	return t
}

// listTasks returns the unproved subproblems, and forgets the work on those that
// no longer exist.
func (r *refiner) listTasks() ([]task, error) {
	communities, err := r.communityGraph()
	if err != nil {
		return nil, err
	}
	var tasks []task
	total := 0
	eachSubproblem(communities, func(first, second int, _ float64) {
		total++
		if _, proved := r.isProved(first, second); !proved {
			tasks = append(tasks, r.newTask(first, second))
		}
	})
	clear(r.begun)
	for _, t := range tasks {
		r.record(t.key, t.Subproblem)
	}
	r.report(func(p *Progress) { p.Total, p.Proved = total, total-len(tasks) })
	return tasks, nil
}

// record files a subproblem as proved or as begun.
func (r *refiner) record(k key, s *mip.Subproblem) {
	if s.Solved() && s.Gain() == 0 {
		r.proved[k] = s.Tolerance()
		delete(r.begun, k)
	} else {
		r.begun[k] = s
	}
}

// advance works on each task until it has had that many rounds or has no use for
// more. Small ones go first.
func (r *refiner) advance(ctx context.Context, tasks []task, rounds int) error {
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.vertices, b.vertices) })
	errs := make([]error, len(tasks))
	parallel.For(ctx, r.options.Threads, len(tasks), func(i int) {
		t := tasks[i]
		for errs[i] == nil && ctx.Err() == nil && t.Rounds() < rounds && !t.Exhausted() {
			errs[i] = t.Advance(ctx)
		}
		if t.Solved() {
			r.report(func(p *Progress) { p.Proved = min(p.Proved+1, p.Total) })
		}
	})
	for _, t := range tasks {
		r.record(t.key, t.Subproblem)
	}
	r.result.CutShort = r.result.CutShort || ctx.Err() != nil
	return cmp.Or(errs...)
}

// takeGains applies the gains found, greatest first, except where an earlier one
// has changed the same community.
func (r *refiner) takeGains(tasks []task) {
	gainers := slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.Gain() == 0 })
	slices.SortStableFunc(gainers, func(a, b task) int { return cmp.Compare(b.Gain(), a.Gain()) })
	for _, t := range gainers {
		if r.keyOf(t.first, t.second) == t.key {
			r.apply(t)
		}
	}
}

func (r *refiner) apply(t task) {
	step := Step{Kind: Redivide, Gain: t.Gain(), Exact: t.Solved()}
	a, b := t.Accept()
	second := t.second
	switch {
	case second == noSlot:
		step.Kind, second = Split, len(r.slots)
		r.slots = append(r.slots, community{})
	case len(b) == 0:
		step.Kind = Merge
	case shared(a, r.slots[t.first].members) < shared(b, r.slots[t.first].members):
		// Later waves go on with the slots' other pairs, so the first slot
		// keeps the part that is most like it.
		a, b = b, a
	}
	r.slots[t.first], r.slots[second] = r.newCommunity(a), r.newCommunity(b)
	delete(r.begun, t.key)
	r.record(r.keyOf(t.first, second), t.Subproblem)
	r.result.Steps = append(r.result.Steps, step)
	r.report(func(p *Progress) { p.Modularity += step.Gain })
}

// shared counts the vertices that two sorted lists have in common.
func shared(a, b []int32) int {
	count := 0
	for _, v := range a {
		if _, found := slices.BinarySearch(b, v); found {
			count++
		}
	}
	return count
}

// publish tells a certificate, if one is kept, of the current partition.
func (r *refiner) publish() {
	if ledger := setup.Ledger(r.options.Recorder); ledger != nil {
		ledger.Reached(r.partition())
	}
}

func (r *refiner) report(update func(*Progress)) {
	if r.options.Progress == nil {
		return
	}
	r.progressLock.Lock()
	defer r.progressLock.Unlock()
	update(&r.progress)
	r.options.Progress(r.progress)
}

package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
)

// Each pass costs a contraction of the whole set. So all but the last, and one before each of similar pairs,
// must join one group in this many, which keeps their number logarithmic.
const leastShrinkage = 128

// reduce returns the problem on the groups, in their order, and each vertex's group.
func (p *problem) reduce(ctx context.Context, r *witness.Reduction, position map[int32]int32) (small *problem, group []int32, err error) {
	group = identity(len(p.rows))
	groupOf := func(vertex int32) (int32, error) {
		if at, inside := position[vertex]; inside {
			return group[at], nil
		}
		return 0, errors.New("the reduction names a vertex outside the set")
	}
	if len(r.Ratios) > 0 && len(r.Ratios) != len(r.Passes) {
		return nil, nil, errors.New("the reduction does not have a list of ratios for each pass")
	}
	isSimilar := func(pass int) bool { return pass < len(r.Ratios) && len(r.Ratios[pass]) > 0 }
	small = p
	for i, pass := range r.Passes {
		if len(pass) == 0 || len(pass) < len(small.rows)/leastShrinkage && i < len(r.Passes)-1 && (isSimilar(i) || !isSimilar(i+1)) {
			return nil, nil, fmt.Errorf("a pass joins only %d of %d groups", len(pass), len(small.rows))
		}
		var root []int32
		if isSimilar(i) {
			root, err = small.match(pass, r.Ratios[i], groupOf)
		} else {
			root, err = small.follow(pass, groupOf)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		root = numberTrees(root)
		for v, g := range group {
			group[v] = root[g]
		}
		small = small.contract(root, len(root)-len(pass))
	}
	place := slices.Repeat([]int32{-1}, len(small.rows))
	for i, vertex := range r.Groups {
		g, err := groupOf(vertex)
		if err != nil {
			return nil, nil, err
		}
		place[g] = int32(i)
	}
	if len(r.Groups) != len(place) || slices.Contains(place, -1) {
		return nil, nil, errors.New("the list of groups does not have each once")
	}
	for v, g := range group {
		group[v] = place[g]
	}
	return small.contract(place, len(place)), group, nil
}

// checkDense rejects a problem that is too large for a dense matrix.
func (p *problem) checkDense() error {
	if len(p.rows) > witness.MaxGroups {
		return fmt.Errorf("%d groups remain, and the most is %d", len(p.rows), witness.MaxGroups)
	}
	return nil
}

// follow checks one pass, and returns each group's parent. Moving each follower to its
// leader, from the roots outwards, loses no more than it adds to the doubt: the move gains
// their edge, and at worst loses every other edge and all of the follower's null model.
func (p *problem) follow(pass [][2]int32, groupOf func(int32) (int32, error)) ([]int32, error) {
	root := identity(len(p.rows))
	null := p.nullSizes()
	for _, pair := range pass {
		v, followerErr := groupOf(pair[0])
		u, leaderErr := groupOf(pair[1])
		if err := cmp.Or(followerErr, leaderErr); err != nil {
			return nil, err
		}
		if root[v] != v || rootOf(root, u) == v {
			return nil, errors.New("a vertex follows two others, or itself")
		}
		root[v] = u
		loss := null[v] - p.Scale*p.lead(v, u) + 2*p.noise[v]
		p.doubt += max(0, loss)
		if !(loss <= p.allowance(1)) {
			return nil, fmt.Errorf("vertex %q need not follow %q", p.Graph.Name(int(pair[0])), p.Graph.Name(int(pair[1])))
		}
	}
	return root, nil
}

func rootOf(parent []int32, v int32) int32 {
	for parent[v] != v {
		parent[v] = parent[parent[v]]
		v = parent[v]
	}
	return v
}

// numberTrees returns each group's tree in a forest, counted from 0.
func numberTrees(parent []int32) []int32 {
	number, trees := make([]int32, len(parent)), int32(0)
	for v := range int32(len(parent)) {
		if parent[v] == v {
			number[v], trees = trees, trees+1
		}
	}
	for v := range int32(len(parent)) {
		number[v] = number[rootOf(parent, v)]
	}
	return number
}

// lead is 2·w(v,u) − Σ|w(v,·)|.
func (p *problem) lead(v, u int32) (lead float64) {
	for _, a := range p.rows[v] {
		lead -= math.Abs(a.weight)
		if a.to == u {
			lead += 2 * a.weight
		}
	}
	return lead
}

// nullSizes bounds Σ|null(v,·)| for each v. Where the null model is not negative that is a plain
// sum, and otherwise the triangle inequality bounds it term by term.
func (p *problem) nullSizes() []float64 {
	null := make([]float64, len(p.rows))
	for t, term := range p.Terms {
		coefficient, mass, total := term.Coefficient, p.mass[t], p.total[t]
		if !p.NonNegative {
			coefficient, mass, total = math.Abs(coefficient), make([]float64, len(null)), 0
			for v, m := range p.mass[t] {
				mass[v] = math.Abs(m)
				total += mass[v]
			}
		}
		for v, m := range mass {
			null[v] += coefficient * m * (total - m)
		}
	}
	return null
}

package moves

import "github.com/modmax/modmax/mip/internal/problem"

// AlongComponents returns sides that cut no edge: each connected component in
// turn joins the lighter side, by the masses of the first term. Without a null model all such sides
// are worth the same, and the strengths serve.
func AlongComponents(p *problem.Problem) problem.Sides {
	mass := p.Strength
	if len(p.Terms) > 0 {
		mass = p.Terms[0].Mass
	}
	sides := make(problem.Sides, p.Size())
	var stack []int32
	tilt := 0.0
	for root := range sides {
		if sides[root] != 0 {
			continue
		}
		side := int8(1)
		if tilt > 0 {
			side = -1
		}
		sides[root] = side
		for stack = append(stack, int32(root)); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			tilt += float64(side) * mass[v]
			targets, _ := p.Row(int(v))
			for _, u := range targets {
				if sides[u] == 0 {
					sides[u] = side
					stack = append(stack, u)
				}
			}
		}
	}
	return sides
}

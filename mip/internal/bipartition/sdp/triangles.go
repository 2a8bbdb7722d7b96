package sdp

import (
	"math"
	"slices"

	"github.com/modmax/modmax/internal/witness"
	"github.com/modmax/modmax/mip/internal/problem"
)

// flowStep is the part of an edge's weight by which a violation of 1 changes its flow.
const flowStep float32 = 0.3

// triangles tightens the relaxation by the triangle inequalities of each edge (u,v) with the
// anchor s (Barahona and Mahjoub 1986):
//
//	cut(u,v) ≥ |cut(s,v) − cut(s,u)|.
//
// Without them, vectors turn gradually along a path and pay only a part of the cut. Their multipliers
// are a flow f. Adding them to the objective takes |f| from the weight of each edge, and adds each vertex's
// inflow to its weight with s. That gives a problem which is worth at least as much at all sides, for any f.
// It is as sparse to factorise, since s is fixed.
type triangles struct {
	p *problem.Problem
	// relaxed is that problem. Its weights are those of the flows after a call of relax.
	relaxed *problem.Problem
	anchor  int32
	edges   []flowEdge
	// parts has the flow from u to v on each edge, in witness.FlowParts of its weight. It counts rounded.
	parts []float32
	// toAnchor and fromAnchor are each vertex's arcs in relaxed, and anchorWeight their weight in p.
	toAnchor, fromAnchor []int32
	anchorWeight         []float64
	inflow               []float64
	// inverse is that of each influence, or 0.
	inverse []float32
}

// flowEdge has a positive weight. forth and back are its arcs in the relaxed problem.
type flowEdge struct {
	u, v, forth, back int32
	weight            float64
}

func newTriangles(p *problem.Problem) *triangles {
	n, relaxed := p.Size(), *p
	t := &triangles{
		p: p, relaxed: &relaxed, anchor: int32(p.Heaviest()), toAnchor: make([]int32, n), fromAnchor: make([]int32, n),
		anchorWeight: make([]float64, n), inflow: make([]float64, n), inverse: make([]float32, n),
	}
	for v, influence := range p.Influence {
		if influence > 0 {
			t.inverse[v] = float32(1 / influence)
		}
	}
	t.copyRows()
	t.listEdges()
	t.parts = make([]float32, len(t.edges))
	return t
}

// copyRows gives the relaxed problem the edges of p, and one between the anchor and each other vertex.
func (t *triangles) copyRows() {
	n, r := int32(t.p.Size()), t.relaxed
	arcs := len(t.p.Target) + 2*int(n)
	r.Start, r.Target, r.Weight = make([]int32, n+1), make([]int32, 0, arcs), make([]float64, 0, arcs)
	add := func(target int32, weight float64) (arc int32) {
		r.Target, r.Weight = append(r.Target, target), append(r.Weight, weight)
		return int32(len(r.Target) - 1)
	}
	targets, weights := t.p.Row(int(t.anchor))
	for i, v := range targets {
		t.anchorWeight[v] += weights[i]
	}
	for v := range n {
		if v == t.anchor {
			for u := range n {
				if u != v {
					t.fromAnchor[u] = add(u, t.anchorWeight[u])
				}
			}
		} else {
			targets, weights := t.p.Row(int(v))
			for i, u := range targets {
				if u != t.anchor {
					add(u, weights[i])
				}
			}
			t.toAnchor[v] = add(t.anchor, t.anchorWeight[v])
		}
		r.Start[v+1] = int32(len(r.Target))
	}
}

func (t *triangles) listEdges() {
	r := t.relaxed
	// waiting has, for each vertex, the edges from lower ones that lack their arc back.
	waiting, arcTo := make([][]int32, r.Size()), make([]int32, r.Size())
	for u := range int32(r.Size()) {
		if u == t.anchor {
			continue
		}
		for arc := r.Start[u]; arc < t.toAnchor[u]; arc++ {
			v := r.Target[arc]
			if arcTo[v] = arc; v > u && r.Weight[arc] > 0 {
				waiting[v] = append(waiting[v], int32(len(t.edges)))
				t.edges = append(t.edges, flowEdge{u: u, v: v, forth: arc, weight: r.Weight[arc]})
			}
		}
		for _, i := range waiting[u] {
			t.edges[i].back = arcTo[t.edges[i].u]
		}
	}
}

// step is one of the proximal gradient method on the multipliers. The first axis is the anchor's vector.
func (t *triangles) step(vectors []vector) {
	step := flowStep * witness.FlowParts
	for i := range t.edges {
		u, v := &vectors[t.edges[i].u], &vectors[t.edges[i].v]
		moved := float64(t.parts[i] + step*(u[0]-v[0]))
		size := math.Abs(moved) - float64(step*(1-dot(u, v)))
		// A comparison also stops what is no number.
		if size > 0 {
			t.parts[i] = float32(math.Copysign(min(size, witness.FlowParts), moved))
		} else {
			t.parts[i] = 0
		}
	}
}

func (t *triangles) wholeParts(edge int) float64 { return math.RoundToEven(float64(t.parts[edge])) }

// relax sets the weights of the relaxed problem, and those of an ascent on it.
func (t *triangles) relax(a *ascent) {
	r, total := t.relaxed, 0.0
	clear(t.inflow)
	for i := range t.edges {
		e := &t.edges[i]
		if t.parts[i] == 0 && r.Weight[e.forth] == e.weight {
			continue
		}
		parts := t.wholeParts(i)
		kept := e.weight - float64(e.weight*(math.Abs(parts)/witness.FlowParts))
		// This difference is exact, so the flow is just what the edge has lost.
		flow := math.Copysign(e.weight-kept, parts)
		r.Weight[e.forth], r.Weight[e.back] = kept, kept
		a.coupling[e.forth], a.coupling[e.back] = float32(kept)*t.inverse[e.u], float32(kept)*t.inverse[e.v]
		t.inflow[e.u] -= flow
		t.inflow[e.v] += flow
		total += math.Abs(flow)
	}
	for v, inflow := range t.inflow {
		if int32(v) != t.anchor {
			to, from, weight := t.toAnchor[v], t.fromAnchor[v], t.anchorWeight[v]+inflow
			r.Weight[to], r.Weight[from] = weight, weight
			a.coupling[to], a.coupling[from] = float32(weight)*t.inverse[v], float32(weight)*t.inverse[t.anchor]
		}
	}
	a.routed = r.WeightScale * total / 2
	// The weights' sizes rise by at most the total. The rest has a bound's margin cover the rounding of the inflows.
	r.WeightMagnitude = t.p.WeightMagnitude + r.WeightScale*(2*total+r.Strength[t.anchor])
}

// witness lists the flows by the positions of their ends.
func (t *triangles) witness(position []int32) witness.Integers {
	var flows []witness.Entry
	for i, e := range t.edges {
		u, v, parts := position[e.u], position[e.v], int32(t.wholeParts(i))
		if u > v {
			u, v, parts = v, u, -parts
		}
		if parts != 0 {
			flows = append(flows, witness.Entry{Index: u*int32(len(position)) + v, Value: parts})
		}
	}
	slices.SortFunc(flows, func(a, b witness.Entry) int { return int(a.Index - b.Index) })
	return witness.SparseIntegers(flows)
}

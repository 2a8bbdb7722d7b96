// Package setbound bounds the value of one set by the doubly nonnegative relaxation with triangle
// inequalities: each vertex becomes a vector, and no two vectors may have a negative product.
//
// A low-rank augmented Lagrangian (Burer and Monteiro 2003) in single precision proposes
// multipliers. No bound rests on it; each comes from a factorisation in double precision.
package setbound

import "github.com/modmax/modmax/internal/form"

// Problem has a value of Weight − Σ coefficient·mass·mass for each pair of vertices
// that is together. Each of those numbers may have either sign.
//
// This package asks for its best single set, which also collects Constant and the Linear of its
// members. Bounds on partitions take one without those.
type Problem struct {
	// The edges, as compressed rows in both directions.
	Start, Target []int32
	Weight        []float64
	// Reverse is the position of each arc's opposite. Arc and Vertex are the
	// numbers that they have in a larger problem, in rising order.
	Reverse, Arc, Vertex []int32

	// Penalty scales the penalties on an arc's constraints, which it lacks if that is 0. It
	// goes by the numbers in Arc.
	Penalty []float64

	Terms []form.Term
	// Load is nil, or has that of each vertex of a whole problem. No bound here uses it.
	Load []form.Load
	// Degree is positive, and Scale times it is about what a vertex's pairs can be worth.
	// These two set the lengths of steps. No bound rests on them.
	Degree []float64
	Scale  float64

	// Inside and Outside sum each vertex's positive weights to those of the larger problem that are
	// fixed in and out.
	Inside, Outside []float64
	Linear          []float64
	Constant        float64
	// Margin bounds the error that rounding in these numbers gives any value.
	Margin float64
}

// Size returns the number of vertices.
func (p *Problem) Size() int { return len(p.Degree) }

// Row returns v's neighbours and the weights of those edges.
func (p *Problem) Row(v int) ([]int32, []float64) {
	from, to := p.Start[v], p.Start[v+1]
	return p.Target[from:to], p.Weight[from:to]
}

// LinkArcs fills Reverse. Each row must be in rising order.
func (p *Problem) LinkArcs() {
	p.Reverse = resize(p.Reverse, len(p.Target)+p.Size())
	next := p.Reverse[len(p.Target):]
	copy(next, p.Start)
	for arc, u := range p.Target {
		p.Reverse[arc] = next[u]
		next[u]++
	}
	p.Reverse = p.Reverse[:len(p.Target)]
}

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resize(s, n)
	clear(s)
	return s
}

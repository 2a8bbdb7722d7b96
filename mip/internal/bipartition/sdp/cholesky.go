package sdp

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/modmax/modmax/mip/internal/problem"
)

// maxCholesky keeps a check by gonum, which cannot be interrupted, short.
const maxCholesky = 500

// choleskyBound is factor.bound by gonum's dense Cholesky factorisation, with
// the terms of rank one added in. It is far slower, but a positive definite matrix
// cannot suffer the growth that a small pivot causes in the bordered one.
//
// The corner entry is chosen so that the matrix is definite when the bound is
// below goal.
func choleskyBound(p *problem.Problem, fixed problem.Sides, y []float64, goal float64) float64 {
	var free []int
	row := make([]int, len(fixed))
	for v, side := range fixed {
		if side == 0 {
			row[v] = len(free)
			free = append(free, v)
		}
	}
	one := len(free)
	matrix := nullMatrix(p, fixed, free)
	for i, v := range free {
		matrix.SetSym(i, i, matrix.At(i, i)+y[v])
		matrix.SetSym(i, one, matrix.At(i, one)-p.Field(fixed, v))
		targets, weights := p.Row(v)
		for e, u := range targets {
			if fixed[u] == 0 && row[u] > i {
				matrix.SetSym(i, row[u], matrix.At(i, row[u])-weights[e])
			}
		}
	}
	plain, _ := valueBound(p, fixed, y, 0, 0)
	lift := 4 * (goal - plain) / p.WeightScale
	matrix.SetSym(one, one, matrix.At(one, one)-fixedAgreement(p, fixed)+lift)

	var cholesky mat.Cholesky
	if !cholesky.Factorize(matrix) {
		return math.Inf(1)
	}
	upper, growth := cholesky.RawU(), math.Abs(lift)
	for i := range one + 1 {
		sum := 0.0
		for j := i; j <= one; j++ {
			sum += math.Abs(upper.At(i, j))
		}
		growth += sum * sum
	}
	corner := upper.At(one, one)
	bound, _ := valueBound(p, fixed, y, corner*corner-lift, growth)
	return bound
}

// nullMatrix is that of Σ c·(mᵀx)², with a row for each free vertex and a last one for all
// fixed ones.
func nullMatrix(p *problem.Problem, fixed problem.Sides, free []int) *mat.SymDense {
	size := len(free) + 1
	upper, mass := make([]float64, size*size), make([]float64, size)
	for _, t := range p.Terms {
		for i, v := range free {
			mass[i] = t.Mass[v]
		}
		mass[size-1] = t.Tilt(fixed)
		for i := range size {
			multiple, row := t.Coefficient/p.WeightScale*mass[i], upper[i*size:][:size]
			for j := i; j < size; j++ {
				row[j] += multiple * mass[j]
			}
		}
	}
	return mat.NewSymDense(size, upper)
}

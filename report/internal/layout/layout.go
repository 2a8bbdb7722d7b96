// Package layout places discs in the plane by forces (Fruchterman and Reingold 1991).
package layout

import (
	"math"
	"math/cmplx"
)

// Link pulls two discs together.
type Link struct {
	From, To int
	Strength float64
}

// Spiral returns evenly spread points about 0, the first in the middle.
func Spiral(count int, spacing float64) []complex128 {
	const goldenAngle = 2.399963229728653
	points := make([]complex128, count)
	for i := range points {
		points[i] = cmplx.Rect(spacing*math.Sqrt(float64(i)+0.5), goldenAngle*float64(i))
	}
	return points
}

// Settle moves the centres. A disc of radius 1 wants a distance of several from its
// neighbours. It takes time in proportion to the square of their number.
func Settle(centres []complex128, radii []float64, links []Link) {
	const rounds, repulsion, gravity = 120, 9.0, 0.35
	forces, area := make([]complex128, len(centres)), 0.0
	for _, r := range radii {
		area += r * r
	}
	for round := range rounds {
		for i, at := range centres {
			forces[i] = scale(at, -gravity*radii[i]*radii[i])
			for j, other := range centres[:i] {
				apart, mass := at-other, radii[i]*radii[j]
				push := scale(apart, repulsion*mass*mass/(squared(apart)+0.01))
				forces[i], forces[j] = forces[i]+push, forces[j]-push
			}
		}
		for _, l := range links {
			apart := centres[l.From] - centres[l.To]
			pull := scale(apart, l.Strength*math.Sqrt(squared(apart))/3)
			forces[l.From], forces[l.To] = forces[l.From]-pull, forces[l.To]+pull
		}
		reach := 0.4 * math.Sqrt(area) * math.Pow(0.005, float64(round)/rounds)
		for i, force := range forces {
			centres[i] += scale(force, min(1/(radii[i]*radii[i]), reach/(math.Sqrt(squared(force))+1e-9)))
		}
	}
	for range rounds / 4 {
		separate(centres, radii)
	}
}

func separate(centres []complex128, radii []float64) {
	for i := range centres {
		for j := range i {
			apart, wanted := centres[i]-centres[j], 1.15*(radii[i]+radii[j])
			if squared(apart) < wanted*wanted && apart != 0 {
				step := scale(apart, wanted/cmplx.Abs(apart)-1)
				share := radii[j] / (radii[i] + radii[j])
				centres[i], centres[j] = centres[i]+scale(step, share), centres[j]-scale(step, 1-share)
			}
		}
	}
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, factor float64) complex128 { return complex(real(z)*factor, imag(z)*factor) }

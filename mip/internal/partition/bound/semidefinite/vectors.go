package semidefinite

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/mip/internal/dense"
)

// A step that turns back by more than overshoot times the last one raises a vector's damping.
const overshoot, moreCaution, lessCaution = 1, 1.1, 0.995

// vectors are the rows of U, each of length 1. Those beyond the problem's size are 0.
type vectors struct {
	degree                       []float32
	stride, rank                 int
	entries, velocity, gradients []float32
	// byVertex and byDimension are Uᵀ and U in the panels of dense.Multiply. They keep the
	// vectors as they were while tasks move them.
	byVertex, byDimension []float32
	// diagonal has the multiplier of each vector's length, as of its last climb.
	diagonal []float32
	// caution multiplies each vector's damping.
	caution []float32
}

// pace is that of a gradient step with momentum, which then adds noise of about this length.
type pace struct {
	momentum, damping float32
	noise             float64
}

func newVectors(degree []float32, stride, rank int, random *rand.Rand) *vectors {
	matrix := func() []float32 { return make([]float32, stride*rank) }
	u := &vectors{
		degree: degree, stride: stride, rank: rank, diagonal: make([]float32, len(degree)),
		caution: slices.Repeat([]float32{1}, len(degree)),
		entries: matrix(), velocity: matrix(), gradients: matrix(), byVertex: matrix(), byDimension: matrix(),
	}
	for v := range degree {
		own := u.entries[v*rank:][:rank]
		for d := range own {
			own[d] = random.Float32() - 0.5
		}
		normalize(own)
	}
	return u
}

// fork returns vectors that move on their own, but share the workspace.
func (u *vectors) fork() *vectors {
	other := *u
	other.entries, other.velocity, other.diagonal = slices.Clone(u.entries), make([]float32, len(u.velocity)), slices.Clone(u.diagonal)
	other.caution = slices.Repeat([]float32{1}, len(u.degree))
	return &other
}

func normalize(vector []float32) {
	squares := float32(0)
	for _, x := range vector {
		squares += x * x
	}
	scale := 1 / float32(math.Sqrt(float64(squares)))
	for d := range vector {
		vector[d] *= scale
	}
}

func (u *vectors) pack() {
	const width = dense.TileColumns
	for v := range u.degree {
		own, column := u.entries[v*u.rank:][:u.rank], u.byVertex[v/width*width*u.rank+v%width:]
		for d, x := range own {
			column[d*width] = x
		}
		for d := 0; d < u.rank; d += width {
			copy(u.byDimension[d*u.stride+v*width:], own[d:d+width])
		}
	}
}

// multiply sets a task's rows of products to those of UUᵀ.
func (u *vectors) multiply(products []float32, top int) {
	for column := 0; column < u.stride; column += dense.TileColumns {
		panel := u.byVertex[column*u.rank:][:dense.TileColumns*u.rank]
		for v := top; v < top+taskRows; v += dense.TileRows {
			dense.Multiply(products[v*u.stride+column:], u.entries[v*u.rank:], panel, u.stride, u.rank)
		}
	}
}

// climb moves a task's vectors towards a greater Σ coefficient·X, given their rows of coefficients.
func (u *vectors) climb(rows []float32, top int, p pace, seed uint64) {
	for d := 0; d < u.rank; d += dense.TileColumns {
		panel := u.byDimension[d*u.stride:][:dense.TileColumns*u.stride]
		for i := 0; i < taskRows; i += dense.TileRows {
			dense.Multiply(u.gradients[(top+i)*u.rank+d:], rows[i*u.stride:], panel, u.rank, u.stride)
		}
	}
	state, amplitude := rand.NewPCG(seed, uint64(top)).Uint64(), float32(p.noise*math.Sqrt(3/float64(u.rank))*0x1p-31)
	for v := top; v < min(top+taskRows, len(u.degree)); v++ {
		own := u.entries[v*u.rank:][:u.rank]
		gradient, velocity := u.gradients[v*u.rank:][:len(own)], u.velocity[v*u.rank:][:len(own)]
		var along, drift, agreement, speed float32
		for d, x := range own {
			along, drift = along+x*gradient[d], drift+x*velocity[d]
			agreement, speed = agreement+gradient[d]*velocity[d], speed+velocity[d]*velocity[d]
		}
		u.diagonal[v] = along
		rate := 1 / max(u.caution[v]*p.damping*u.degree[v], along)
		// Vectors move all at once, and the penalties can make them overshoot from step to step.
		if rate*(agreement-along*drift) < -overshoot*speed {
			u.caution[v] *= moreCaution
		} else {
			u.caution[v] = max(1, u.caution[v]*lessCaution)
		}
		for d, x := range own {
			velocity[d] = p.momentum*(velocity[d]-drift*x) + rate*(gradient[d]-along*x)
			state = state*6364136223846793005 + 1442695040888963407
			own[d] = x + velocity[d] + amplitude*float32(int32(state>>32))
		}
		normalize(own)
	}
}

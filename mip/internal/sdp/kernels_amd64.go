//go:build !purego

package sdp

import "github.com/modmax/modmax/mip/internal/dense"

func sweep(r *rows, free []int32) {
	if dense.HasAVX2 {
		sweepAVX2(r, free)
	} else {
		sweepPortable(r, free)
	}
}

func measure(r *rows) {
	if dense.HasAVX2 {
		measureAVX2(r)
	} else {
		measurePortable(r)
	}
}

func resum(r *rows) {
	if dense.HasAVX2 {
		resumAVX2(r)
	} else {
		resumPortable(r)
	}
}

//go:noescape
func sweepAVX2(r *rows, free []int32)

//go:noescape
func measureAVX2(r *rows)

//go:noescape
func resumAVX2(r *rows)

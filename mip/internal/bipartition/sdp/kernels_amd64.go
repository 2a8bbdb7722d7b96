//go:build !purego

package sdp

import "github.com/modmax/modmax/mip/internal/dense"

func fastestKernels(plain bool) kernels {
	switch {
	case !dense.HasAVX2:
		return portableKernels(plain)
	case plain:
		return kernels{sweepAVX2, measureAVX2, resumAVX2}
	}
	return kernels{sweepTermsAVX2, measureTermsAVX2, resumTermsAVX2}
}

//go:noescape
func sweepAVX2(r *rows, free []int32)

//go:noescape
func measureAVX2(r *rows)

//go:noescape
func resumAVX2(r *rows)

//go:noescape
func sweepTermsAVX2(r *rows, free []int32)

//go:noescape
func measureTermsAVX2(r *rows)

//go:noescape
func resumTermsAVX2(r *rows)

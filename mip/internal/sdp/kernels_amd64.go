//go:build !purego

package sdp

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func sweep(r *rows, free []int32) {
	if hasAVX2 {
		sweepAVX2(r, free)
	} else {
		sweepPortable(r, free)
	}
}

func measure(r *rows) {
	if hasAVX2 {
		measureAVX2(r)
	} else {
		measurePortable(r)
	}
}

func resum(r *rows) {
	if hasAVX2 {
		resumAVX2(r)
	} else {
		resumPortable(r)
	}
}

func updatePanel(panel, source, factors []float64, width, stride int) {
	if hasAVX2 {
		updatePanelAVX2(panel, source, factors, width, stride)
	} else {
		updatePanelPortable(panel, source, factors, width, stride)
	}
}

//go:noescape
func sweepAVX2(r *rows, free []int32)

//go:noescape
func measureAVX2(r *rows)

//go:noescape
func resumAVX2(r *rows)

// updatePanelAVX2 needs a width that is a multiple of panelColumns.
//
//go:noescape
func updatePanelAVX2(panel, source, factors []float64, width, stride int)

package element

import "github.com/modmax/modmax/graphio/internal/network"

// NumberKind tells a whole number from a real one by its spelling.
func NumberKind(spelled string) network.Kind {
	for i := range len(spelled) {
		if b := spelled[i]; (b < '0' || b > '9') && (i > 0 || b != '-' && b != '+') {
			return network.Real
		}
	}
	return network.Integer
}

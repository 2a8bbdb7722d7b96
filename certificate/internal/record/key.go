package record

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"

	"github.com/modmax/modmax/certificate/internal/check"
)

// fingerprint stands for the vertices of a community, whatever its label. That of no
// vertices is the zero value.
type fingerprint [sha256.Size]byte

func fingerprintOf(members []int32) fingerprint {
	if len(members) == 0 {
		return fingerprint{}
	}
	content := make([]byte, 0, 4*len(members))
	for _, v := range members {
		content = binary.LittleEndian.AppendUint32(content, uint32(v))
	}
	return sha256.Sum256(content)
}

// divisionKey stands for a subproblem.
type divisionKey [2]fingerprint

func keyOf(first, second fingerprint) divisionKey {
	if bytes.Compare(first[:], second[:]) > 0 {
		return divisionKey{second, first}
	}
	return divisionKey{first, second}
}

// keyMaker gives the keys of a partition's subproblems. It reads a community only if that is asked
// for, and only once, however many subproblems it is in.
type keyMaker struct {
	outline *check.Outline
	known   map[int]fingerprint
}

func (m keyMaker) key(pair [2]int) divisionKey {
	if pair[0] == pair[1] {
		return keyOf(m.fingerprint(pair[0]), fingerprint{})
	}
	return keyOf(m.fingerprint(pair[0]), m.fingerprint(pair[1]))
}

func (m keyMaker) fingerprint(label int) fingerprint {
	if _, isKnown := m.known[label]; !isKnown {
		m.known[label] = fingerprintOf(m.outline.Community(label).Members)
	}
	return m.known[label]
}

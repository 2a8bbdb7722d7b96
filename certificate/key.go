package certificate

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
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

// fingerprints reads each community once, however many subproblems it is in.
func fingerprints(o *outline) map[int]fingerprint {
	prints := make(map[int]fingerprint, len(o.members))
	for label, members := range o.members {
		prints[label] = fingerprintOf(members)
	}
	return prints
}

// divisionKey stands for a subproblem.
type divisionKey [2]fingerprint

func keyOf(first, second fingerprint) divisionKey {
	if bytes.Compare(first[:], second[:]) > 0 {
		return divisionKey{second, first}
	}
	return divisionKey{first, second}
}

// pair returns the labels of the key's communities, if both are among these.
func (k divisionKey) pair(labelOf map[fingerprint]int) (pair [2]int, found bool) {
	// The zero value, which stands for no second community, is the lesser.
	if k[0] == (fingerprint{}) {
		k[0] = k[1]
	}
	first, hasFirst := labelOf[k[0]]
	second, hasSecond := labelOf[k[1]]
	return [2]int{min(first, second), max(first, second)}, hasFirst && hasSecond
}

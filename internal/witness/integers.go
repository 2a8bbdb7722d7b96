package witness

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
)

// Integers are zigzag varints, as in Protocol Buffers, and stored as base64. Most take a byte.
type Integers []byte

// Append adds one.
func (l Integers) Append(x int32) Integers { return binary.AppendVarint(l, int64(x)) }

// Unpack fills values, and reports whether the list has just that many.
func (l Integers) Unpack(values []int32) bool {
	for i := range values {
		x, size := binary.Varint(l)
		if size <= 0 || x < math.MinInt32 || x > math.MaxInt32 {
			return false
		}
		values[i], l = int32(x), l[size:]
	}
	return len(l) == 0
}

// Entry is one of a sparse list.
type Entry struct{ Index, Value int32 }

// SparseIntegers packs entries of rising index, as Sparse reads them.
func SparseIntegers(entries []Entry) (l Integers) {
	next := int32(0)
	for _, e := range entries {
		l, next = l.Append(e.Index-next).Append(e.Value), e.Index+1
	}
	return l
}

// Sparse reads pairs of how many positions to skip and of a value. It reports whether they all lie
// within that length.
func (l Integers) Sparse(length int) (entries []Entry, ok bool) {
	for next := int64(0); len(l) > 0; next++ {
		skip, size := binary.Varint(l)
		if size <= 0 || skip < 0 || skip >= int64(length)-next {
			return nil, false
		}
		value, valueSize := binary.Varint(l[size:])
		if next += skip; valueSize <= 0 || value < math.MinInt32 || value > math.MaxInt32 {
			return nil, false
		}
		entries, l = append(entries, Entry{int32(next), int32(value)}), l[size+valueSize:]
	}
	return entries, true
}

// AppendSet adds the size of a set in rising order, and then how many numbers each member skips.
func (l Integers) AppendSet(members []int32) Integers {
	l = l.Append(int32(len(members)))
	next := int32(0)
	for _, v := range members {
		l = l.Append(v - next)
		next = v + 1
	}
	return l
}

// Sets undoes AppendSet. It reports whether each set has members, all of them below that size.
func (l Integers) Sets(size int) (sets [][]int32, ok bool) {
	// take returns the next integer, if that is at least 0 and below a limit.
	take := func(limit int) (int, bool) {
		x, length := binary.Varint(l)
		l = l[max(length, 0):]
		return int(x), length > 0 && x >= 0 && x < int64(limit)
	}
	for len(l) > 0 {
		count, ok := take(min(size, len(l)) + 1)
		if !ok || count == 0 {
			return nil, false
		}
		members, next := make([]int32, count), 0
		for i := range members {
			skip, ok := take(size - next)
			if !ok {
				return nil, false
			}
			members[i] = int32(next + skip)
			next += skip + 1
		}
		sets = append(sets, members)
	}
	return sets, true
}

// AppendText implements encoding.TextAppender.
func (l Integers) AppendText(text []byte) ([]byte, error) {
	return base64.StdEncoding.AppendEncode(text, l), nil
}

// MarshalText implements encoding.TextMarshaler.
func (l Integers) MarshalText() ([]byte, error) { return l.AppendText(nil) }

// UnmarshalText implements encoding.TextUnmarshaler.
func (l *Integers) UnmarshalText(text []byte) (err error) {
	if *l, err = base64.StdEncoding.AppendDecode(nil, text); err != nil {
		return errors.New("a list of integers is not base64")
	}
	return nil
}

// Package sweep finds the best partition for every resolution in a range.
//
// The value of a partition is a line in γ, and the optimum is the upper envelope of all such lines. That is
// convex. So a partition that is optimal at two resolutions is optimal between them, and only the points
// where two lines of the envelope cross need a search or a proof (Eisner and Severance 1976).
package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/form"
)

// Line is a partition with its value at every resolution.
type Line struct {
	form.Line
	Communities int
	// labels take half the memory of a partition.
	labels []int32
}

// Partition returns a copy.
func (l *Line) Partition() graph.Partition {
	p := make(graph.Partition, len(l.labels))
	for v, label := range l.labels {
		p[v] = int(label)
	}
	return p
}

// Value returns that at a resolution.
func (l *Line) Value(gamma float64) float64 { return l.At(gamma).Float64() }

// leadOver returns by how much it beats another line at a resolution. It subtracts before it rounds.
func (l *Line) leadOver(other *Line, gamma float64) float64 {
	return l.Minus(other.Line).At(gamma).Float64()
}

// widestTie is a quarter of what a proved piece may fall short by; see Sweep.isProvedAt.
const widestTie = 2.5e-13

// tie is a lead too small to count. It may come from the rounding of γ, or of decimal weights.
func (l *Line) tie(gamma float64) float64 {
	size := 1 + math.Abs(l.Inner.Float64()) + gamma*math.Abs(l.Null.Float64())
	return min(1e-14*size, widestTie)
}

// steeperBy returns by how much its null model exceeds that of another line.
func (l *Line) steeperBy(other *Line) float64 { return l.Null.Sub(other.Null).Float64() }

// Piece is the range in which a line is the best known.
type Piece struct {
	From, To float64
	*Line
}

// Width is on a logarithmic scale, since γ is one.
func (p Piece) Width() float64 { return math.Log(p.To / p.From) }

// envelope has the lines that are the best somewhere in a range.
type envelope struct {
	from, to float64
	// lines has the one for the lowest γ first. There are no more than most.
	lines []*Line
	most  int
}

func crossing(left, right *Line) float64 {
	return left.Inner.Sub(right.Inner).Float64() / left.steeperBy(right)
}

// lead returns the most by which a line beats both of its neighbours, less what may be rounding.
// Either may be nil.
func (e *envelope) lead(left, line, right *Line) float64 {
	switch {
	case left == nil && right == nil:
		return math.Inf(1)
	case left == nil:
		return line.leadOver(right, e.from) - line.tie(e.from)
	case right == nil:
		return line.leadOver(left, e.to) - line.tie(e.to)
	}
	gamma := min(max(crossing(left, right), e.from), e.to)
	return min(line.leadOver(left, gamma), line.leadOver(right, gamma)) - line.tie(gamma)
}

// lineAt is nil beyond the ends.
func lineAt(lines []*Line, i int) *Line {
	if i < 0 || i >= len(lines) {
		return nil
	}
	return lines[i]
}

func (e *envelope) leadOf(i int) float64 {
	return e.lead(lineAt(e.lines, i-1), e.lines[i], lineAt(e.lines, i+1))
}

// admit reports whether the line is now a part of the envelope. Of two that tie, the earlier stays.
func (e *envelope) admit(line *Line) bool {
	at, _ := slices.BinarySearchFunc(e.lines, line, func(a, b *Line) int { return cmp.Compare(b.steeperBy(a), 0) })
	if !(e.lead(lineAt(e.lines, at-1), line, lineAt(e.lines, at)) > 0) {
		return false
	}
	e.lines = slices.Insert(e.lines, at, line)
	for at+1 < len(e.lines) && !(e.leadOf(at+1) > 0) {
		e.lines = slices.Delete(e.lines, at+1, at+2)
	}
	for ; at > 0 && !(e.leadOf(at-1) > 0); at-- {
		e.lines = slices.Delete(e.lines, at-1, at)
	}
	if len(e.lines) <= e.most {
		return true
	}
	least := at
	for i := range e.lines {
		if e.leadOf(i) < e.leadOf(least) {
			least = i
		}
	}
	e.lines = slices.Delete(e.lines, least, least+1)
	return least != at
}

// Pieces returns them from the lowest γ on. Each begins where the one before ends.
func (e *envelope) Pieces() (pieces []Piece) {
	from := e.from
	for i, line := range e.lines {
		to := e.to
		if next := lineAt(e.lines, i+1); next != nil {
			gamma := crossing(line, next)
			to = min(to, simplestNear(gamma, min(line.tie(gamma)/line.steeperBy(next)/4, 1e-9*gamma)))
		}
		if to > from || to == e.to && pieces == nil {
			pieces, from = append(pieces, Piece{from, to, line}), to
		}
	}
	return pieces
}

// simplestNear returns the first convergent of x's continued fraction that is within this distance. With
// whole weights that is the true crossing, whichever two of the lines through it gave x.
func simplestNear(x, distance float64) float64 {
	numerator, earlierNumerator, denominator, earlierDenominator := 1.0, 0.0, 0.0, 1.0
	for rest := x; denominator < 1<<24; {
		whole := math.Floor(rest)
		numerator, earlierNumerator = whole*numerator+earlierNumerator, numerator
		denominator, earlierDenominator = whole*denominator+earlierDenominator, denominator
		if math.Abs(numerator/denominator-x) <= distance {
			return numerator / denominator
		}
		rest = 1 / (rest - whole)
	}
	return x
}

// site is an end of a piece. At the ends of the range, both of its pieces are the same.
type site struct {
	gamma       float64
	left, right Piece
}

func (e *envelope) sites() (sites []site) {
	pieces := e.Pieces()
	for i, p := range pieces {
		sites = append(sites, site{p.From, pieces[max(i-1, 0)], p})
	}
	if last := pieces[len(pieces)-1]; last.To > last.From {
		sites = append(sites, site{last.To, last, last})
	}
	return sites
}

// widestFirst puts those first that matter to most of the range.
func widestFirst(sites []site) []site {
	width := func(s site) float64 { return max(s.left.Width(), s.right.Width()) }
	slices.SortStableFunc(sites, func(a, b site) int { return cmp.Compare(width(b), width(a)) })
	return sites
}

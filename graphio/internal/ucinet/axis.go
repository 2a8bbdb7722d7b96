package ucinet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/memory"
)

// unknown is the length of an axis that the header does not give.
const unknown = -1

// axis is the rows or the columns of a matrix.
type axis struct {
	declared int
	// embedded says that the data have labels in place of numbers.
	embedded bool
	labels   []string
	// UCINET ignores case, so a label is looked up as written and then in capitals.
	written, capitals map[string]int32
	// folded is a label that differed from an earlier one only in case.
	folded string
	meter  memory.Meter
}

func newAxis() *axis {
	return &axis{declared: unknown, written: map[string]int32{}, capitals: map[string]int32{}}
}

func (a *axis) length() int { return max(a.declared, len(a.labels)) }

func (a *axis) isFull() bool { return a.declared != unknown && len(a.labels) >= a.declared }

func (a *axis) add(line int, label string) error {
	if _, repeated := a.written[label]; repeated || label == "" {
		return text.Faultf(line, "the label %s is empty or repeated", text.Quote(label))
	}
	label = strings.Clone(label)
	position := int32(len(a.labels))
	a.labels, a.written[label], a.capitals[strings.ToUpper(label)] = append(a.labels, label), position, position
	const perLabel = 100
	return a.meter.Add(perLabel + 2*len(label))
}

func (a *axis) find(label string) (position int32, known bool) {
	if position, known = a.written[label]; known {
		return position, true
	}
	if position, known = a.capitals[strings.ToUpper(label)]; known {
		a.folded = label
	}
	return position, known
}

// resolve returns the position that a word of the data stands for.
func (a *axis) resolve(line int, word string) (int32, error) {
	if !a.embedded {
		number, err := strconv.Atoi(word)
		if err != nil || number < 1 || number > a.length() {
			return 0, text.Faultf(line, "expected a vertex from 1 to %d, but found %s; names need \"labels embedded\" in the header", a.length(), text.Quote(word))
		}
		return int32(number - 1), nil
	}
	if position, known := a.find(word); known {
		return position, nil
	}
	if a.isFull() {
		return 0, text.Faultf(line, "%d labels are declared, but %s is one more", a.declared, text.Quote(word))
	}
	return int32(len(a.labels)), a.add(line, word)
}

// name gives the labels to vertices that are named by their numbers. Any beyond the
// labels get numbers that no label has.
func (a *axis) name(vertices []string) {
	number := len(a.labels)
	for v := copy(vertices, a.labels); v < len(vertices); v++ {
		for taken := true; taken; {
			number++
			vertices[v] = strconv.Itoa(number)
			_, taken = a.written[vertices[v]]
		}
	}
}

// placesIn returns the position of each label on another axis, or -1, and how many have one.
func (a *axis) placesIn(other *axis) (places []int32, shared int) {
	places = slices.Repeat([]int32{-1}, len(a.labels))
	taken := make([]bool, len(other.labels))
	for i, label := range a.labels {
		if place, known := other.find(label); known && !taken[place] {
			places[i], taken[place] = place, true
			shared++
		}
	}
	return places, shared
}

package highs

// Model is a mixed-integer linear program whose objective is maximised. The zero
// value is an empty model. Infinite bounds are written with math.Inf.
type Model struct {
	cost, lower, upper []float64
	integrality        []int32
	hasInteger         bool

	rowLower, rowUpper []float64
	start, index       []int32
	value              []float64
}

// Term is a coefficient of one column in a row.
type Term struct {
	Column      int
	Coefficient float64
}

// AddContinuous adds a real variable and returns its column.
func (m *Model) AddContinuous(cost, lower, upper float64) int {
	m.cost = append(m.cost, cost)
	m.lower = append(m.lower, lower)
	m.upper = append(m.upper, upper)
	m.integrality = append(m.integrality, 0)
	return len(m.cost) - 1
}

// AddInteger adds a whole variable and returns its column.
func (m *Model) AddInteger(cost, lower, upper float64) int {
	column := m.AddContinuous(cost, lower, upper)
	m.integrality[column], m.hasInteger = 1, true
	return column
}

// AddRow requires the sum of the terms to lie between lower and upper.
func (m *Model) AddRow(lower, upper float64, terms ...Term) {
	m.rowLower = append(m.rowLower, lower)
	m.rowUpper = append(m.rowUpper, upper)
	m.start = append(m.start, int32(len(m.index)))
	for _, term := range terms {
		m.index = append(m.index, int32(term.Column))
		m.value = append(m.value, term.Coefficient)
	}
}

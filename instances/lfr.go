package instances

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/modmax/modmax/graph"
)

// lfr is the benchmark of Lancichinetti, Fortunato and Radicchi (2008): degrees and
// the sizes of communities follow power laws.
func lfr(s settings, random *rand.Rand) ([]graph.Edge, graph.Partition, error) {
	n, mean := int(s["n"]), s["degree"]
	degrees := powerLaw{1, cmp.Or(s["max-degree"], max(mean, min(10*mean, s["n"]/20))), s["degree-exponent"]}
	smallest := cmp.Or(s["min-size"], math.Ceil(mean))
	sizes := powerLaw{smallest, cmp.Or(s["max-size"], max(smallest, min(5*degrees.high, s["n"]/10), degrees.high+1)), s["size-exponent"]}
	switch {
	case degrees.high < mean || degrees.high >= s["n"]:
		return nil, nil, errors.New("max-degree must be between degree and n − 1")
	case sizes.low > sizes.high || sizes.low > s["n"]:
		return nil, nil, errors.New("min-size cannot exceed max-size or n")
	case max(degrees.exponent, sizes.exponent) > 10:
		return nil, nil, errors.New("an exponent cannot exceed 10")
	case degrees.mean() > mean*1.001:
		return nil, nil, errors.New("degree is too low for that max-degree and degree-exponent")
	}
	degrees.fitMean(mean)
	inner, outer := make([]int, n), make([]int, n)
	for v := range n {
		k := roundAtRandom(degrees.quantile(random.Float64()), random)
		outer[v] = roundAtRandom(float64(k)*s["mixing"], random)
		inner[v] = k - outer[v]
	}
	communities := place(inner, drawSizes(n, sizes, random), random)
	w := newWiring(inner, outer, random)
	all := make([]int32, 0, n)
	for _, members := range communities.Communities() {
		w.connect(members, inner, func(u, v int32) bool { return u != v })
		all = append(all, members...)
	}
	w.connect(all, outer, func(u, v int32) bool { return communities[u] != communities[v] })
	return w.edges, communities, nil
}

func roundAtRandom(x float64, random *rand.Rand) int { return int(x + random.Float64()) }

// powerLaw has a density in proportion to x^-exponent.
type powerLaw struct{ low, high, exponent float64 }

func (p powerLaw) quantile(share float64) float64 {
	power := 1 - p.exponent
	if math.Abs(power) < 1e-6 {
		return p.low * math.Pow(p.high/p.low, share)
	}
	return math.Pow((1-share)*math.Pow(p.low, power)+share*math.Pow(p.high, power), 1/power)
}

func (p powerLaw) mean() (mean float64) {
	const points = 4096
	for i := range points {
		mean += p.quantile((float64(i)+0.5)/points) / points
	}
	return mean
}

func (p *powerLaw) fitMean(mean float64) {
	for step := (mean - p.low) / 2; step > 1e-6; step /= 2 {
		p.low += math.Copysign(step, mean-p.mean())
	}
}

// drawSizes returns sizes that add up to n, the largest first.
func drawSizes(n int, law powerLaw, random *rand.Rand) (sizes []int) {
	for float64(n) >= law.low {
		size := min(int(math.Round(law.quantile(random.Float64()))), n)
		sizes, n = append(sizes, size), n-size
	}
	slices.Sort(sizes)
	for i := range n {
		sizes[i%len(sizes)]++
	}
	slices.SortFunc(sizes, func(a, b int) int { return b - a })
	return sizes
}

// place gives each vertex a random seat in a community that has room for its inner
// edges. If none has, it lowers their number.
func place(inner, sizes []int, random *rand.Rand) graph.Partition {
	order := random.Perm(len(inner))
	slices.SortStableFunc(order, func(a, b int) int { return inner[b] - inner[a] })
	communities, opened := make(graph.Partition, len(inner)), 0
	var seats []int
	for _, v := range order {
		for ; opened < len(sizes) && (sizes[opened] > inner[v] || len(seats) == 0); opened++ {
			seats = append(seats, slices.Repeat([]int{opened}, sizes[opened])...)
		}
		i := random.IntN(len(seats))
		communities[v], seats[i], seats = seats[i], seats[len(seats)-1], seats[:len(seats)-1]
		inner[v] = min(inner[v], sizes[communities[v]]-1)
	}
	return communities
}

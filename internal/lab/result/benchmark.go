package result

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/saddle/saddle/solve"
)

// Cost is what a run spent, and how it ended. In JSON it is null unless it converged.
type Cost struct {
	Amount float64
	Status solve.Status // empty for no run
}

// CostOf returns a run's cost.
func (m Metric) CostOf(r Run) Cost { return Cost{m.Of(r), r.Status} }

// Solved reports whether the amount is that of reaching the tolerance.
func (c Cost) Solved() bool { return c.Status == solve.Converged }

// toSolve is infinite for a run that did not reach the tolerance.
func (c Cost) toSolve() float64 {
	if c.Solved() {
		return c.Amount
	}
	return math.Inf(1)
}

// MarshalJSON implements json.Marshaler.
func (c Cost) MarshalJSON() ([]byte, error) { return Number(c.toSolve()).MarshalJSON() }

// UnmarshalJSON implements json.Unmarshaler.
func (c *Cost) UnmarshalJSON(data []byte) error {
	err := (*Number)(&c.Amount).UnmarshalJSON(data)
	if Number(c.Amount).Finite() {
		c.Status = solve.Converged
	}
	return err
}

// Spread sums up some costs, of which the unsolved are the highest.
type Spread struct {
	Median Cost `json:"median"`
	Low    Cost `json:"low"`
	High   Cost `json:"high"`
}

func spreadOf(costs []Cost) Spread {
	n := len(costs)
	if n == 0 {
		return Spread{}
	}
	costs = slices.Clone(costs)
	slices.SortFunc(costs, func(a, b Cost) int {
		return cmp.Or(cmp.Compare(a.toSolve(), b.toSolve()), cmp.Compare(a.Amount, b.Amount), cmp.Compare(a.Status, b.Status))
	})
	median := costs[n/2]
	if !Unreachable(costs[(n-1)/2].Status) {
		median.Amount = (median.Amount + costs[(n-1)/2].Amount) / 2
	}
	return Spread{median, costs[0], costs[n-1]}
}

// Benchmark compares methods over many problems by one cost. An instance is a
// problem with one seed; it counts once all its runs are there.
type Benchmark struct {
	Metric            Metric
	Finished, Of      int     // instances
	Shared            Variant // the changes that every problem has, which their names leave out
	Scores            []Score
	Problems          []ProblemCosts
	MostRunsToAMedian int // over 1 if seeds were varied
}

// Score is one method's record.
type Score struct {
	Method string `json:"method"`
	Solved int    `json:"solved"`
	Of     int    `json:"of"`
	Wins   int    `json:"wins"` // instances on which no method is cheaper
	// Spread is over the seeds, of each seed's median over the problems.
	Spread
	Mean Number `json:"shifted_geometric_mean"`
	// AtLeast says that the mean counts unsolved instances, and is a lower bound.
	AtLeast bool `json:"at_least,omitempty"`
	// Ratios has each solved instance's cost over the least of any method, rising.
	// They are the steps of Dolan and Moré's performance profile.
	Ratios []Number `json:"ratios"`
}

// ProblemCosts is one problem, with every seed.
type ProblemCosts struct {
	Name     Variant   // with no seed
	Variants []Variant // one for each seed
	Costs    []Spread  // over the seeds, for each of the Scores
	Open     bool      // some of its runs are missing
}

// Shift is added to each cost in a geometric mean, so that the easiest problems do not decide it.
func (m Metric) Shift() float64 {
	if m == Seconds {
		return 0.01
	}
	return 10
}

// Benchmark compares the file's methods. Those that differ only in their seed are one.
func (f File) Benchmark(m Metric) Benchmark {
	costs, open := map[Cell][]Cost{}, map[Variant]bool{}
	methods := map[Cell]bool{}
	for _, cell := range f.Missing() {
		methods[cell.solver()], open[cell.Variant] = true, true
	}
	dearest := 0.0
	for _, run := range f.Runs {
		solver := run.solver()
		cell := Cell{solver.Method, run.Variant}
		costs[cell] = append(costs[cell], m.CostOf(run))
		methods[solver] = true
		if _, seen := open[run.Variant]; !seen {
			open[run.Variant] = false
		}
		dearest = max(dearest, m.Of(run))
	}
	b := Benchmark{Metric: m, Of: len(open)}
	for _, method := range slices.SortedFunc(maps.Keys(methods), Cell.Compare) {
		b.Scores = append(b.Scores, Score{Method: method.Method, Of: b.Of, Ratios: []Number{}})
	}
	variants := slices.SortedFunc(maps.Keys(open), Variant.Compare)
	slices.SortStableFunc(variants, f.CompareEntries)
	b.addProblems(variants, open, costs)
	variants = slices.DeleteFunc(variants, func(v Variant) bool { return open[v] })
	b.score(variants, costs, dearest)
	return b
}

// solver is the cell's method, with no seed.
func (c Cell) solver() Cell { return Cell{Method: c.Without(MethodSeed).Method} }

func (b *Benchmark) addProblems(variants []Variant, open map[Variant]bool, costs map[Cell][]Cost) {
	if len(variants) > 0 {
		for _, axis := range variants[0].axes() {
			if !slices.ContainsFunc(variants, func(v Variant) bool { return v.Value(axis) != variants[0].Value(axis) }) {
				b.Shared = b.Shared.With(axis, variants[0].Value(axis))
			}
		}
	}
	index := map[Variant]int{}
	for _, v := range variants {
		name := v.With(Seed, "")
		for _, axis := range b.Shared.axes() {
			name = name.With(axis, "")
		}
		if _, seen := index[name]; !seen {
			index[name], b.Problems = len(b.Problems), append(b.Problems, ProblemCosts{Name: name})
		}
		p := &b.Problems[index[name]]
		p.Variants, p.Open = append(p.Variants, v), p.Open || open[v]
	}
	for i := range b.Problems {
		p := &b.Problems[i]
		for _, s := range b.Scores {
			var all []Cost
			for _, v := range p.Variants {
				all = append(all, costs[Cell{s.Method, v}]...)
			}
			p.Costs, b.MostRunsToAMedian = append(p.Costs, spreadOf(all)), max(b.MostRunsToAMedian, len(all))
		}
	}
}

// score fills in the Scores. The median and the mean leave out an instance on which
// every run broke down. Of the other unsolved runs, the mean takes what one spent if it
// reached a limit, and otherwise the dearest cost of any run.
func (b *Benchmark) score(finished []Variant, costs map[Cell][]Cost, dearest float64) {
	b.Finished = len(finished)
	counted, logs := 0.0, make([]float64, len(b.Scores))
	bySeed := make([]map[string][]Cost, len(b.Scores))
	for i := range bySeed {
		bySeed[i] = map[string][]Cost{}
	}
	for _, v := range finished {
		row, least := make([]Cost, len(b.Scores)), math.Inf(1)
		for i, s := range b.Scores {
			row[i] = spreadOf(costs[Cell{s.Method, v}]).Median
			least = min(least, row[i].toSolve())
		}
		if !slices.ContainsFunc(row, func(c Cost) bool { return !Unreachable(c.Status) }) {
			continue
		}
		counted++
		for i, cost := range row {
			b.Scores[i].add(cost, least)
			bySeed[i][v.Value(Seed)] = append(bySeed[i][v.Value(Seed)], cost)
			if Unreachable(cost.Status) || cost.Status == "" {
				cost.Amount = dearest
			}
			logs[i] += math.Log(cost.Amount + b.Metric.Shift())
		}
	}
	for i := range b.Scores {
		s := &b.Scores[i]
		s.Mean, s.Spread = Number(math.Exp(logs[i]/counted)-b.Metric.Shift()), overSeeds(bySeed[i])
		slices.Sort(s.Ratios)
	}
}

func (s *Score) add(cost Cost, least float64) {
	switch {
	case !cost.Solved():
		s.AtLeast = true
		return
	case cost.Amount == least:
		s.Wins++
		s.Ratios = append(s.Ratios, 1)
	default:
		s.Ratios = append(s.Ratios, Number(cost.Amount/max(least, 1e-9))) // a clock may read 0
	}
	s.Solved++
}

// overSeeds is the spread of each seed's median. A problem with no seed counts under every one.
func overSeeds(bySeed map[string][]Cost) Spread {
	var medians []Cost
	for seed, costs := range bySeed {
		if seed != "" {
			medians = append(medians, spreadOf(slices.Concat(costs, bySeed[""])).Median)
		} else if len(bySeed) == 1 {
			medians = append(medians, spreadOf(costs).Median)
		}
	}
	return spreadOf(medians)
}

// Title names the suite. It holds users' text, unescaped.
func (b Benchmark) Title(f File) string { return words(f.Problem.Label, b.Shared.String()) }

// Reach is where a profile's axis ends: the power of two past the largest ratio.
func (b Benchmark) Reach() float64 {
	largest := 2.0
	for _, s := range b.Scores {
		if n := len(s.Ratios); n > 0 {
			largest = max(largest, min(float64(s.Ratios[n-1]), 1e12))
		}
	}
	return math.Exp2(math.Floor(math.Log2(largest)) + 1)
}

// Profile returns the corners of the curve that gives, for each factor from 1 to
// reach, the fraction of the instances that were solved within that factor of the least cost.
func (s Score) Profile(reach float64) (factors, fractions []float64) {
	of := float64(max(s.Of, 1))
	factors, fractions = []float64{1}, []float64{float64(s.Wins) / of}
	for i := s.Wins; i < len(s.Ratios); i++ {
		ratio := min(float64(s.Ratios[i]), reach)
		factors, fractions = append(factors, ratio, ratio), append(fractions, float64(i)/of, float64(i+1)/of)
	}
	return append(factors, reach), append(fractions, float64(len(s.Ratios))/of)
}

package result

import (
	"encoding/json"
	"errors"
	"math"
)

// Number is a float64 that is null in JSON when it is not finite. Null reads as NaN.
type Number float64

// Finite reports whether n is neither NaN nor infinite.
func (n Number) Finite() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Finite() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.NaN()) // null leaves it so
	return json.Unmarshal(data, (*float64)(n))
}

// Point is the state of a run after an iteration.
type Point struct {
	Iteration                               int
	Seconds, Objective, Gap, Violation, Tau Number
	Passes                                  Number // 0 if they were not counted
}

// Cost is what the run had spent by this point.
func (p Point) Cost(m Metric) float64 {
	return m.Of(Run{Iterations: p.Iteration, Seconds: p.Seconds, Passes: p.Passes})
}

// Trace is a run's history, thinned, with rising iterations. In JSON it is an
// object of equally long arrays, which plotting libraries take as it is.
type Trace []Point

type columns struct {
	Iteration []int    `json:"iteration"`
	Seconds   []Number `json:"seconds"`
	Objective []Number `json:"objective"`
	Gap       []Number `json:"gap"`
	Violation []Number `json:"violation"`
	Tau       []Number `json:"tau"`
	Passes    []Number `json:"passes,omitempty"`
}

// MarshalJSON implements json.Marshaler.
func (t Trace) MarshalJSON() ([]byte, error) {
	var c columns
	for _, p := range t {
		c.Iteration = append(c.Iteration, p.Iteration)
		c.Seconds = append(c.Seconds, p.Seconds)
		c.Objective = append(c.Objective, p.Objective)
		c.Gap = append(c.Gap, p.Gap)
		c.Violation = append(c.Violation, p.Violation)
		c.Tau = append(c.Tau, p.Tau)
		c.Passes = append(c.Passes, p.Passes)
	}
	if len(t) > 0 && t[len(t)-1].Passes == 0 {
		c.Passes = nil
	}
	return json.Marshal(c)
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Trace) UnmarshalJSON(data []byte) error {
	var c columns
	if err := json.Unmarshal(data, &c); err != nil {
		return err
	}
	if c.Passes == nil {
		c.Passes = make([]Number, len(c.Iteration))
	}
	for _, column := range [][]Number{c.Seconds, c.Objective, c.Gap, c.Violation, c.Tau, c.Passes} {
		if len(column) != len(c.Iteration) {
			return errors.New("a trace's arrays differ in length")
		}
	}
	*t = nil
	for i, iteration := range c.Iteration {
		if iteration < 0 || i > 0 && iteration <= c.Iteration[i-1] {
			return errors.New("a trace's iterations do not rise")
		}
		*t = append(*t, Point{iteration, c.Seconds[i], c.Objective[i], c.Gap[i], c.Violation[i], c.Tau[i], c.Passes[i]})
	}
	return nil
}

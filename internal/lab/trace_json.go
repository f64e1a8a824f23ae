package lab

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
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

// traceColumns is a Trace in JSON: equally long arrays, which plotting libraries take as they are.
type traceColumns struct {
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
	var c traceColumns
	for _, p := range t {
		c.Iteration = append(c.Iteration, p.Iteration)
		c.Seconds = append(c.Seconds, Number(p.Seconds))
		c.Objective = append(c.Objective, Number(p.Objective))
		c.Gap = append(c.Gap, Number(p.Gap))
		c.Violation = append(c.Violation, Number(p.Violation))
		c.Tau = append(c.Tau, Number(p.Tau))
		c.Passes = append(c.Passes, Number(p.Passes))
	}
	if len(t) > 0 && !(t[len(t)-1].Passes > 0) {
		c.Passes = nil
	}
	return json.Marshal(c)
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Trace) UnmarshalJSON(data []byte) error {
	var c traceColumns
	if err := json.Unmarshal(data, &c); err != nil {
		return err
	}
	if c.Passes == nil {
		c.Passes = slices.Repeat([]Number{Number(math.NaN())}, len(c.Iteration))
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
		*t = append(*t, Point{
			Iteration: iteration, Seconds: float64(c.Seconds[i]), Passes: float64(c.Passes[i]), Objective: float64(c.Objective[i]),
			Gap: float64(c.Gap[i]), Violation: float64(c.Violation[i]), Tau: float64(c.Tau[i]),
		})
	}
	return nil
}

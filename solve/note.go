package solve

import (
	"fmt"
	"math"
	"strings"

	"github.com/saddle/saddle/solve/internal/stopping"
	"github.com/saddle/saddle/solve/internal/terms"
)

// obstacle is what keeps a run from converging, where more iterations would not help.
type obstacle struct{ cause, remedy string }

// Note says in one line what the status does not: that the run fell back to another
// method, why it is not certified, why there is no solution, or what keeps it from
// converging. It is often empty.
func (s *Solver) Note() string {
	reason := s.reason
	switch {
	case s.verdict != "":
	case s.grounds == stopping.Residuals:
		reason = "Not certified: the residuals are under the tolerance, but no bounds that close were found."
	case s.grounds == stopping.None:
		reason = s.obstacle.cause
	}
	return strings.TrimSpace(s.fallback + " " + reason)
}

// Remedy says in one line what would help a run that more iterations would not. It is
// empty unless [Solver.Note] names such an obstacle.
func (s *Solver) Remedy() string {
	if s.verdict != "" || s.grounds != stopping.None {
		return ""
	}
	return s.obstacle.remedy
}

// diagnose looks for the obstacle of a run whose gap has stalled.
func (s *Solver) diagnose(tol float64) {
	if s.obstacle = (obstacle{}); !s.schedule.stalled {
		return
	}
	at := s.statistics(nil, tol)
	size := math.Abs(s.objective)
	switch radius := s.certifier.LeastSolution(); {
	case 4*at.Allowance > tol*size && at.Violation <= math.Sqrt(tol) && math.Abs(s.objective-s.schedule.halfway.objective) <= 1e3*at.Allowance:
		reachable := math.Pow(10, math.Ceil(math.Log10(8*at.Allowance/size)))
		s.obstacle = obstacle{
			fmt.Sprintf("Rounding leaves too few digits: at this x it can move the objective by %.1g.", at.Allowance),
			"Subtract the offset from the data, or rescale it.",
		}
		if reachable < 1 {
			s.obstacle.remedy = fmt.Sprintf("Accept a tolerance of %.0e, or subtract the offset from the data.", reachable)
		}
	case radius > 0 && math.IsInf(s.bounds.Upper, 1):
		s.obstacle = obstacle{
			fmt.Sprintf("The constraints nearly contradict each other: a solution would have a norm of over %.1g.", radius),
			"Look for rows that nearly repeat, or turn a constraint into a penalty.",
		}
	case terms.Finite(s.bounds.Lower) && s.certifier.Recedes(s.engine):
		s.obstacle = obstacle{
			"No x attains the infimum: the objective keeps falling as x grows, as on separable data.",
			"Add a penalty on x, such as sum_squares(x).",
		}
	case s.isSettled(tol) && at.Violation <= tol && s.schedule.residual <= math.Sqrt(tol)*size && s.objective-s.bounds.Lower > tol*size:
		s.obstacle = obstacle{
			"The objective has settled, but the lower bound does not move.",
			"A box round the solution, such as box(x, lo, hi), would give a bound.",
		}
	}
}

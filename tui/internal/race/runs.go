package race

import (
	"slices"

	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/number"
)

func (m *Model) remove() {
	run, at, _ := m.Selected()
	if len(m.Snapshot.Runs) == 1 {
		m.Notify("This is the only run. Change its settings, or add another with a.")
		return
	}
	m.Race.Remove(run.ID)
	m.Select(at)
	delete(m.hidden, run.ID)
	delete(m.drafts, run.ID)
}

// untried returns a method that is not racing yet: another of the paper's preconditioners
// if one applies, or else the selected run at a larger τ. The slow inner iterators
// are left for the user to choose, since they would hold up the whole race.
func (m *Model) untried() solve.Method {
	run, _, _ := m.Selected()
	racing := m.Methods()
	for _, pair := range solve.Preconditioners() {
		if !pair.FromPaper {
			continue
		}
		method := solve.Method{Preconditioner: run.Method.Preconditioner, Tau: run.Method.Tau}
		setPreconditioner(&method, pair.Name)
		method = method.Normalized()
		same := func(other solve.Method) bool { return other.Preconditioner == method.Preconditioner }
		if !slices.ContainsFunc(racing, same) && method.Validate(m.Snapshot.Instance.Problem) == nil {
			return method
		}
	}
	method := run.Method
	if method.Preconditioner == solve.Diagonal {
		method.Preconditioner = solve.ADMM
	}
	method.Tau = m.tauInUse()
	for range racing {
		if method.Tau = number.Step(number.Step(method.Tau, 1), 1); !slices.Contains(racing, method.Normalized()) {
			break
		}
	}
	return method.Normalized()
}

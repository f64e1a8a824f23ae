package solve

import (
	"fmt"
	"slices"
)

// Each function here says why a key would have no effect on a method, or returns "".

func idleInner(m Method) string {
	switch pair := m.pair(); {
	case pair.HasInner:
		return ""
	case pair.HasP:
		return fmt.Sprintf("%s always visits blocks: leave out inner", m.Preconditioner)
	}
	return closedForm(m, "inner")
}

func closedForm(m Method, key string) string {
	return fmt.Sprintf("%s solves its z-step in closed form and has no inner iterations: leave out %s", m.Preconditioner, key)
}

func idleTau(m Method) string {
	if m.pair().HasTau {
		return ""
	}
	return fmt.Sprintf("%s takes its steps from A and has no τ: leave out tau", m.Preconditioner)
}

func idleP(m Method) string {
	switch iterator := m.iterator(); {
	case !m.pair().HasP:
		return closedForm(m, "p")
	case iterator.Name != "" && !iterator.HasP:
		return fmt.Sprintf("inner=%s %s, not p times: leave out p, or use inner=%s", m.Inner, iterator.runs, iterator.instead)
	}
	return ""
}

func idleInnerTol(m Method) string {
	if m.takes("innertol") {
		return ""
	}
	return fmt.Sprintf("innertol is where inner=%s stops: leave it out for other iterators", Exact)
}

func idleScale(m Method) string {
	if iterator := m.iterator(); m.takes("scale") || m.pair().takesSlacks && iterator.withSlacks != nil {
		return ""
	}
	return "scale equilibrates pdhg, admm with inner=bcd, and inner=direct: leave it out for other methods"
}

func idleWarm(m Method) string {
	if m.Inner != "" && m.ownEngine() == nil {
		return ""
	}
	return "warm is where the inner iterations on z start, and this method has none of Algorithm 1's: leave it out"
}

func idleSeed(m Method) string {
	if m.takes("seed") || m.Order == Shuffled {
		return ""
	}
	return "this method makes no random choice: leave out seed, or use order=shuffled, inner=apcg, sweep or spdhg"
}

// takes reports whether one of the method's rows lists the key.
func (m Method) takes(key string) bool {
	return slices.Contains(m.pair().keys, key) || slices.Contains(m.iterator().keys, key)
}

// unlessTaken is for a key that only the rows that list it take.
func unlessTaken(key, meaning string) func(Method) string {
	return func(m Method) string {
		if m.takes(key) {
			return ""
		}
		var takers []string
		for _, pair := range preconditioners {
			if slices.Contains(pair.keys, key) {
				takers = append(takers, pair.Name)
			}
		}
		for _, iterator := range inners {
			if slices.Contains(iterator.keys, key) {
				takers = append(takers, "inner="+iterator.Name)
			}
		}
		return fmt.Sprintf("%s %s: leave it out, or use %s", key, meaning, alternatives(takers))
	}
}

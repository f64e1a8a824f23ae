package cholesky

import "slices"

// Solve replaces v by the Gram matrix's inverse times v.
func (f *Factor) Solve(v []float64) {
	for place, i := range f.order {
		f.work[place] = v[i]
	}
	f.forward(f.work, f.updates)
	for i, pivot := range f.pivots {
		f.work[i] /= pivot
	}
	f.backward(f.work)
	for place, i := range f.order {
		v[i] = f.work[place]
	}
}

// forward solves with L, and then with the updates.
func (f *Factor) forward(v []float64, updates []update) {
	for s := range f.supernodes {
		node := &f.supernodes[s]
		values := node.values
		for c, i := range node.rows[:node.width] {
			rows := node.rows[c+1:]
			f.add(v, -v[i], rows, values[:len(rows)])
			values = values[len(rows):]
		}
	}
	for _, u := range updates {
		sum := 0.0
		for i := range v {
			v[i] -= u.p[i] * sum
			sum += u.beta[i] * v[i]
		}
	}
}

// backward is the transpose of forward.
func (f *Factor) backward(v []float64) {
	for _, u := range slices.Backward(f.updates) {
		sum := 0.0
		for i := len(v) - 1; i >= 0; i-- {
			v[i] -= u.beta[i] * sum
			sum += u.p[i] * v[i]
		}
	}
	for s := len(f.supernodes) - 1; s >= 0; s-- {
		node := &f.supernodes[s]
		values := node.values
		for c := node.width - 1; c >= 0; c-- {
			rows := node.rows[c+1:]
			rest := len(values) - len(rows)
			v[node.rows[c]] -= f.dot(rows, values[rest:], v)
			values = values[:rest]
		}
	}
}

// short is the length under which a loop beats the call of a kernel.
const short = 12

// add adds scale times a sparse column to v.
func (f *Factor) add(v []float64, scale float64, rows []int32, values []float64) {
	if len(rows) >= short {
		f.kernels.RowAdd(v, scale, rows, values)
		return
	}
	for k, i := range rows {
		v[i] += scale * values[k]
	}
}

func (f *Factor) dot(rows []int32, values, v []float64) (sum float64) {
	if len(rows) >= short {
		return f.kernels.RowDot(rows, values, v)
	}
	for k, i := range rows {
		sum += values[k] * v[i]
	}
	return sum
}

package formula_test

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The reference solver shares no code with saddle. It is Newton's method on a
// smoothed objective with logarithmic barriers, as their parameter μ goes to 0.

// denseTerm is weight·function(M·x + offset).
type denseTerm struct {
	function string
	weight   float64
	m        *mat.Dense
	offset   []float64
	lo, hi   float64   // box's ends; hi is also huber's d, quantile's q and a ball's r
	counts   []float64 // poisson's
	weights  []float64 // of the entries, or nil
	groups   [][]int   // whose lengths a norm takes
}

func (t denseTerm) at(x []float64) []float64 {
	var e mat.VecDense
	e.MulVec(t.m, mat.NewVecDense(len(x), x))
	return floats.AddTo(make([]float64, e.Len()), e.RawVector().Data, t.offset)
}

// scalar returns a separable function's value and two derivatives at entry i.
func (t denseTerm) scalar(e, mu float64, i int) (v, d, dd float64) {
	abs := func(u float64) (v, d, dd float64) {
		r := math.Hypot(u, mu)
		return r, u / r, mu * mu / (r * r * r)
	}
	switch t.function {
	case "norm1":
		return abs(e)
	case "quantile":
		v, d, dd = abs(e)
		return v/2 + (t.hi-0.5)*e, d/2 + t.hi - 0.5, dd / 2
	case "softplus":
		p := 1 / (1 + math.Exp(-e))
		return max(e, 0) + math.Log1p(math.Exp(-math.Abs(e))), p, p * (1 - p)
	case "hinge":
		v, d, dd = abs(e - 1)
		return (v + 1 - e) / 2, (d - 1) / 2, dd / 2
	case "sum_squares":
		return e * e, 2 * e, 2
	case "sum":
		return e, 1, 0
	case "huber":
		if math.Abs(e) > t.hi {
			return t.hi * (math.Abs(e) - t.hi/2), math.Copysign(t.hi, e), 0
		}
		return e * e / 2, e, 1
	case "logistic":
		p := 1 / (1 + math.Exp(e))
		return max(-e, 0) + math.Log1p(math.Exp(-math.Abs(e))), -p, p * (1 - p)
	case "poisson":
		c := t.counts[i] + mu
		return e - c + c*math.Log(c/e), 1 - c/e, c / (e * e)
	case "nonneg":
		return -mu * math.Log(e), -mu / e, mu / (e * e)
	case "box":
		a, b := e-t.lo, t.hi-e
		return -mu * (math.Log(a) + math.Log(b)), mu/b - mu/a, mu/(a*a) + mu/(b*b)
	}
	return e * e / (2 * mu), e / mu, 1 / mu // zero
}

// smooth returns the value, gradient and Hessian with respect to e.
func (t denseTerm) smooth(e []float64, mu float64) (value float64, g []float64, h *mat.Dense) {
	n := len(e)
	g, h = make([]float64, n), mat.NewDense(n, n, nil)
	// radial adds φ(‖e[group]‖²), given φ and its two derivatives.
	radial := func(group []int, phi func(s float64) (v, d, dd float64)) {
		s := 0.0
		for _, i := range group {
			s += e[i] * e[i]
		}
		v, d, dd := phi(s)
		value += v
		for _, i := range group {
			for _, j := range group {
				h.Set(i, j, 4*dd*e[i]*e[j])
			}
			g[i] = 2 * d * e[i]
			h.Set(i, i, h.At(i, i)+2*d)
		}
	}
	length := func(s float64) (v, d, dd float64) {
		r := math.Sqrt(s + mu*mu)
		return r, 1 / (2 * r), -1 / (4 * r * r * r)
	}
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	switch {
	case t.function == "norm2":
		radial(all, length)
	case t.function == "norm21", t.function == "norm1" && t.weights == nil, t.function == "l1ball":
		for _, group := range t.groups {
			radial(group, length)
		}
		if room, slope := t.hi-value, mat.NewVecDense(n, g); t.function == "l1ball" {
			h.Scale(mu/room, h)
			h.RankOne(h, mu/(room*room), slope, slope)
			floats.Scale(mu/room, g)
			value = -mu * math.Log(room)
		}
	case t.function == "norm_inf":
		return t.largest(e, mu)
	case t.function == "ball":
		radial(all, func(s float64) (v, d, dd float64) {
			room := t.hi*t.hi - s
			return -mu * math.Log(room), mu / room, mu / (room * room)
		})
	default:
		for i := range e {
			v, d, dd := t.scalar(e[i], mu, i)
			if t.weights != nil {
				v, d, dd = t.weights[i]*v, t.weights[i]*d, t.weights[i]*dd
			}
			value, g[i] = value+v, d
			h.Set(i, i, dd)
		}
	}
	return value, g, h
}

// largest is smooth for μ·log Σ exp(r/μ), over the groups' smoothed lengths r.
func (t denseTerm) largest(e []float64, mu float64) (value float64, g []float64, h *mat.Dense) {
	n := len(e)
	g, h = make([]float64, n), mat.NewDense(n, n, nil)
	ratios := make([]float64, len(t.groups))
	for k, group := range t.groups {
		ratios[k] = 1
		for _, i := range group {
			ratios[k] = math.Hypot(ratios[k], e[i]/mu)
		}
	}
	top, total := floats.Max(ratios), 0.0
	for _, ratio := range ratios {
		total += math.Exp(ratio - top)
	}
	for k, group := range t.groups {
		share, r := math.Exp(ratios[k]-top)/total, mu*ratios[k]
		for _, i := range group {
			for _, j := range group {
				h.Set(i, j, share*(one(i == j)/r+e[i]*e[j]/(r*r)*(1/mu-1/r)))
			}
			g[i] = share * e[i] / r
		}
	}
	h.RankOne(h, -1/mu, mat.NewVecDense(n, g), mat.NewVecDense(n, g))
	return mu * (top + math.Log(total)), g, h
}

// exact returns the term's value, which is +Inf where a barrier has none.
func (t denseTerm) exact(x []float64) float64 {
	v, _, _ := t.smooth(t.at(x), 1e-14)
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return t.weight * v
}

// violation returns by how much x breaks a constraint.
func (t denseTerm) violation(x []float64) float64 {
	switch e := t.at(x); t.function {
	case "zero":
		return floats.Norm(e, math.Inf(1))
	case "nonneg":
		return -floats.Min(e)
	case "box":
		return max(t.lo-floats.Min(e), floats.Max(e)-t.hi)
	case "ball":
		return floats.Norm(e, 2) - t.hi
	case "l1ball":
		t.function, t.weight = "norm1", 1
		return t.exact(x) - t.hi
	}
	return 0
}

func smoothed(terms []denseTerm, x []float64, mu float64) (sum float64) {
	for _, t := range terms {
		v, _, _ := t.smooth(t.at(x), mu)
		sum += t.weight * v
	}
	return sum
}

// newtonStep returns the step to subtract from x, and the decrease that it promises.
func newtonStep(terms []denseTerm, x []float64, mu float64) (step []float64, decrease float64) {
	n := len(x)
	gradient, hessian := mat.NewVecDense(n, nil), mat.NewDense(n, n, nil)
	for _, t := range terms {
		_, g, h := t.smooth(t.at(x), mu)
		var dg mat.VecDense
		var dh mat.Dense
		dg.MulVec(t.m.T(), mat.NewVecDense(len(g), g))
		dh.Product(t.m.T(), h, t.m)
		gradient.AddScaledVec(gradient, t.weight, &dg)
		dh.Scale(t.weight, &dh)
		hessian.Add(hessian, &dh)
	}
	for i := range n {
		hessian.Set(i, i, hessian.At(i, i)*(1+1e-14)+1e-13)
	}
	var solution mat.VecDense
	_ = solution.SolveVec(hessian, gradient) // a warning of poor conditioning comes with a usable step
	return solution.RawVector().Data, mat.Dot(&solution, gradient)
}

// optimum minimises the terms from a strictly feasible x.
func optimum(terms []denseTerm, x []float64) float64 {
	mu := 1.0
	for range 15 {
		mu /= 5
		for range 200 {
			step, decrease := newtonStep(terms, x, mu)
			here, length := smoothed(terms, x, mu), 1.0
			moved := func() []float64 { return floats.AddScaledTo(make([]float64, len(x)), x, -length, step) }
			for length > 1e-30 && !(smoothed(terms, moved(), mu) <= here-length*decrease/4) {
				length /= 2
			}
			if decrease < 1e-3*mu || length <= 1e-30 {
				break
			}
			x = moved()
		}
	}
	return smoothed(terms, x, mu)
}

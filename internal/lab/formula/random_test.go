package formula_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
)

const rows, cols, unknowns = 3, 4, 12

var (
	fits        = []string{"norm1", "norm2", "sum_squares", "huber", "poisson", "hinge", "logistic"}
	constraints = []string{"nonneg", "box", "zero", "ball"}
	operands    = []string{"x", "matrix", "weights", "grad", "weighted grad", "conv", "matrix of grad", "mix"}
)

// example is a formula on a small picture, both as text and as dense terms that are built apart from it.
type example struct {
	*rand.Rand
	texts  []string
	env    formula.Scope
	terms  []denseTerm
	scales []float64 // of the matrices' columns
	inside []float64 // a strictly feasible x

	unknowns, constraints []string
	shift, factor         float64 // that move the unknowns and multiply the objective, unless they are 0
}

// newExample has columns whose scales spread over so many decades.
func newExample(seed uint64, decades float64) *example {
	ex := &example{Rand: rand.New(rand.NewPCG(seed, 12)), env: formula.Scope{X: array.Picture(rows, cols, 1), Data: map[string]array.Array{}}}
	for range unknowns {
		scale := math.Pow(10, decades*(ex.Float64()-0.5))
		ex.scales, ex.inside = append(ex.scales, scale), append(ex.inside, ex.NormFloat64()/scale)
	}
	return ex
}

var unknownName = regexp.MustCompile(`\b[xuc]\b`)

func (ex *example) text() string {
	objective, constraints := strings.Join(ex.texts, " + "), slices.Clone(ex.constraints)
	if ex.factor != 0 {
		objective = fmt.Sprintf("%g*(%s)", ex.factor, objective)
	}
	if ex.shift != 0 {
		objective = unknownName.ReplaceAllString(objective, "($0 - shift)")
		for i, constraint := range constraints {
			constraints[i] = unknownName.ReplaceAllString(constraint, "($0 - shift)")
		}
	}
	return formula.Join(objective, ex.unknowns, constraints)
}

func (ex *example) normals(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = ex.NormFloat64()
	}
	return values
}

func (ex *example) name(shape array.Layout, values []float64) string {
	name := fmt.Sprint("d", len(ex.env.Data))
	ex.env.Data[name] = fromNumPy(shape, values)
	return name
}

// fromNumPy takes real parts, and then any imaginary parts.
func fromNumPy(l array.Layout, values []float64) array.Array {
	if l.Complex {
		return array.FromNumPy(l, values[:l.Size()], values[l.Size():])
	}
	return array.FromNumPy(l, values, nil)
}

func matrixOf(m int, entry func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(m, unknowns, nil)
	a.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, a)
	return a
}

func one(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func gradientEntry(i, j int) float64 {
	switch p := i % unknowns; {
	case i < unknowns && p/cols < rows-1:
		return one(j == p+cols) - one(j == p)
	case i >= unknowns && p%cols < cols-1:
		return one(j == p+1) - one(j == p)
	}
	return 0
}

// operand returns a linear expression, with m rows if it is a matrix's.
func (ex *example) operand(kind string, m int) (string, *mat.Dense, array.Layout) {
	picture, field := ex.env.X, array.Field(rows, cols)
	switch kind {
	case "x":
		return "x", matrixOf(unknowns, func(i, j int) float64 { return one(i == j) }), picture
	case "weights":
		w := floats.MulTo(make([]float64, unknowns), ex.normals(unknowns), ex.scales)
		return ex.name(picture, w) + "*x", matrixOf(unknowns, func(i, j int) float64 { return w[i] * one(i == j) }), picture
	case "grad":
		return "grad(x)", matrixOf(2*unknowns, gradientEntry), field
	case "weighted grad":
		w := ex.normals(unknowns)
		floats.Mul(w, w)
		return "grad(x)*" + ex.name(picture, w), matrixOf(2*unknowns, func(i, j int) float64 { return w[i%unknowns] * gradientEntry(i, j) }), field
	case "conv": // a kernel of 2×3, whose origin is its entry (1, 1)
		k := ex.normals(6)
		reflect := func(i, n int) int { return min(max(i, -1-i), 2*n-1-i) }
		return "conv(x, " + ex.name(array.Picture(2, 3, 1), k) + ")", matrixOf(unknowns, func(i, j int) (sum float64) {
			for at, v := range k {
				sum += v * one(j == reflect(i/cols+1-at/3, rows)*cols+reflect(i%cols+1-at%3, cols))
			}
			return sum
		}), picture
	case "matrix of grad":
		b := mat.NewDense(m, 2*unknowns, ex.normals(m*2*unknowns))
		var a mat.Dense
		a.Mul(b, matrixOf(2*unknowns, gradientEntry))
		return ex.name(array.Picture(m, 2*unknowns, 1), b.RawMatrix().Data) + " @ grad(x)", &a, array.Of(m)
	case "mix":
		text, a, _ := ex.operand("conv", m)
		return "(x/4 - " + text + " + sum(x)/8)", matrixOf(unknowns, func(i, j int) float64 { return one(i == j)/4 - a.At(i, j) + 1.0/8 }), picture
	}
	a := matrixOf(m, func(_, j int) float64 { return ex.scales[j] * ex.NormFloat64() })
	return ex.name(array.Picture(m, unknowns, 1), slices.Clone(a.RawMatrix().Data)) + " @ x", a, array.Of(m)
}

func (ex *example) add(function, operand string, m int) {
	text, a, shape := ex.operand(operand, m)
	ex.addOn(function, text, a, shape)
}

// spellings are those of the functions that are not called by their own names. An @ is the operand, and a # the settings.
var spellings = map[string]struct{ function, text string }{
	"axis": {"norm21", "norm21(@#)"}, "groups": {"norm21", "norm21(@#)"},
	"abs": {"norm1", "sum(#abs(@))"}, "square": {"sum_squares", "sum(#square(@))"}, "pos": {"quantile", "sum(#pos(@))"},
	"==": {"zero", "@ == 0"}, ">=": {"nonneg", "@ >= 0"}, "<=": {"nonneg", "1 <= @ + 1"}, "chain": {"box", "#"},
	"norm2<=": {"ball", "# >= norm2(@)"}, "norm1<=": {"l1ball", "2*norm(@, 1) <= 2*#"}, "norm_inf<=": {"box", "norm_inf(@) <= #"},
}

// addOn appends a function of an operand, whose matrix is a, placed so that ex.inside stays feasible.
func (ex *example) addOn(name, text string, a *mat.Dense, shape array.Layout) {
	isGradient := strings.HasPrefix(text, "grad")
	if factor := []float64{1, 1, -1, 2.5, -0.5}[ex.IntN(5)]; factor != 1 {
		a.Scale(factor, a)
		text = fmt.Sprintf("%g*%s", factor, text)
	}
	spelling, isSpelt := spellings[name]
	if !isSpelt {
		spelling.function, spelling.text = name, name+"(@#)"
	}
	t := denseTerm{function: spelling.function, weight: []float64{1, 0.25, 3}[ex.IntN(3)], m: a, offset: make([]float64, shape.Reals())}
	there := ex.normals(shape.Reals()) // e at ex.inside
	settings := ex.settle(&t, name, shape, there)
	if plain := (name == "norm1" || name == "norm21") && isGradient && ex.IntN(2) == 0; !plain {
		chop(floats.SubTo(t.offset, there, t.at(ex.inside)))
		text += " + " + ex.name(shape, t.offset)
	}
	text = strings.Replace(strings.Replace(spelling.text, "#", settings, 1), "@", text, 1)
	if strings.ContainsAny(name, "<>=") || name == "chain" {
		ex.constraints = append(ex.constraints, text)
	} else {
		ex.texts = append(ex.texts, fmt.Sprintf("%g*%s", t.weight, text))
	}
	ex.terms = append(ex.terms, t)
}

// chop clears what only rounding left, since a row of zeros cannot equal that.
func chop(values []float64) {
	for i, v := range values {
		if math.Abs(v) < 1e-13 {
			values[i] = 0
		}
	}
}

// settle chooses a term's settings, changes there to suit them, and returns their text.
func (ex *example) settle(t *denseTerm, name string, shape array.Layout, there []float64) (settings string) {
	entries := array.Layout{Shape: shape.Shape, Colour: shape.Colour}
	t.groupBy(shape, func(i int) int { return i })
	switch name {
	case "huber", "quantile":
		t.hi, settings = 0.3, ", 0.3"
	case "abs", "square", "pos":
		if t.hi = 1; shape.Size() > 1 {
			for range there {
				t.weights = append(t.weights, float64(ex.IntN(4)))
			}
			settings = ex.name(entries, t.weights) + "*"
		}
	case "ball", "norm2<=":
		t.hi = math.Ceil(floats.Norm(there, 2) + 0.1)
		settings = map[string]string{"ball": ", "}[name] + fmt.Sprint(t.hi)
	case "norm1<=":
		t.hi = math.Ceil(floats.Norm(there, 1) + 0.1)
		settings = fmt.Sprint(t.hi)
	case "norm_inf<=":
		t.hi = math.Ceil(floats.Norm(there, math.Inf(1)) + 0.1)
		t.lo, settings = -t.hi, fmt.Sprint(t.hi)
	case "box", "chain":
		t.lo, t.hi = math.Floor(floats.Min(there)-0.1), math.Ceil(floats.Max(there)+0.1)
		settings = fmt.Sprintf(map[string]string{"box": ", %g, %g", "chain": "%[2]g >= @ >= %[1]g"}[name], t.lo, t.hi)
	case "zero", "==":
		clear(there)
	case "nonneg", "poisson", "<=", ">=":
		for i, v := range there {
			there[i], t.counts = 0.1+v*v, append(t.counts, float64(ex.IntN(5)))
		}
		if name == "poisson" {
			settings = ", " + ex.name(shape, t.counts)
		}
	case "norm21":
		t.groupBy(shape, func(i int) int { return i % shape.Shape[1:].Size() })
	case "axis":
		axes := ex.Perm(len(shape.Shape))[:1+ex.IntN(len(shape.Shape))]
		settings = ", axis=(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(axes), "[]"), " ", ", ") + ")"
		t.groupBy(shape, func(i int) int {
			index := indexOf(i, shape.Shape)
			for _, axis := range axes {
				i -= index[axis] * shape.Shape[axis+1:].Size()
			}
			return i
		})
	case "groups":
		labels := make([]float64, shape.Size())
		for i := range labels {
			labels[i] = float64(ex.IntN(4))
		}
		settings = ", groups=" + ex.name(entries, labels)
		t.groupBy(shape, func(i int) int { return int(labels[i]) })
	}
	return settings
}

// groupBy gathers the parts of the entries that have the same label, which is less than their number or 4.
func (t *denseTerm) groupBy(shape array.Layout, label func(entry int) int) {
	t.groups = make([][]int, max(shape.Size(), 4))
	for i := range shape.Reals() {
		k := label(i % shape.Size())
		t.groups[k] = append(t.groups[k], i)
	}
	t.groups = slices.DeleteFunc(t.groups, func(group []int) bool { return group == nil })
}

// addAny appends a function with an operand that suits it.
func (ex *example) addAny(function string) {
	switch function {
	case "norm21":
		ex.add(function, []string{"grad", "weighted grad"}[ex.IntN(2)], 0)
	case "zero":
		ex.add(function, []string{"matrix", "matrix of grad"}[ex.IntN(2)], 3)
	case "sum": // bounded below only by something more
		ex.add(function, operands[ex.IntN(len(operands))], 5)
		ex.add("sum_squares", "x", 0)
	default:
		ex.add(function, operands[ex.IntN(len(operands))], 3+ex.IntN(15))
	}
}

// alone is the function of a tall matrix, or with the least that gives it a minimum worth finding.
func alone(function string, seed uint64, decades float64) *example {
	ex := newExample(seed, decades)
	if slices.Contains(fits, function) {
		ex.add(function, "matrix", 5*unknowns)
		return ex
	}
	ex.add("sum_squares", "matrix", 2*unknowns)
	ex.addAny(function)
	return ex
}

// randomSum is a fit to a tall matrix, and one to three more terms of any kind.
func randomSum(seed uint64, decades float64) *example {
	ex, all := newExample(seed, decades), slices.Concat(fits, constraints, []string{"norm21", "sum"})
	ex.add(fits[ex.IntN(len(fits))], "matrix", 5*unknowns)
	for range 1 + ex.IntN(3) {
		ex.addAny(all[ex.IntN(len(all))])
	}
	return ex
}

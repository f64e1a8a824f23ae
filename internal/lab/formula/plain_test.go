package formula_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula/array"
)

// This is the manual's linear expressions in plain code: entry by entry, in NumPy's order.

type tensor struct {
	shape  []int
	values []complex128
}

func size(shape []int) int { return array.Of(shape...).Size() }

func indexOf(i int, shape []int) []int {
	index := make([]int, len(shape))
	for axis := len(shape) - 1; axis >= 0; axis-- {
		index[axis], i = i%shape[axis], i/shape[axis]
	}
	return index
}

func tabulate(shape []int, entry func(index []int) complex128) tensor {
	t := tensor{shape, make([]complex128, size(shape))}
	for i := range t.values {
		t.values[i] = entry(indexOf(i, shape))
	}
	return t
}

// at broadcasts.
func (t tensor) at(index []int) complex128 {
	place := 0
	for axis, length := range t.shape {
		place = place*length + index[len(index)-len(t.shape)+axis]%length
	}
	return t.values[place]
}

func moved(index []int, axis, to int) []int {
	index = slices.Clone(index)
	index[axis] = to
	return index
}

func (t tensor) difference(index []int, axis int) complex128 {
	return t.at(moved(index, axis, min(index[axis]+1, t.shape[axis]-1))) - t.at(index)
}

// plain is a linear expression, as text and as a function of the unknowns.
type plain struct {
	text string
	array.Layout
	of func(unknowns map[string]tensor) tensor
}

// then returns the expression whose text has e's in place of the %s.
func (e plain) then(format string, to array.Layout, entry func(t tensor, index []int) complex128) plain {
	return plain{strings.Replace(format, "%s", e.text, 1), to, func(unknowns map[string]tensor) tensor {
		t := e.of(unknowns)
		return tabulate(to.Shape, func(index []int) complex128 { return entry(t, index) })
	}}
}

func (e plain) reshaped(shape ...int) array.Layout {
	e.Shape = shape
	return e.Layout
}

// without returns the layout that is left when an axis is indexed or summed.
func (e plain) without(axis int) array.Layout {
	l := e.reshaped(slices.Delete(slices.Clone(e.Shape), axis, axis+1)...)
	if axis < l.Components {
		l.Components--
	}
	l.Colour = l.Colour && axis < len(l.Shape) && len(l.Shape) > l.Components+1
	return l
}

// data names a random array.
func (ex *example) data(isComplex bool, shape ...int) (string, tensor) {
	l := array.Layout{Shape: shape, Complex: isComplex}
	values := ex.normals(l.Reals())
	return ex.name(l, values), fromReals(l, values)
}

func fromReals(l array.Layout, reals []float64) tensor {
	t := tensor{l.Shape, make([]complex128, l.Size())}
	for i := range t.values {
		if t.values[i] = complex(reals[i], 0); l.Complex {
			t.values[i] += complex(0, reals[l.Size()+i])
		}
	}
	return t
}

var constructs = strings.Fields("weights batch unknown number index slice sum grad axes symgrad conv fft2c real imag vec matrix columns")

// apply puts e through a construct, or returns e and false if that does not take it.
func (ex *example) apply(construct string, e plain) (plain, bool) {
	rank, grid := len(e.Shape), e.Grid()
	axis, isComplex := ex.IntN(max(rank, 1)), ex.env.X.Complex && ex.IntN(2) == 0
	combined := func(l array.Layout) array.Layout {
		l.Complex = l.Complex || isComplex
		return l
	}
	switch {
	case e.Size() == 1 || e.Size() > 60:
	case construct == "weights":
		shape := moved(e.Shape, ex.IntN(rank), 1)[axis:]
		if ex.IntN(2) == 0 || e.Colour {
			shape = e.Shape
		}
		if e.Colour && len(grid) > 1 && axis == 0 { // a grey picture
			name, w := ex.data(isComplex, grid...)
			return e.then("(%s/"+name+")", combined(e.Layout), func(t tensor, i []int) complex128 { return t.at(i) / w.at(i[:rank-1]) }), true
		}
		name, w := ex.data(isComplex, shape...)
		return e.then("("+name+"*%s)", combined(e.Layout), func(t tensor, i []int) complex128 { return w.at(i) * t.at(i) }), true
	case construct == "batch" && !e.Colour:
		to := array.Layout{Shape: slices.Concat([]int{3}, e.Shape), Complex: e.Complex || isComplex}
		name, w := ex.data(isComplex, to.Shape...)
		return e.then("("+name+"*%s[None])", to, func(t tensor, i []int) complex128 { return w.at(i) * t.at(i) }), true
	case construct == "unknown" && slices.Equal(e.Shape, ex.env.X.Shape), construct == "number":
		name, to := map[string]string{"unknown": "u", "number": "c"}[construct], e.Layout
		if to.Complex = to.Complex || ex.env.X.Complex; name == "u" {
			to.Colour, to.Components = to.Colour || ex.env.X.Colour, max(to.Components, ex.env.X.Components)
		}
		return plain{"(" + e.text + " - 2*" + name + ")", to, func(unknowns map[string]tensor) tensor {
			t := e.of(unknowns)
			return tabulate(e.Shape, func(i []int) complex128 { return t.at(i) - 2*unknowns[name].at(i) })
		}}, true
	case construct == "index":
		k := ex.IntN(e.Shape[axis])
		text := "%s[" + fmt.Sprint(strings.Repeat(":, ", axis), k, "]")
		if ex.IntN(2) == 0 {
			text = "%s[..., " + fmt.Sprint(k-e.Shape[axis], strings.Repeat(", :", rank-1-axis), "]")
		}
		return e.then(text, e.without(axis), func(t tensor, i []int) complex128 { return t.at(slices.Insert(slices.Clone(i), axis, k)) }), true
	case construct == "slice" && e.Shape[axis] > 1:
		n, choice := e.Shape[axis], ex.IntN(5)
		first, count, step := []int{1, 0, 0, n - 1, n - 1}[choice], []int{n - 1, n - 1, (n + 1) / 2, n, n / 2}[choice], []int{1, 1, 2, -1, -2}[choice]
		text := "%s[" + strings.Repeat(":, ", axis) + []string{"1:99", ":-1", "::2", "::-1", "-1:0:-2"}[choice] + "]"
		return e.then(text, e.reshaped(moved(e.Shape, axis, count)...), func(t tensor, i []int) complex128 { return t.at(moved(i, axis, first+step*i[axis])) }), true
	case construct == "sum":
		return e.then("sum(%s, axis="+fmt.Sprint(axis-rank*ex.IntN(2), ")"), e.without(axis), func(t tensor, i []int) (sum complex128) {
			for k := range e.Shape[axis] {
				sum += t.at(slices.Insert(slices.Clone(i), axis, k))
			}
			return sum
		}), true
	case construct == "grad" && rank == 1 && len(grid) == 1:
		return e.then("grad(%s)", e.reshaped(e.Size()-1), func(t tensor, i []int) complex128 { return t.difference(i, 0) }), true
	case construct == "grad" && len(grid) > 0, construct == "axes":
		text, axes := "grad(%s)", []int{0, 1, 2, 3, 4, 5, 6}[e.Components:][:len(grid)]
		if construct == "axes" {
			axes = ex.Perm(rank)[:min(rank, 2)]
			text = "grad(%s, axes=(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(axes), "[]"), " ", ", ") + ",))"
		}
		to := e.reshaped(slices.Concat([]int{len(axes)}, e.Shape)...)
		to.Components++
		return e.then(text, to, func(t tensor, i []int) complex128 { return t.difference(i[1:], axes[i[0]]) }), true
	case construct == "symgrad" && e.Components > 0 && e.Shape[0] == len(grid) && len(grid) > 1 && len(grid) < 4:
		pairs := map[int][][2]int{2: {{0, 0}, {1, 1}, {0, 1}}, 3: {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}}[len(grid)]
		return e.then("symgrad(%s)", e.reshaped(moved(e.Shape, 0, len(pairs))...), func(t tensor, i []int) complex128 {
			p, q := pairs[i[0]][0], pairs[i[0]][1]
			if p == q {
				return t.difference(moved(i, 0, p), e.Components+p)
			}
			return (t.difference(moved(i, 0, p), e.Components+q) + t.difference(moved(i, 0, q), e.Components+p)) / math.Sqrt2
		}), true
	case construct == "conv" && len(grid) > 0 && len(grid) < 4:
		name, k := ex.data(false, []int{2, 3, 2}[:max(len(grid)-ex.IntN(2), min(len(grid), 2))]...)
		return e.then("conv(%s, "+name+")", e.Layout, func(t tensor, i []int) (sum complex128) {
			for place, weight := range k.values {
				from := i
				for a, s := range indexOf(place, k.shape) {
					axis := e.Components + len(grid) - len(k.shape) + a
					j := i[axis] + k.shape[a]/2 - s
					from = moved(from, axis, min(max(j, -1-j), 2*e.Shape[axis]-1-j))
				}
				sum += weight * t.at(from)
			}
			return sum
		}), true
	case construct == "fft2c" && len(grid) > 1:
		to, down := e.Layout, e.Components+len(grid)-2
		to.Complex = true
		m, n := e.Shape[down], e.Shape[down+1]
		return e.then("fft2c(%s)", to, func(t tensor, i []int) (sum complex128) {
			for j := range m * n {
				turns := float64((i[down]-m/2)*(j/n-m/2))/float64(m) + float64((i[down+1]-n/2)*(j%n-n/2))/float64(n)
				sum += cmplx.Rect(1/math.Sqrt(float64(m*n)), -2*math.Pi*turns) * t.at(moved(moved(i, down, j/n), down+1, j%n))
			}
			return sum
		}), true
	case construct == "real", construct == "imag" && e.Complex:
		return e.part(construct), true
	case construct == "vec":
		backward := slices.Clone(e.Shape)
		slices.Reverse(backward)
		return e.then("vec(%s)", array.Layout{Shape: []int{e.Size()}, Complex: e.Complex}, func(t tensor, i []int) complex128 {
			index := indexOf(i[0], backward)
			slices.Reverse(index)
			return t.at(index)
		}), true
	case construct == "matrix", construct == "columns" && rank == 2 && e.Shape[1] > 1 && e.Shape[0] > 1:
		to, inner := array.Layout{Shape: []int{4}, Complex: e.Complex || isComplex}, e.Size()
		if construct == "columns" {
			to.Shape, inner = []int{4, e.Shape[1]}, e.Shape[0]
		}
		name, a := ex.data(isComplex, 4, inner)
		return e.then("("+name+" @ %s)", to, func(t tensor, i []int) (sum complex128) {
			for j := range inner {
				sum += a.values[i[0]*inner+j] * t.values[j*e.Size()/inner+i[len(i)-1]*(len(i)-1)]
			}
			return sum
		}), true
	}
	return e, false
}

func (e plain) part(name string) plain {
	to := e.Layout
	to.Complex = false
	return e.then(name+"(%s)", to, func(t tensor, i []int) complex128 {
		if name == "real" {
			return complex(real(t.at(i)), 0)
		}
		return complex(imag(t.at(i)), 0)
	})
}

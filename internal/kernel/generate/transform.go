package main

import (
	"fmt"
	"slices"
)

// A point of a panel is the real parts of so many lines, and then their imaginary parts.
const panelLines, point = 8, 16

// transformKernels serve the Fourier transform.
func transformKernels() []kernel {
	kernels := []kernel{
		{name: "multiplyPoints", rows: "dst src factors", tables: "places", whole: multiplyPoints},
		{name: "gatherColumns", rows: "panel plane", tables: "places", integers: "stride", whole: func(e emitter) { moveColumns(e, true) }},
		{name: "scatterColumns", rows: "plane panel", tables: "places", integers: "stride", whole: func(e emitter) { moveColumns(e, false) }},
		{name: "gatherRows", rows: "panel plane", tables: "starts places", integers: "first", whole: gatherRows, noWide: true},
		{name: "scatterRows", rows: "plane panel", tables: "starts places", integers: "first next", whole: scatterRows, noWide: true},
	}
	for radix := 2; radix <= 5; radix++ {
		kernels = append(kernels, kernel{
			name: fmt.Sprint("radix", radix), rows: "panel roots twiddles", integers: "stride",
			whole: func(e emitter) { butterflies(e, radix) },
		})
	}
	return kernels
}

// complexVec is the real and the imaginary parts of some lines.
type complexVec struct{ re, im vec }

func (e emitter) loadComplex(at mem) complexVec {
	return complexVec{e.load(at), e.load(at.plus(panelLines))}
}

func (e emitter) storeComplex(z complexVec, at mem) {
	e.store(z.re, at)
	e.store(z.im, at.plus(panelLines))
}

func (e emitter) times(a, b complexVec) complexVec {
	return complexVec{e.subProduct(e.mul(a.re, b.re), a.im, b.im), e.addProduct(e.mul(a.re, b.im), a.im, b.re)}
}

// sumAndDifference returns a + b and a − b.
func (e emitter) sumAndDifference(a, b complexVec) (sum, difference complexVec) {
	sum.re, difference.re = e.add(a.re, b.re), e.sub(a.re, b.re)
	sum.im, difference.im = e.add(a.im, b.im), e.sub(a.im, b.im)
	return sum, difference
}

// crossed returns a + ib and a − ib.
func (e emitter) crossed(a, b complexVec) (plus, minus complexVec) {
	sum, difference := e.sumAndDifference(a, complexVec{b.im, b.re})
	return complexVec{difference.re, sum.im}, complexVec{sum.re, difference.im}
}

// multiples returns 0·w, 1·w, … as indices.
func (e emitter) multiples(w word, count int) []word {
	all := []word{0, w}
	for len(all) < count {
		all = append(all, e.total(all[len(all)-1], w))
	}
	return all
}

func butterflies(e emitter, radix int) {
	at, roots, stride := e.base("panel"), e.base("roots"), e.argument("stride")
	end, legs := e.address(mem{at, e.length("panel"), 0}), e.multiples(stride, radix)
	blocks := func(twiddled bool) {
		e.while(at, end, func() {
			twiddles, stop := e.base("twiddles"), e.address(mem{at, stride, 0})
			e.while(at, stop, func() {
				for line := 0; line < panelLines; line += e.lanes() {
					leg := func(k int) mem { return mem{at, legs[k], 8 * line} }
					butterfly(e, radix, roots, func(k int) complexVec { return e.loadComplex(leg(k)) }, func(j int, y complexVec) {
						if w := (mem{base: twiddles}).plus(2 * (j - 1)); twiddled && j > 0 {
							y = e.times(y, complexVec{e.constant(w), e.constant(w.plus(1))})
						}
						e.storeComplex(y, leg(j))
					})
				}
				e.advance(at, 8*point)
				e.advance(twiddles, 16*(radix-1))
			})
			e.move(at, e.address(mem{at, legs[radix-1], 0}))
		})
	}
	// In the last stage every twiddle is 1.
	earlier := e.newLabel()
	e.jumpIfLess(e.number(point), stride, earlier)
	blocks(false)
	e.label(earlier)
	blocks(true)
}

// butterfly is a transform of a few points, in place.
func butterfly(e emitter, radix int, roots word, get func(k int) complexVec, set func(j int, y complexVec)) {
	var sums, differences []complexVec
	pair := func(j, k int) {
		sum, difference := e.sumAndDifference(get(j), get(k))
		sums, differences = append(sums, sum), append(differences, difference)
	}
	both := func(j, k int) func(a, b complexVec) {
		return func(a, b complexVec) {
			set(j, a)
			set(k, b)
		}
	}
	switch radix {
	case 2:
		both(0, 1)(e.sumAndDifference(get(0), get(1)))
		return
	case 4:
		pair(0, 2)
		pair(1, 3)
		both(0, 2)(e.sumAndDifference(sums[0], sums[1]))
		both(3, 1)(e.crossed(differences[0], differences[1]))
		return
	}
	// For an odd radix, y[±j] = x[0] + Σ Re root[jk]·(x[k] + x[−k]) ± i·Σ Im root[jk]·(x[k] − x[−k]).
	for k := 1; 2*k < radix; k++ {
		pair(k, radix-k)
	}
	for j := 1; 2*j < radix; j++ {
		cosines, sines := get(0), complexVec{}
		for k, sum := range sums {
			root := (mem{base: roots}).plus(2 * (j * (k + 1) % radix))
			c := e.constant(root)
			e.addProduct(cosines.re, c, sum.re)
			e.addProduct(cosines.im, c, sum.im)
			if s, d := e.constant(root.plus(1)), differences[k]; k == 0 {
				sines = complexVec{e.mul(s, d.re), e.mul(s, d.im)}
			} else {
				e.addProduct(sines.re, s, d.re)
				e.addProduct(sines.im, s, d.im)
			}
		}
		both(j, radix-j)(e.crossed(cosines, sines))
	}
	total := get(0)
	for _, sum := range sums {
		total = complexVec{e.add(total.re, sum.re), e.add(total.im, sum.im)}
	}
	set(0, total)
}

// inOrder emits body for each so many entries of the table places. It passes the points of a panel that they name.
func (e emitter) inOrder(panel string, step int, body func(points []mem)) {
	base, order := e.base(panel), e.base("places")
	e.while(order, e.total(order, e.shifted(e.length("places"), 2)), func() {
		var points []mem
		for k := range step {
			points = append(points, mem{base, e.entry(mem{base: order, offset: 4 * k}), 0})
		}
		body(points)
		e.advance(order, 4*step)
	})
}

func multiplyPoints(e emitter) {
	dst, factors := e.base("dst"), e.base("factors")
	e.inOrder("src", 1, func(src []mem) {
		for line := 0; line < panelLines; line += e.lanes() {
			e.storeComplex(e.times(e.loadComplex(src[0].plus(line)), e.loadComplex(mem{base: factors}.plus(line))), mem{base: dst}.plus(line))
		}
		e.advance(dst, 8*point)
		e.advance(factors, 8*point)
	})
}

func moveColumns(e emitter, gather bool) {
	plane, stride := e.base("plane"), e.argument("stride")
	e.inOrder("panel", 1, func(points []mem) {
		dst, src := mem{base: plane}, points[0]
		if gather {
			dst, src = src, dst
		}
		for line := 0; line < panelLines; line += e.lanes() {
			e.store(e.load(src.plus(line)), dst.plus(line))
		}
		e.move(plane, e.address(mem{plane, stride, 0}))
	})
}

// inRows emits body for each two entries of four lines. It passes their places in the
// panel, and those of the even and of the odd lines in the plane.
func (e emitter) inRows(body func(points [2]mem, evens, odds []mem)) {
	plane, starts := e.address(mem{e.base("plane"), e.argument("first"), 0}), e.base("starts")
	var rows []mem
	for line := range panelLines {
		rows = append(rows, mem{plane, e.entry(mem{base: starts, offset: 4 * line}), 0})
	}
	e.inOrder("panel", 2, func(points []mem) {
		for line := 0; line < panelLines; line += 4 {
			body([2]mem{points[0].plus(line), points[1].plus(line)}, []mem{rows[line], rows[line+2]}, []mem{rows[line+1], rows[line+3]})
		}
		e.advance(plane, 16)
	})
}

func gatherRows(e emitter) {
	e.inRows(func(points [2]mem, evens, odds []mem) {
		a, b := e.loadPairs(evens), e.loadPairs(odds)
		e.store(e.unpack(even, a, b), points[0])
		e.store(e.unpack(odd, a, b), points[1])
	})
}

func scatterRows(e emitter) {
	e.inRows(func(points [2]mem, evens, odds []mem) {
		next := e.address(mem{evens[0].base, e.argument("next"), 0})
		for _, row := range slices.Concat(evens, odds) {
			e.prefetch(mem{next, row.index, 0})
		}
		a, b := e.load(points[0]), e.load(points[1])
		e.storePairs(e.unpack(even, a, b), evens)
		e.storePairs(e.unpack(odd, a, b), odds)
	})
}

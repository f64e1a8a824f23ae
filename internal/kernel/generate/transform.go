package main

import "fmt"

// A point of a panel is the real parts of so many lines, and then their imaginary parts.
const panelLines, point = 8, 16

// transformKernels serve the Fourier transform.
func transformKernels() []kernel {
	kernels := []kernel{
		{name: "multiplyPoints", rows: "dst src factors", tables: "order", whole: multiplyPoints},
		{name: "gatherColumns", rows: "panel plane", integers: "count stride", whole: gatherColumns},
		{name: "scatterColumns", rows: "plane panel", tables: "order", integers: "stride", whole: scatterColumns},
		{name: "gatherRows", rows: "panel plane", integers: "count stride", whole: gatherRows, noWide: true},
		{name: "scatterRows", rows: "plane panel", tables: "order", integers: "stride", whole: scatterRows, noWide: true},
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

// inOrder emits body for each so many entries of the table order. It passes the points of a panel that they name.
func (e emitter) inOrder(panel string, step int, body func(points []mem)) {
	base, order := e.base(panel), e.base("order")
	e.while(order, e.total(order, e.shifted(e.length("order"), 2)), func() {
		var points []mem
		for k := range step {
			points = append(points, mem{base, e.shifted(e.entry(mem{base: order, offset: 4 * k}), 4), 0})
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

// inTurn emits body for each so many of a panel's first count points.
func (e emitter) inTurn(step int, body func(first mem)) {
	panel := e.base("panel")
	e.while(panel, e.address(mem{panel, e.shifted(e.argument("count"), 4), 0}), func() {
		body(mem{base: panel})
		e.advance(panel, 8*point*step)
	})
}

func (e emitter) copyLines(dst, src mem) {
	for line := 0; line < panelLines; line += e.lanes() {
		e.store(e.load(src.plus(line)), dst.plus(line))
	}
}

func gatherColumns(e emitter) {
	plane, stride := e.base("plane"), e.argument("stride")
	e.inTurn(1, func(to mem) {
		e.copyLines(to, mem{base: plane})
		e.move(plane, e.address(mem{plane, stride, 0}))
	})
}

func scatterColumns(e emitter) {
	plane, stride := e.base("plane"), e.argument("stride")
	e.inOrder("panel", 1, func(from []mem) {
		e.copyLines(mem{base: plane}, from[0])
		e.move(plane, e.address(mem{plane, stride, 0}))
	})
}

// alternateRows returns the places of every second one of four rows.
func alternateRows(plane word, rows []word, first int) []mem {
	return []mem{{plane, rows[first], 0}, {plane, rows[first+2], 0}}
}

func gatherRows(e emitter) {
	plane, rows := e.base("plane"), e.multiples(e.argument("stride"), panelLines)
	e.inTurn(2, func(to mem) {
		for line := 0; line < panelLines; line += 4 {
			a, b := e.loadPairs(alternateRows(plane, rows, line)), e.loadPairs(alternateRows(plane, rows, line+1))
			e.store(e.unpack(even, a, b), to.plus(line))
			e.store(e.unpack(odd, a, b), to.plus(point+line))
		}
		e.advance(plane, 16)
	})
}

func scatterRows(e emitter) {
	plane, rows := e.base("plane"), e.multiples(e.argument("stride"), panelLines)
	e.inOrder("panel", 2, func(from []mem) {
		for line := 0; line < panelLines; line += 4 {
			a, b := e.load(from[0].plus(line)), e.load(from[1].plus(line))
			e.storePairs(e.unpack(even, a, b), alternateRows(plane, rows, line))
			e.storePairs(e.unpack(odd, a, b), alternateRows(plane, rows, line+1))
		}
		e.advance(plane, 16)
	})
}

package main

// The kernels of the total-variation problems.
var variationKernels = []kernel{
	xStep("stepL1", "weight", proxL1),
	xStep("stepQuadratic", "weight theta", proxQuadratic),
	xStep("stepBox", "lower upper", proxBox),
	{name: "variation", rows: "tail head bound", sums: "sum", uniform: "bound", split: true, body: variation},
	{name: "bcdDown", rows: "z tail head bound", scalars: "gain tau", uniform: "bound", split: true, body: bcdDown},
	bcdBetween("bcdBetween", true),
	bcdBetween("bcdLast", false),
	{
		name: "ascend", rows: "down right bar below downBound rightBound", scalars: "linear quadratic",
		uniform: "downBound rightBound", split: true, body: ascend,
	},
	{name: "bcdPixels", rows: "down right here beside below downShare rightShare", scalars: "rate tau radius", body: bcdPixels},
	{name: "isotropicVariation", rows: "here beside below downBound rightBound", sums: "sum", body: isotropicVariation},
	{name: "addChanges", rows: "now before total", split: true, body: addChanges},
	{name: "track", rows: "mark weight up down left right", sums: "sum", body: track},
	{name: "dualL1", rows: dualRows, scalars: "weight lower upper", sums: "sum", body: dualL1},
	{name: "dualQuadratic", rows: dualRows, scalars: "curvature", sums: "sum", body: dualQuadratic},
	{name: "dualBox", rows: dualRows, scalars: "lower upper", sums: "sum", body: dualBox},
}

const dualRows = "data up down left right"

// adjoint is Dᵀz at a pixel, given its horizontal edges.
func (l *loop) adjoint(left, right vec) vec {
	return l.add(l.sub(l.get("up"), l.get("down")), l.sub(left, right))
}

func (l *loop) adjointOfRows() vec { return l.adjoint(l.get("left"), l.get("right")) }

// xStep builds an x-step from a prox, which returns x⁺ and adds to the value.
func xStep(name, scalars string, prox func(l *loop, x, q vec) vec) kernel {
	pixel := func(l *loop, q vec) vec {
		for _, plane := range []string{"x", "data", "down", "right"} {
			l.fetchAhead(plane)
		}
		x := l.get("x")
		next := prox(l, x, q)
		change := l.sub(next, x)
		l.set("x", next)
		if theta, ok := l.vectors["theta"]; ok {
			l.set("bar", l.addProduct(l.keep(next), theta, change))
		} else {
			l.set("bar", l.add(next, change))
		}
		residual := l.mul(change, l.get("metric"))
		l.accumulate("residual", residual, residual)
		return next
	}
	return kernel{
		name: name, rows: "x bar data step metric up down right bound", scalars: scalars, sums: "value residual variation",
		uniform: "step metric bound", carried: "x right bound", split: true,
		body: func(l *loop) {
			e, o := l.on(even), l.on(odd)
			middle, last := e.get("right"), o.get("right")
			qEven, qOdd := e.adjoint(l.before("right", last), middle), o.adjoint(middle, last)
			xEven, xOdd := pixel(e, qEven), pixel(o, qOdd)
			inner := l.mul(e.get("bound"), l.distance(xOdd, xEven))
			outer := l.distance(xEven, l.before("x", xOdd))
			l.count("variation", l.addProduct(inner, outer, l.before("bound", o.get("bound"))))
		},
	}
}

func proxL1(l *loop, x, q vec) vec {
	step, center, weight := l.get("step"), l.get("data"), l.get("weight")
	offset := l.subProduct(l.sub(x, center), step, q)
	taken := l.within(offset, l.mul(step, weight))
	l.accumulate("value", weight, l.distance(offset, taken))
	return l.add(center, l.sub(offset, taken))
}

func proxQuadratic(l *loop, x, q vec) vec {
	metric, center, weight := l.get("metric"), l.get("data"), l.get("weight")
	offset := l.div(l.sub(l.mul(metric, l.sub(x, center)), q), l.add(metric, weight))
	l.accumulate("value", l.mul(weight, offset), offset)
	return l.add(center, offset)
}

func proxBox(l *loop, x, q vec) vec {
	slope := l.get("data")
	next := l.clip(l.subProduct(l.keep(x), l.get("step"), l.add(q, slope)), l.get("lower"), l.get("upper"))
	l.accumulate("value", slope, next)
	return next
}

func variation(l *loop) {
	e, o := l.on(even), l.on(odd)
	sum := l.mul(e.get("bound"), l.distance(e.get("head"), e.get("tail")))
	l.count("sum", l.addProduct(sum, o.get("bound"), l.distance(o.get("head"), o.get("tail"))))
}

// bcdEdge returns an edge's new multiplier, and updates tail and head in place.
func (l *loop) bcdEdge(z, tail, head, bound vec) vec {
	next := l.within(l.scaleAndAdd(l.sub(head, tail), l.get("gain"), z), bound)
	change := l.sub(next, z)
	l.addProduct(tail, l.get("tau"), change)
	l.subProduct(head, l.get("tau"), change)
	return next
}

func bcdDown(l *loop) {
	bcdPlainEdges(l.on(even))
	bcdPlainEdges(l.on(odd))
}

func bcdPixels(l *loop) {
	here, beside, below := l.get("here"), l.get("beside"), l.get("below")
	down, right := l.get("down"), l.get("right")
	nextDown, nextRight := l.project(
		l.scaleAndAdd(l.sub(below, here), l.mul(l.get("rate"), l.get("downShare")), down),
		l.scaleAndAdd(l.sub(beside, here), l.mul(l.get("rate"), l.get("rightShare")), right))
	l.set("down", nextDown)
	l.set("right", nextRight)
	toBelow, toBeside, tau := l.sub(nextDown, down), l.sub(nextRight, right), l.get("tau")
	l.set("below", l.subProduct(below, tau, toBelow))
	l.set("beside", l.subProduct(beside, tau, toBeside))
	l.set("here", l.addProduct(here, tau, l.add(toBelow, toBeside)))
}

func isotropicVariation(l *loop) {
	here := l.get("here")
	l.count("sum", l.hypot(l.mul(l.get("downBound"), l.sub(l.get("below"), here)), l.mul(l.get("rightBound"), l.sub(l.get("beside"), here))))
}

func bcdBetween(name string, stores bool) kernel {
	bcdRow := func(l *loop, row string, vEven, vOdd vec) {
		e, o, z, bound := l.on(even), l.on(odd), row+"Right", row+"Bound"
		e.set(z, l.bcdEdge(e.get(z), vEven, vOdd, e.get(bound)))
		// The odd edges that end in this vector start one cell earlier.
		vOdd = l.before(row, vOdd)
		o.setBefore(z, l.bcdEdge(o.getBefore(z), vOdd, vEven, l.before(bound, o.get(bound))))
		if stores {
			e.set(row, vEven)
			o.setBefore(row, vOdd)
		}
	}
	return kernel{
		name: name, rows: "down upperRight lowerRight upper lower downBound upperBound lowerBound", scalars: "gain tau",
		uniform: "downBound upperBound lowerBound", carried: "upper lower upperBound lowerBound", split: true,
		body: func(l *loop) {
			var upper, lower [2]vec
			for half := range 2 {
				h := l.on(half)
				upper[half], lower[half] = h.get("upper"), h.get("lower")
				h.set("down", l.bcdEdge(h.get("down"), upper[half], lower[half], h.get("downBound")))
			}
			bcdRow(l, "upper", upper[even], upper[odd])
			bcdRow(l, "lower", lower[even], lower[odd])
		},
	}
}

func ascend(l *loop) {
	edge := func(l *loop, z string, tail, head vec) {
		bound := l.get(z + "Bound")
		gain := l.mul(bound, l.scaleAndAdd(l.keep(bound), l.get("quadratic"), l.get("linear")))
		l.set(z, l.within(l.addProduct(l.get(z), gain, l.sub(head, tail)), bound))
	}
	e, o := l.on(even), l.on(odd)
	barEven, barOdd := e.get("bar"), o.get("bar")
	edge(e, "down", barEven, e.get("below"))
	edge(o, "down", barOdd, o.get("below"))
	edge(e, "right", barEven, barOdd)
	edge(o, "right", barOdd, l.load(e.at("bar").plus(1)))
}

func addChanges(l *loop) {
	change := func(l *loop) vec { return l.distance(l.get("now"), l.get("before")) }
	l.set("total", l.add(l.get("total"), l.add(change(l.on(even)), change(l.on(odd)))))
}

func track(l *loop) {
	now := l.adjointOfRows()
	change := l.sub(now, l.get("mark"))
	l.set("mark", now)
	l.accumulate("sum", l.mul(change, l.get("weight")), change)
}

func dualL1(l *loop) {
	q, center := l.adjointOfRows(), l.get("data")
	over := l.sub(q, l.within(q, l.get("weight")))
	loss := l.min(l.mul(over, l.sub(l.get("lower"), center)), l.mul(over, l.sub(l.get("upper"), center)))
	l.count("sum", l.addProduct(loss, q, center))
}

func dualQuadratic(l *loop) {
	q := l.adjointOfRows()
	l.accumulate("sum", q, l.subProduct(l.get("data"), l.get("curvature"), q))
}

func dualBox(l *loop) {
	slope := l.add(l.adjointOfRows(), l.get("data"))
	l.count("sum", l.min(l.mul(slope, l.get("lower")), l.mul(slope, l.get("upper"))))
}

package main

const (
	piecewiseRows = "step center smoothing minSlope maxSlope lower upper"
	edgeWeights   = "upWeight downWeight leftWeight rightWeight"
	progressSums  = "uphill step size"
)

// generalKernels serve the general path, on vectors in their natural order.
func generalKernels() []kernel {
	kernels := []kernel{
		{name: "combine", rows: "dst a b", scalars: "alpha beta", body: func(l *loop) { l.set("dst", l.combination()) }},
		{name: "combine3", rows: "dst a b c", scalars: "alpha beta gamma", body: combine3},
		{name: "mulAdd", rows: "dst base a b", scalars: "alpha", broadcast: "base b", body: mulAdd},
		{name: "dot", rows: "a b", sums: "sum", body: func(l *loop) { l.accumulate("sum", l.get("a"), l.get("b")) }},
		{name: "distance", rows: "a b weight", broadcast: "b weight", sums: "sum", body: distance},
		{name: "progress", rows: "next z extrapolated", sums: progressSums, body: func(l *loop) { l.progress(l.get("next"), l.get("extrapolated")) }},
		{
			name: "piecewiseValue", rows: "x center smoothing minSlope maxSlope", scalars: "tiny",
			broadcast: piecewiseRows, sums: "sum", body: piecewiseValue,
		},
		{name: "piecewiseProx", rows: "dst x " + piecewiseRows, broadcast: piecewiseRows, body: piecewiseProx},
		{name: "piecewiseProxConjugate", rows: "dst y " + piecewiseRows, scalars: "one", broadcast: piecewiseRows, body: piecewiseProxConjugate},
		{
			name: "piecewiseConjugate", rows: "y center smoothing minSlope maxSlope lower upper", scalars: "tiny",
			broadcast: piecewiseRows, sums: "sum", body: piecewiseConjugate,
		},
		{name: "scaleAndAdd", rows: "y step z", body: scaleAndAdd},
		{name: "acceptMasked", rows: "y z mask", body: acceptMasked},
		{name: "exchange", rows: "y z", body: exchange},
		{name: "clipAll", rows: "y", scalars: "bound", body: func(l *loop) { l.set("y", l.within(l.get("y"), l.get("bound"))) }},
		{name: "negativeSum", rows: "a", sums: "sum", body: func(l *loop) { l.count("sum", l.min(l.zero(), l.get("a"))) }},
		{name: "positivePart", rows: "a", body: func(l *loop) { l.set("a", l.max(l.zero(), l.get("a"))) }},
		{name: "pairLengths", rows: "a b", sums: "sum", body: func(l *loop) { l.count("sum", l.hypot(l.get("a"), l.get("b"))) }},
		{name: "projectPairs", rows: "a b", scalars: "radius", body: projectPairs},
		{name: "gridAdjoint", rows: "dst base up down left right " + edgeWeights, scalars: "scale", broadcast: "base " + edgeWeights, body: gridAdjoint},
		{name: "bcdEdges", rows: "tail head z start weight", scalars: "tau ridge bound", broadcast: "weight", body: bcdEdges},
		{name: "bcdAlternate", rows: "v z start weight", scalars: "tau ridge bound", broadcast: "weight", alternate: true, body: bcdAlternate},
		{name: "bcdPlainEdges", rows: "tail head z", scalars: "gain tau bound", body: bcdPlainEdges},
		{name: "bcdPlainAlternate", rows: "v z", scalars: "gain tau bound", alternate: true, body: bcdPlainAlternate},
		{
			name: "bcdPairs", rows: "v below down right downWeight rightWeight", scalars: "tau radius tiny",
			broadcast: "downWeight rightWeight", alternate: true, body: bcdPairs,
		},
		{name: "bcdPlainPairs", rows: "v below down right", scalars: "gain tau radius", alternate: true, body: bcdPlainPairs},
		{name: "ascendEdges", rows: "extrapolated z tail head weight", scalars: "rate bound", broadcast: "weight", sums: progressSums, body: ascendEdges},
		{name: "adjointExtrapolated", rows: "dst base up down left right upBefore downBefore leftBefore rightBefore", scalars: "scale scaleBefore", body: adjointExtrapolated},
		{name: "ascendPixels", rows: "downBefore rightBefore down right v beside below", scalars: "momentum rate bound", sums: progressSums, body: ascendPixels},
	}
	for i := range kernels {
		kernels[i].anyLength = true
	}
	return kernels
}

func (l *loop) combination() vec {
	return l.addProduct(l.mul(l.get("alpha"), l.get("a")), l.get("beta"), l.get("b"))
}

func combine3(l *loop) { l.set("dst", l.addProduct(l.combination(), l.get("gamma"), l.get("c"))) }

func mulAdd(l *loop) {
	l.set("dst", l.addProduct(l.get("base"), l.get("a"), l.mul(l.get("alpha"), l.get("b"))))
}

func scaleAndAdd(l *loop) {
	l.set("y", l.addProduct(l.get("z"), l.get("step"), l.get("y")))
	l.fetchAhead("z")
}

func acceptMasked(l *loop) {
	z := l.get("z")
	change := l.mul(l.sub(l.get("y"), z), l.get("mask"))
	l.set("y", change)
	l.set("z", l.add(z, change))
}

func exchange(l *loop) {
	y := l.get("y")
	l.set("y", l.sub(y, l.get("z")))
	l.set("z", y)
}

func distance(l *loop) {
	d := l.sub(l.get("a"), l.get("b"))
	l.accumulate("sum", l.mul(d, l.get("weight")), d)
}

func (l *loop) progress(next, extrapolated vec) {
	step := l.sub(next, l.get("z"))
	l.accumulate("uphill", l.sub(extrapolated, next), step)
	l.accumulate("step", step, step)
	l.accumulate("size", next, next)
}

func piecewiseValue(l *loop) { l.count("sum", l.twiceValue(l.get("x"))) }

func (l *loop) twiceValue(x vec) vec {
	d, q := l.sub(x, l.get("center")), l.get("smoothing")
	slope := l.clip(l.div(d, l.add(q, l.get("tiny"))), l.get("minSlope"), l.get("maxSlope"))
	return l.mul(slope, l.subProduct(l.add(d, d), q, slope))
}

func piecewiseConjugate(l *loop) {
	y := l.get("y")
	slope := l.clip(y, l.get("minSlope"), l.get("maxSlope"))
	beyond := l.div(l.div(l.sub(y, slope), l.get("tiny")), l.get("tiny"))
	x := l.clip(l.add(l.addProduct(l.get("center"), l.get("smoothing"), slope), beyond), l.get("lower"), l.get("upper"))
	l.count("sum", l.sub(l.mul(l.add(y, y), x), l.twiceValue(x)))
}

// withinReach clips v to [from − step·upper, from − step·lower], where 0·∞ is no bound.
func (l *loop) withinReach(v, from, step vec, lower, upper string) vec {
	v = l.binary(opAtLeast, l.subProduct(l.keep(from), step, l.get(upper)), v)
	return l.binary(opAtMost, l.subProduct(l.keep(from), step, l.get(lower)), v)
}

func piecewiseProx(l *loop) {
	x, step, center, q := l.get("x"), l.get("step"), l.get("center"), l.get("smoothing")
	smooth := l.addProduct(center, l.sub(x, center), l.div(q, l.add(q, step)))
	l.set("dst", l.clip(l.withinReach(smooth, x, step, "minSlope", "maxSlope"), l.get("lower"), l.get("upper")))
}

func piecewiseProxConjugate(l *loop) {
	y, step := l.get("y"), l.get("step")
	smooth := l.div(l.subProduct(l.keep(y), step, l.get("center")), l.scaleAndAdd(l.get("smoothing"), step, l.get("one")))
	l.set("dst", l.withinReach(l.clip(smooth, l.get("minSlope"), l.get("maxSlope")), y, step, "lower", "upper"))
}

func (l *loop) hypot(a, b vec) vec { return l.sqrt(l.addProduct(l.mul(a, a), b, b)) }

func (l *loop) project(a, b vec) (vec, vec) {
	share := l.div(l.get("radius"), l.max(l.get("radius"), l.hypot(a, b)))
	return l.mul(a, share), l.mul(b, share)
}

func projectPairs(l *loop) {
	a, b := l.project(l.get("a"), l.get("b"))
	l.set("a", a)
	l.set("b", b)
}

func gridAdjoint(l *loop) {
	net := func(in, out string) vec {
		return l.subProduct(l.mul(l.get(in), l.get(in+"Weight")), l.get(out), l.get(out+"Weight"))
	}
	l.set("dst", l.addProduct(l.get("base"), l.get("scale"), l.add(net("up", "down"), net("left", "right"))))
}

// bcdWeighted returns an edge's new multiplier, and updates tail and head in place.
func (l *loop) bcdWeighted(z, start, tail, head, weight vec) vec {
	ridge, reach := l.get("ridge"), l.mul(l.get("tau"), weight)
	slope := l.subProduct(l.mul(weight, l.sub(head, tail)), ridge, l.sub(z, start))
	curvature := l.scaleAndAdd(l.add(weight, weight), reach, ridge)
	next := l.within(l.add(z, l.div(slope, curvature)), l.get("bound"))
	change := l.sub(next, z)
	l.addProduct(tail, reach, change)
	l.subProduct(head, reach, change)
	return next
}

func bcdEdges(l *loop) {
	tail, head := l.get("tail"), l.get("head")
	l.set("z", l.bcdWeighted(l.get("z"), l.get("start"), tail, head, l.get("weight")))
	l.set("tail", tail)
	l.set("head", head)
}

func bcdAlternate(l *loop) {
	tail, head := l.getCells("v", even), l.getCells("v", odd)
	l.setEvenCells("z", l.bcdWeighted(l.getCells("z", even), l.getCells("start", even), tail, head, l.getCells("weight", even)))
	l.setCells("v", tail, head)
}

func bcdPlainEdges(l *loop) {
	tail, head := l.get("tail"), l.get("head")
	l.set("z", l.bcdEdge(l.get("z"), tail, head, l.get("bound")))
	l.set("tail", tail)
	l.set("head", head)
}

func bcdPlainAlternate(l *loop) {
	tail, head := l.getCells("v", even), l.getCells("v", odd)
	l.setEvenCells("z", l.bcdEdge(l.getCells("z", even), tail, head, l.get("bound")))
	l.setCells("v", tail, head)
}

func bcdPairs(l *loop) {
	wDown, wRight := l.getCells("downWeight", even), l.getCells("rightWeight", even)
	heavier := l.max(wDown, wRight)
	curvature := l.scaleAndAdd(l.addProduct(l.mul(wDown, wRight), l.add(heavier, heavier), heavier), l.get("tau"), l.get("tiny"))
	l.stepPair(l.div(wDown, curvature), l.div(wRight, curvature), l.mul(l.get("tau"), wDown), l.mul(l.get("tau"), wRight))
}

func bcdPlainPairs(l *loop) { l.stepPair(l.get("gain"), l.get("gain"), l.get("tau"), l.get("tau")) }

func (l *loop) stepPair(downGain, rightGain, downTau, rightTau vec) {
	here, beside, below := l.getCells("v", even), l.getCells("v", odd), l.getCells("below", even)
	down, right := l.getCells("down", even), l.getCells("right", even)
	nextDown, nextRight := l.project(
		l.scaleAndAdd(l.sub(below, here), downGain, down),
		l.scaleAndAdd(l.sub(beside, here), rightGain, right))
	toBelow, toBeside := l.mul(downTau, l.sub(nextDown, down)), l.mul(rightTau, l.sub(nextRight, right))
	l.setEvenCells("down", nextDown)
	l.setEvenCells("right", nextRight)
	l.setEvenCells("below", l.sub(below, toBelow))
	l.setCells("v", l.add(here, l.add(toBelow, toBeside)), l.sub(beside, toBeside))
}

func adjointExtrapolated(l *loop) {
	net := func(suffix string) vec {
		return l.add(l.sub(l.get("up"+suffix), l.get("down"+suffix)), l.sub(l.get("left"+suffix), l.get("right"+suffix)))
	}
	l.set("dst", l.addProduct(l.addProduct(l.get("base"), l.get("scale"), net("")), l.get("scaleBefore"), net("Before")))
	for _, row := range []string{"base", "down", "right", "downBefore", "rightBefore"} {
		l.fetchAhead(row)
	}
}

func ascendPixels(l *loop) {
	v := l.get("v")
	edge := func(row, head string) (next, move, step vec) {
		z := l.get(row)
		extrapolated := l.scaleAndAdd(l.sub(z, l.get(row+"Before")), l.get("momentum"), z)
		next = l.within(l.scaleAndAdd(l.sub(l.get(head), v), l.get("rate"), extrapolated), l.get("bound"))
		l.set(row+"Before", next)
		return next, l.sub(extrapolated, next), l.sub(next, z)
	}
	down, downMove, downStep := edge("down", "below")
	right, rightMove, rightStep := edge("right", "beside")
	l.count("uphill", l.addProduct(l.mul(downMove, downStep), rightMove, rightStep))
	l.count("step", l.addProduct(l.mul(downStep, downStep), rightStep, rightStep))
	l.count("size", l.addProduct(l.mul(down, down), right, right))
}

func ascendEdges(l *loop) {
	extrapolated := l.get("extrapolated")
	gain := l.mul(l.get("rate"), l.get("weight"))
	next := l.within(l.scaleAndAdd(gain, l.sub(l.get("head"), l.get("tail")), extrapolated), l.get("bound"))
	l.progress(next, extrapolated)
	l.set("extrapolated", next)
}

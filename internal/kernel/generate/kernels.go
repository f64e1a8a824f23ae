package main

// Each kernel has a Go twin of the same name in the parent package, where the
// formulas are documented.
var kernels = []kernel{
	{"stepL1", pixelRows, "weight", "value force", stepL1},
	{"stepQuadratic", pixelRows, "weight", "value force", stepQuadratic},
	{"stepBox", pixelRows, "lower upper", "value force", stepBox},
	{"variation", "tail head bound", "", "sum", variation},
	{"relax", "z tail head bound", "gain tau", "", relax},
	{"ascend", "z tail head bound", "linear quadratic", "", ascend},
	{"shrink", "down right z below beside hasDown hasRight", "gain tau", "sum", shrink},
	{"balance", "residual pull mass up down left right", "h gain", "sum", balance},
	{"smooth", "u source up down left right width toLeft toRight inverse", "toUp toDown height", "", smooth},
	{"blend", "dst near far nearSide farSide toFar", "toSide", "", blend},
	{"addProduct", "dst a b", "", "", addProduct},
	{"track", "mark weight up down left right", "", "sum", track},
	{"dualL1", dualRows, "weight lower upper", "sum", dualL1},
	{"dualQuadratic", dualRows, "curvature", "sum", dualQuadratic},
	{"dualBox", dualRows, "lower upper", "sum", dualBox},
}

const (
	pixelRows = "x bar data step mass up down left right"
	dualRows  = "data up down left right"
)

// inflow is Dᵀz at a pixel.
func (l *loop) inflow() vec {
	return l.add(l.sub(l.get("up"), l.get("down")), l.sub(l.get("left"), l.get("right")))
}

func (l *loop) finishStep(x, next vec) {
	change := l.sub(next, x)
	l.set("x", next)
	l.set("bar", l.add(next, change))
	force := l.mul(change, l.get("mass"))
	l.accumulate("force", force, force)
}

func stepL1(l *loop) {
	x, step, center := l.get("x"), l.get("step"), l.get("data")
	u, reach := l.subProduct(x, step, l.inflow()), l.mul(step, l.get("weight"))
	next := l.clip(center, l.sub(u, reach), l.add(u, reach))
	l.accumulate("value", l.get("weight"), l.abs(l.sub(next, center)))
	l.finishStep(x, next)
}

func stepQuadratic(l *loop) {
	x, mass, center := l.get("x"), l.get("mass"), l.get("data")
	pulled := l.sub(l.mul(mass, l.sub(x, center)), l.inflow())
	offset := l.div(pulled, l.add(mass, l.get("weight")))
	l.accumulate("value", l.mul(l.get("weight"), offset), offset)
	l.finishStep(x, l.add(center, offset))
}

func stepBox(l *loop) {
	x, slope := l.get("x"), l.get("data")
	u := l.subProduct(x, l.get("step"), l.add(l.inflow(), slope))
	next := l.clip(u, l.get("lower"), l.get("upper"))
	l.accumulate("value", slope, next)
	l.finishStep(x, next)
}

func variation(l *loop) {
	l.accumulate("sum", l.get("bound"), l.abs(l.sub(l.get("head"), l.get("tail"))))
}

func relax(l *loop) {
	z, tail, head, bound := l.get("z"), l.get("tail"), l.get("head"), l.get("bound")
	next := l.clip(l.addProduct(z, l.get("gain"), l.sub(head, tail)), l.neg(bound), bound)
	change := l.sub(next, z)
	l.set("z", next)
	// On a short row the heads' padding is the first tail, so the tails go last.
	l.set("head", l.subProduct(head, l.get("tau"), change))
	l.set("tail", l.addProduct(tail, l.get("tau"), change))
}

func ascend(l *loop) {
	bound := l.get("bound")
	gain := l.mul(bound, l.addProduct(l.get("linear"), l.get("quadratic"), bound))
	moved := l.addProduct(l.get("z"), gain, l.sub(l.get("head"), l.get("tail")))
	l.set("z", l.clip(moved, l.neg(bound), bound))
}

func shrink(l *loop) {
	z, gain, tau := l.get("z"), l.get("gain"), l.get("tau")
	a := l.addProduct(l.get("down"), l.mul(gain, l.get("hasDown")), l.sub(l.get("below"), z))
	b := l.addProduct(l.get("right"), l.mul(gain, l.get("hasRight")), l.sub(l.get("beside"), z))
	length := l.max(tau, l.sqrt(l.addProduct(l.mul(a, a), b, b)))
	kept := l.sub(length, tau)
	share := l.div(kept, length)
	l.set("down", l.mul(a, share))
	l.set("right", l.mul(b, share))
	l.count("sum", kept)
}

func balance(l *loop) {
	next := l.neg(l.addProduct(l.get("mass"), l.get("h"), l.inflow()))
	l.set("pull", l.mul(l.get("gain"), l.sub(l.add(next, next), l.get("residual"))))
	l.set("residual", next)
	l.accumulate("sum", next, next)
}

func smooth(l *loop) {
	vertical := l.addProduct(l.mul(l.get("toUp"), l.get("up")), l.get("toDown"), l.get("down"))
	horizontal := l.addProduct(l.mul(l.get("toLeft"), l.get("left")), l.get("toRight"), l.get("right"))
	sum := l.addProduct(l.addProduct(l.get("source"), l.get("width"), vertical), l.get("height"), horizontal)
	l.set("u", l.mul(sum, l.get("inverse")))
}

func blend(l *loop) {
	mix := func(a, b, share vec) vec { return l.addProduct(a, share, l.sub(b, a)) }
	toFar := l.get("toFar")
	own, side := mix(l.get("near"), l.get("far"), toFar), mix(l.get("nearSide"), l.get("farSide"), toFar)
	l.set("dst", l.add(l.get("dst"), mix(own, side, l.get("toSide"))))
}

func addProduct(l *loop) { l.set("dst", l.addProduct(l.get("dst"), l.get("a"), l.get("b"))) }

func track(l *loop) {
	now := l.inflow()
	change := l.sub(now, l.get("mark"))
	l.set("mark", now)
	l.accumulate("sum", l.mul(change, l.get("weight")), change)
}

func dualL1(l *loop) {
	q, center, weight := l.inflow(), l.get("data"), l.get("weight")
	over := l.sub(q, l.clip(q, l.neg(weight), weight))
	loss := l.min(l.mul(over, l.sub(l.get("lower"), center)), l.mul(over, l.sub(l.get("upper"), center)))
	l.count("sum", l.addProduct(loss, q, center))
}

func dualQuadratic(l *loop) {
	q := l.inflow()
	l.accumulate("sum", q, l.subProduct(l.get("data"), l.get("curvature"), q))
}

func dualBox(l *loop) {
	slope := l.add(l.inflow(), l.get("data"))
	l.count("sum", l.min(l.mul(slope, l.get("lower")), l.mul(slope, l.get("upper"))))
}

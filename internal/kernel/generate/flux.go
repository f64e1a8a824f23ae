package main

// The kernels of the flux problem and its Poisson equation.
var fluxKernels = []kernel{
	{name: "shrink", rows: "down right z below beside hasDown hasRight", scalars: "gain tau", sums: "sum", body: shrink},
	{name: "balance", rows: "residual rhs supply up down left right", scalars: "h gain", sums: "sum", body: balance},
	{name: "smooth", rows: "u source up down left right width toLeft toRight inverse", scalars: "toUp toDown height", body: smooth},
	{name: "blend", rows: "dst near far nearSide farSide toFar", scalars: "toSide", body: blend},
	{name: "addProduct", rows: "dst a b", body: addProduct},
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
	next := l.neg(l.addProduct(l.get("supply"), l.get("h"), l.adjointOfRows()))
	l.set("rhs", l.mul(l.get("gain"), l.sub(l.add(next, next), l.get("residual"))))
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

package main

// The kernels of stencils, convolutions and groups, which each run through a list.
var stencilKernels = []kernel{
	{name: "taps", rows: "dst src weights", tables: "offsets", whole: taps},
	{name: "addRuns", rows: "dst src weights", tables: "to from counts", scalars: "scale", whole: addRuns},
	{name: "groupLengths", rows: "x", integers: "n stride size", count: "n", sums: "sum", anyLength: true, body: func(l *loop) { l.count("sum", l.groupLength()) }},
	{name: "projectGroups", rows: "x", integers: "n stride size", count: "n", scalars: "radius", anyLength: true, body: projectGroups},
}

// members emits body at each member of the current groups.
func (l *loop) members(body func(at mem)) {
	at, k := l.address(l.at("x")), l.number(0)
	l.while(k, l.words["size"], func() {
		body(mem{base: at})
		l.move(at, l.address(mem{at, l.words["stride"], 0}))
		l.advance(k, 1)
	})
}

func (l *loop) groupLength() vec {
	squares := l.zero()
	l.members(func(at mem) {
		v := l.load(at)
		l.addProduct(squares, v, v)
	})
	return l.sqrt(squares)
}

func projectGroups(l *loop) {
	share := l.div(l.get("radius"), l.max(l.get("radius"), l.groupLength()))
	l.members(func(at mem) { l.store(l.mul(l.load(at), share), at) })
}

func addRuns(e emitter) {
	dst, src, weight, scale := e.base("dst"), e.base("src"), e.base("weights"), e.scalar("scale")
	tables := []word{e.base("to"), e.base("from"), e.base("counts")}
	e.while(weight, e.address(mem{weight, e.length("weights"), 0}), func() {
		entry := func(table int) word { return e.entry(mem{base: tables[table]}) }
		to, from, count := e.address(mem{dst, entry(0), 0}), e.address(mem{src, entry(1), 0}), entry(2)
		w, i := e.mul(scale, e.constant(mem{base: weight})), e.number(0)
		e.inBlocks(2, i, count, func(vectors int) {
			for k := range vectors {
				at := mem{to, i, 0}.plus(k * e.lanes())
				e.store(e.addProduct(e.load(at), w, e.load(mem{from, i, at.offset})), at)
			}
		})
		e.advance(weight, 8)
		for _, table := range tables {
			e.advance(table, 4)
		}
	})
}

// inBlocks takes i up to count: so many vectors at a time, then one, and then a cell.
func (e emitter) inBlocks(most int, i, count word, body func(vectors int)) {
	blocks := func(vectors int) {
		cells := vectors * e.lanes()
		e.while(i, e.moved(count, 1-cells), func() {
			body(vectors)
			e.advance(i, cells)
		})
	}
	blocks(most)
	blocks(1)
	e.narrowed(func() { blocks(1) })
}

// taps keeps several vectors of dst in registers while it runs through the weights.
func taps(e emitter) {
	dst, src, i := e.base("dst"), e.base("src"), e.number(0)
	last := e.address(mem{e.base("weights"), e.length("weights"), 0})
	e.inBlocks(8, i, e.length("dst"), func(vectors int) {
		sums := make([]vec, vectors)
		for k := range sums {
			sums[k] = e.zero()
		}
		weight, offset, from := e.base("weights"), e.base("offsets"), e.address(mem{src, i, 0})
		e.while(weight, last, func() {
			w, at := e.constant(mem{base: weight}), e.address(mem{from, e.entry(mem{base: offset}), 0})
			for k, sum := range sums {
				e.addProduct(sum, w, e.load(mem{base: at}.plus(k*e.lanes())))
			}
			e.advance(weight, 8)
			e.advance(offset, 4)
		})
		for k, sum := range sums {
			e.store(sum, mem{dst, i, 0}.plus(k*e.lanes()))
		}
	})
}

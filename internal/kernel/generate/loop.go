package main

import (
	"slices"
	"strings"
)

// The halves of a split row.
const even, odd = 0, 1

// loop emits one pass of a kernel's body.
type loop struct {
	emitter
	index, held        []word          // by half; held is the index of the uniform rows
	words              map[string]word // rows and integers
	vectors, carried   map[string]vec  // scalars and sums; the odd cells of the pass before
	half               int             // the one that get and set use
	uniform, broadcast []string
}

// emitLoop returns the sums.
func emitLoop(e emitter, k kernel) (sums []vec) {
	l := &loop{
		emitter: e, words: map[string]word{}, vectors: map[string]vec{}, carried: map[string]vec{},
		uniform: strings.Fields(k.uniform), broadcast: strings.Fields(k.broadcast),
	}
	l.startIndices(k)
	for name := range strings.FieldsSeq(k.rows) {
		l.words[name] = l.base(name)
	}
	for name := range strings.FieldsSeq(k.integers) {
		l.words[name] = l.argument(name)
	}
	for name := range strings.FieldsSeq(k.scalars) {
		l.vectors[name] = l.scalar(name)
	}
	for name := range strings.FieldsSeq(k.sums) {
		l.vectors[name] = l.zero()
		sums = append(sums, l.vectors[name])
	}
	for name := range strings.FieldsSeq(k.carried) {
		l.carried[name] = l.splat(mem{l.words[name], l.index[odd], -8})
	}
	l.repeat(k)
	for _, sum := range sums {
		l.addLanes(sum)
	}
	if k.anyLength {
		l.narrowed(func() { l.repeat(k) })
	}
	return sums
}

func (l *loop) startIndices(k kernel) {
	if l.index = []word{l.number(0)}; k.split {
		l.index = append(l.index, l.argument("half"))
	}
	if k.uniform == "" {
		return
	}
	// The uniform rows stay at their last uniform vector until the loop gets there, so
	// that they take up one line of the cache.
	last := l.moved(l.shifted(l.shifted(l.argument("uniform"), -3), 3), -8)
	for _, index := range l.index {
		l.held = append(l.held, l.total(last, index))
	}
}

// repeat emits the body for as long as a whole pass fits in the rows.
func (l *loop) repeat(k kernel) {
	cells := l.lanes()
	if k.alternate {
		cells *= 2
	}
	end := l.words[k.count]
	if k.count == "" {
		end = l.length(strings.Fields(k.rows)[0])
	}
	if k.anyLength && cells > 1 {
		end = l.moved(end, 1-cells)
	}
	l.while(l.index[len(l.index)-1], end, func() {
		for half, held := range l.held {
			l.raise(held, l.index[half])
		}
		k.body(l)
		for _, index := range l.index {
			l.advance(index, cells)
		}
	})
}

// on returns the loop at one half of the rows.
func (l *loop) on(half int) *loop {
	view := *l
	view.half = half
	return &view
}

func (l *loop) at(row string) mem {
	if slices.Contains(l.uniform, row) {
		return mem{l.words[row], l.held[l.half], 0}
	}
	return mem{l.words[row], l.index[l.half], 0}
}

// get returns a scalar argument, or the current vector of a row.
func (l *loop) get(name string) vec {
	if scalar, ok := l.vectors[name]; ok {
		return scalar
	}
	return l.unlessSingle(name, func() vec { return l.load(l.at(name)) })
}

// unlessSingle returns what read does, or the value of a row of length 1.
func (l *loop) unlessSingle(row string, read func() vec) vec {
	if !slices.Contains(l.broadcast, row) {
		return read()
	}
	v, done := l.splat(mem{base: l.words[row]}), l.newLabel()
	l.jumpIfSingle(row, done)
	l.assign(v, read())
	l.label(done)
	return v
}

func (l *loop) set(row string, v vec) { l.store(v, l.at(row)) }

// getCells returns the even or the odd cells of two vectors of a row, in an
// order that setCells undoes.
func (l *loop) getCells(row string, parity int) vec {
	return l.unlessSingle(row, func() vec {
		if l.lanes() == 1 {
			return l.load(l.at(row).plus(parity))
		}
		return l.unpack(parity, l.load(l.at(row)), l.load(l.at(row).plus(l.lanes())))
	})
}

func (l *loop) setCells(row string, evens, odds vec) {
	if l.lanes() > 1 {
		evens, odds = l.unpack(even, evens, odds), l.unpack(odd, evens, odds)
	}
	l.store(evens, l.at(row))
	l.store(odds, l.at(row).plus(l.lanes()))
}

func (l *loop) setEvenCells(row string, v vec) { l.setCells(row, v, l.getCells(row, odd)) }

// getBefore and setBefore reach one cell back.
func (l *loop) getBefore(row string) vec    { return l.load(l.at(row).plus(-1)) }
func (l *loop) setBefore(row string, v vec) { l.store(v, l.at(row).plus(-1)) }

// before moves v, a row's odd cells, one cell on, bringing in the last of the pass before.
func (l *loop) before(row string, v vec) vec {
	moved := l.shiftIn(l.carried[row], v)
	l.assign(l.carried[row], v)
	return moved
}

func (l *loop) count(sum string, v vec) { l.addTo(l.vectors[sum], v) }

// accumulate adds a·b to a sum.
func (l *loop) accumulate(sum string, a, b vec) { l.addProduct(l.vectors[sum], a, b) }

// lookAhead, in cells, was the fastest of 1 to 160 KiB.
const lookAhead = 9 << 10 / 8

// fetchAhead asks for the part of a row's plane that the pass will reach soon.
func (l *loop) fetchAhead(row string) { l.prefetch(l.at(row).plus(lookAhead)) }

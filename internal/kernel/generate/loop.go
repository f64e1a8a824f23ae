package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// kernel is a loop over rows that are as long as the first. Its lists hold
// names, separated by spaces.
type kernel struct {
	name                string
	rows, scalars, sums string
	uniform             string // the rows that an argument of that name speaks of
	carried             string // vectors that start at 0 and last from pass to pass
	split               bool   // each pass takes a vector from both halves of the rows
	anyLength           bool   // a scalar loop takes what the vectors leave
	alternate           bool   // each pass takes two vectors, as even and odd cells
	broadcast           string // the rows that may be a single value
	body                func(l *loop)
}

// The halves of a split row.
const even, odd = 0, 1

// loop emits one pass of a kernel's body.
type loop struct {
	instructionSet
	index, held []reg.GPVirtual // by half; held is the index of the uniform rows
	rows        map[string]reg.Register
	uniform     map[string]bool
	vectors     map[string]vec // scalars, sums and carried vectors
	half        int            // the one that get and set use
	broadcast   []string
	labels      *int
}

func (set instructionSet) emit(k kernel) {
	build.TEXT(k.name+set.name, build.NOSPLIT, k.signature())
	build.Pragma("noescape")
	l := &loop{instructionSet: set, rows: map[string]reg.Register{}, uniform: map[string]bool{}, vectors: map[string]vec{}}
	l.broadcast, l.labels = strings.Fields(k.broadcast), new(int)
	length := address(build.Param(strings.Fields(k.rows)[0]).Len())
	l.startIndices(k, length)
	for name := range strings.FieldsSeq(k.rows) {
		l.rows[name] = build.Load(build.Param(name).Base(), build.GP64())
	}
	for name := range strings.FieldsSeq(k.scalars) {
		l.vectors[name] = set.register()
		build.VBROADCASTSD(address(build.Param(name)), l.vectors[name])
	}
	for name := range strings.FieldsSeq(k.sums + " " + k.carried) {
		l.vectors[name] = l.zero()
	}

	l.repeat(k, length)
	sums := strings.Fields(k.sums)
	for _, name := range sums {
		l.addLanes(l.vectors[name])
	}
	if k.anyLength {
		l.narrowed().repeat(k, length)
	}
	build.VZEROUPPER()
	for _, name := range sums {
		build.Store(l.vectors[name].AsX(), build.Return(name))
	}
	build.RET()
}

// repeat emits the body for as long as a whole pass fits in the rows.
func (l *loop) repeat(k kernel, length operand.Mem) {
	cells := l.lanes
	if k.alternate {
		cells *= 2
	}
	start, test := l.label(), l.label()
	build.JMP(operand.LabelRef(test))
	build.Label(start)
	l.advanceHeld()
	k.body(l)
	for _, index := range l.index {
		build.ADDQ(operand.Imm(uint64(cells)), index)
	}
	build.Label(test)
	last := l.index[len(l.index)-1]
	if k.anyLength {
		last = build.GP64()
		build.LEAQ(operand.Mem{Base: l.index[even], Disp: cells - 1}, last)
	}
	build.CMPQ(last, length)
	build.JLT(operand.LabelRef(start))
}

func (l *loop) label() string {
	*l.labels++
	return fmt.Sprint("label", *l.labels)
}

// narrowed returns the loop on one cell at a time.
func (l *loop) narrowed() *loop {
	view := *l
	view.instructionSet, view.vectors = scalarSet, map[string]vec{}
	for name, v := range l.vectors {
		view.vectors[name] = v.AsX().(vec)
	}
	return &view
}

func (l *loop) startIndices(k kernel, length operand.Mem) {
	l.index = []reg.GPVirtual{build.GP64()}
	build.XORQ(l.index[even], l.index[even])
	if k.split {
		l.index = append(l.index, build.GP64())
		build.MOVQ(length, l.index[odd])
		build.SHRQ(operand.Imm(1), l.index[odd])
	}
	for name := range strings.FieldsSeq(k.uniform) {
		l.uniform[name] = true
	}
	if k.uniform == "" {
		return
	}
	for _, index := range l.index {
		held := build.GP64()
		build.Load(build.Param("uniform"), held)
		build.ANDQ(operand.I8(-8), held)
		build.LEAQ(operand.Mem{Base: held, Index: index, Scale: 1, Disp: -8}, held)
		l.held = append(l.held, held)
	}
}

// advanceHeld keeps the uniform rows at their last uniform vector until the loop
// gets there, so that they take up one line of the cache.
func (l *loop) advanceHeld() {
	for half, held := range l.held {
		if half == even {
			build.CMPQ(held, l.index[even])
		}
		build.CMOVQLT(l.index[half], held)
	}
}

func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func (k kernel) signature() string {
	list := func(names string) string { return strings.Join(strings.Fields(names), ", ") }
	arguments := list(k.rows) + " []float64"
	if k.scalars != "" {
		arguments += ", " + list(k.scalars) + " float64"
	}
	if k.uniform != "" {
		arguments += ", uniform int"
	}
	if k.sums == "" {
		return fmt.Sprintf("func(%s)", arguments)
	}
	return fmt.Sprintf("func(%s) (%s float64)", arguments, list(k.sums))
}

// on returns the loop at one half of the rows.
func (l *loop) on(half int) *loop {
	view := *l
	view.half = half
	return &view
}

func (l *loop) at(row string) operand.Mem {
	index := l.index[l.half]
	if l.uniform[row] {
		index = l.held[l.half]
	}
	return operand.Mem{Base: l.rows[row], Index: index, Scale: 8}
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
	v, done := l.splat(operand.Mem{Base: l.rows[row]}), l.label()
	build.CMPQ(address(build.Param(row).Len()), operand.Imm(1))
	build.JEQ(operand.LabelRef(done))
	build.VMOVAPD(read(), v)
	build.Label(done)
	return v
}

func (l *loop) set(row string, v vec) { l.store(v, l.at(row)) }

// getCells returns the even or the odd cells of two vectors of a row, in an
// order that setCells undoes.
func (l *loop) getCells(row string, parity int) vec {
	return l.unlessSingle(row, func() vec {
		if l.lanes == 1 {
			return l.load(l.at(row).Offset(8 * parity))
		}
		return l.unpack(parity, l.load(l.at(row)), l.load(l.at(row).Offset(8*l.lanes)))
	})
}

func (l *loop) setCells(row string, evens, odds vec) {
	if l.lanes > 1 {
		evens, odds = l.unpack(even, evens, odds), l.unpack(odd, evens, odds)
	}
	l.store(evens, l.at(row))
	l.store(odds, l.at(row).Offset(8*l.lanes))
}

func (l *loop) setEvenCells(row string, v vec) { l.setCells(row, v, l.getCells(row, odd)) }

// getBefore and setBefore reach one cell back.
func (l *loop) getBefore(row string) vec    { return l.load(l.at(row).Offset(-8)) }
func (l *loop) setBefore(row string, v vec) { build.VMOVUPD(v, l.at(row).Offset(-8)) }

// before moves v one cell on, bringing in the last cell of the pass before.
func (l *loop) before(carried string, v vec) vec {
	moved := l.shiftIn(l.vectors[carried], v)
	build.VMOVAPD(v, l.vectors[carried])
	return moved
}

func (l *loop) count(sum string, v vec) { build.VADDPD(v, l.vectors[sum], l.vectors[sum]) }

// accumulate adds a·b to a sum.
func (l *loop) accumulate(sum string, a, b vec) { build.VFMADD231PD(a, b, l.vectors[sum]) }

// lookAhead, in bytes, was the fastest of 1 to 160 KiB.
const lookAhead = 9 << 10

// prefetch asks for the part of a row's plane that the pass will reach soon.
func (l *loop) prefetch(row string) { build.PREFETCHT1(l.at(row).Offset(lookAhead)) }

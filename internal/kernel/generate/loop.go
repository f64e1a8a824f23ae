package main

import (
	"fmt"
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
}

func (set instructionSet) emit(k kernel) {
	build.TEXT(k.name+set.name, build.NOSPLIT, k.signature())
	build.Pragma("noescape")
	l := &loop{instructionSet: set, rows: map[string]reg.Register{}, uniform: map[string]bool{}, vectors: map[string]vec{}}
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

	build.JMP(operand.LabelRef("test"))
	build.Label("loop")
	l.advanceHeld()
	k.body(l)
	for _, index := range l.index {
		build.ADDQ(operand.Imm(uint64(set.lanes)), index)
	}
	build.Label("test")
	build.CMPQ(l.index[len(l.index)-1], length)
	build.JLT(operand.LabelRef("loop"))

	sums := strings.Fields(k.sums)
	for _, name := range sums {
		l.addLanes(l.vectors[name])
	}
	build.VZEROUPPER()
	for _, name := range sums {
		build.Store(l.vectors[name].AsX(), build.Return(name))
	}
	build.RET()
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
	return l.load(l.at(name))
}

func (l *loop) set(row string, v vec) { build.VMOVUPD(v, l.at(row)) }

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

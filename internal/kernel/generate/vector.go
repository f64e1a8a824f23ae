package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vec = reg.VecVirtual

type instructionSet struct {
	name     string
	lanes    int
	register func() vec
}

var instructionSets = []instructionSet{{"AVX2", 4, build.YMM}, {"AVX512", 8, build.ZMM}}

// kernel is a loop over rows that are as long as the first.
type kernel struct {
	name                string
	rows, scalars, sums string // names, separated by spaces
	body                func(l *loop)
}

// loop emits one pass of a kernel's body, a vector at a time.
type loop struct {
	instructionSet
	index   reg.GPVirtual
	rows    map[string]reg.Register
	scalars map[string]vec
	sums    map[string]vec
}

func (set instructionSet) emit(k kernel) {
	rows, scalars, sums := strings.Fields(k.rows), strings.Fields(k.scalars), strings.Fields(k.sums)
	build.TEXT(k.name+set.name, build.NOSPLIT, signature(rows, scalars, sums))
	build.Pragma("noescape")
	l := &loop{set, build.GP64(), map[string]reg.Register{}, map[string]vec{}, map[string]vec{}}
	for _, name := range rows {
		l.rows[name] = build.Load(build.Param(name).Base(), build.GP64())
	}
	for _, name := range scalars {
		l.scalars[name] = set.register()
		argument, err := build.Param(name).Resolve()
		if err != nil {
			panic(err)
		}
		build.VBROADCASTSD(argument.Addr, l.scalars[name])
	}
	for _, name := range sums {
		l.sums[name] = l.zero()
	}
	length := build.Load(build.Param(rows[0]).Len(), build.GP64())
	build.XORQ(l.index, l.index)
	build.JMP(operand.LabelRef("test"))
	build.Label("loop")
	k.body(l)
	build.ADDQ(operand.Imm(uint64(set.lanes)), l.index)
	build.Label("test")
	build.CMPQ(l.index, length)
	build.JLT(operand.LabelRef("loop"))
	totals := make([]reg.Register, len(sums))
	for i, name := range sums {
		totals[i] = l.total(l.sums[name])
	}
	build.VZEROUPPER()
	for i, name := range sums {
		build.Store(totals[i], build.Return(name))
	}
	build.RET()
}

func signature(rows, scalars, sums []string) string {
	arguments := strings.Join(rows, ", ") + " []float64"
	if len(scalars) > 0 {
		arguments += ", " + strings.Join(scalars, ", ") + " float64"
	}
	if len(sums) == 0 {
		return fmt.Sprintf("func(%s)", arguments)
	}
	return fmt.Sprintf("func(%s) (%s float64)", arguments, strings.Join(sums, ", "))
}

func (l *loop) total(v vec) reg.Register {
	if l.lanes == 8 {
		upper := build.YMM()
		build.VEXTRACTF64X4(operand.Imm(1), v, upper)
		build.VADDPD(upper, v.AsY(), v.AsY())
	}
	upper := build.XMM()
	build.VEXTRACTF128(operand.Imm(1), v.AsY(), upper)
	build.VADDPD(upper, v.AsX(), v.AsX())
	build.VHADDPD(v.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

func (l *loop) at(row string) operand.Mem {
	return operand.Mem{Base: l.rows[row], Index: l.index, Scale: 8}
}

// get returns a scalar argument, or the current vector of a row.
func (l *loop) get(name string) vec {
	if scalar, ok := l.scalars[name]; ok {
		return scalar
	}
	v := l.register()
	build.VMOVUPD(l.at(name), v)
	return v
}

func (l *loop) set(row string, v vec) { build.VMOVUPD(v, l.at(row)) }

// accumulate adds a·b to a sum.
func (l *loop) accumulate(sum string, a, b vec) { build.VFMADD231PD(a, b, l.sums[sum]) }

func (l *loop) count(sum string, v vec) { build.VADDPD(v, l.sums[sum], l.sums[sum]) }

func (l *loop) binary(instruction func(...operand.Op), a, b vec) vec {
	v := l.register()
	instruction(b, a, v)
	return v
}

func (l *loop) zero() vec {
	v := l.register()
	build.VXORPD(v, v, v)
	return v
}

func (l *loop) add(a, b vec) vec { return l.binary(build.VADDPD, a, b) }
func (l *loop) sub(a, b vec) vec { return l.binary(build.VSUBPD, a, b) }
func (l *loop) mul(a, b vec) vec { return l.binary(build.VMULPD, a, b) }
func (l *loop) div(a, b vec) vec { return l.binary(build.VDIVPD, a, b) }

// min and max return b if either is NaN.
func (l *loop) min(a, b vec) vec { return l.binary(build.VMINPD, a, b) }
func (l *loop) max(a, b vec) vec { return l.binary(build.VMAXPD, a, b) }

func (l *loop) neg(a vec) vec { return l.sub(l.zero(), a) }
func (l *loop) abs(a vec) vec { return l.max(l.neg(a), a) }

func (l *loop) clip(v, lower, upper vec) vec { return l.min(upper, l.max(lower, v)) }

func (l *loop) sqrt(a vec) vec {
	v := l.register()
	build.VSQRTPD(a, v)
	return v
}

func (l *loop) fused(instruction func(...operand.Op), c, a, b vec) vec {
	v := l.register()
	build.VMOVAPD(c, v)
	instruction(a, b, v)
	return v
}

// addProduct returns c + a·b, and subProduct c − a·b.
func (l *loop) addProduct(c, a, b vec) vec { return l.fused(build.VFMADD231PD, c, a, b) }
func (l *loop) subProduct(c, a, b vec) vec { return l.fused(build.VFNMADD231PD, c, a, b) }

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vec = reg.VecVirtual

// instructionSet emits arithmetic on vectors. Each result is a new register.
type instructionSet struct {
	name     string
	lanes    int
	register func() vec
}

var instructionSets = []instructionSet{{"AVX2", 4, build.YMM}, {"AVX512", 8, build.ZMM}}

func (s instructionSet) wide() bool { return s.lanes == 8 }

func (s instructionSet) apply(instruction func(...operand.Op), operands ...operand.Op) vec {
	v := s.register()
	instruction(append(operands, v)...)
	return v
}

// scalarSet holds one cell in both lanes of a short vector.
var scalarSet = instructionSet{lanes: 1, register: build.XMM}

func (s instructionSet) load(from operand.Mem) vec {
	if s.lanes == 1 {
		return s.splat(from)
	}
	return s.apply(build.VMOVUPD, from)
}

func (s instructionSet) store(v vec, to operand.Mem) {
	if s.lanes == 1 {
		build.VMOVSD(v, to)
	} else {
		build.VMOVUPD(v, to)
	}
}

// splat loads one cell into every lane.
func (s instructionSet) splat(from operand.Mem) vec {
	if s.lanes == 1 {
		return s.apply(build.VMOVDDUP, from)
	}
	return s.apply(build.VBROADCASTSD, from)
}

// unpack interleaves the even or the odd lanes of a and b.
func (s instructionSet) unpack(parity int, a, b vec) vec {
	if parity == even {
		return s.apply(build.VUNPCKLPD, b, a)
	}
	return s.apply(build.VUNPCKHPD, b, a)
}

func (s instructionSet) zero() vec {
	v := s.register()
	build.VXORPD(v, v, v)
	return v
}

func (s instructionSet) add(a, b vec) vec { return s.apply(build.VADDPD, b, a) }
func (s instructionSet) sub(a, b vec) vec { return s.apply(build.VSUBPD, b, a) }
func (s instructionSet) mul(a, b vec) vec { return s.apply(build.VMULPD, b, a) }
func (s instructionSet) div(a, b vec) vec { return s.apply(build.VDIVPD, b, a) }
func (s instructionSet) sqrt(a vec) vec   { return s.apply(build.VSQRTPD, a) }
func (s instructionSet) neg(a vec) vec    { return s.sub(s.zero(), a) }

// min and max return b if either is NaN.
func (s instructionSet) min(a, b vec) vec { return s.apply(build.VMINPD, b, a) }
func (s instructionSet) max(a, b vec) vec { return s.apply(build.VMAXPD, b, a) }

func (s instructionSet) clip(v, lower, upper vec) vec { return s.min(upper, s.max(lower, v)) }

// VRANGEPD picks the operand of smaller size, with the sign that these ask for.
const signOfFirst, signCleared = 0b0010, 0b1010

// within clips v to ±bound.
func (s instructionSet) within(v, bound vec) vec {
	if s.wide() {
		return s.apply(build.VRANGEPD, operand.Imm(signOfFirst), bound, v)
	}
	return s.clip(v, s.neg(bound), bound)
}

// distance returns |a − b|.
func (s instructionSet) distance(a, b vec) vec {
	d := s.sub(a, b)
	if s.wide() {
		return s.apply(build.VRANGEPD, operand.Imm(signCleared), d, d)
	}
	return s.max(s.sub(b, a), d)
}

// addProduct returns c + a·b, and subProduct c − a·b. The result takes over the
// register of c, so a c that is needed again must be passed through keep.
func (instructionSet) addProduct(c, a, b vec) vec {
	build.VFMADD231PD(a, b, c)
	return c
}

func (instructionSet) subProduct(c, a, b vec) vec {
	build.VFNMADD231PD(a, b, c)
	return c
}

// scaleAndAdd returns a·b + c in the register of a.
func (instructionSet) scaleAndAdd(a, b, c vec) vec {
	build.VFMADD213PD(c, b, a)
	return a
}

func (s instructionSet) keep(v vec) vec { return s.apply(build.VMOVAPD, v) }

// shiftIn returns the last cell of previous, then all but the last of v.
func (s instructionSet) shiftIn(previous, v vec) vec {
	if s.wide() {
		return s.apply(build.VALIGNQ, operand.Imm(7), previous, v)
	}
	middle := s.register()
	build.VPERM2F128(operand.Imm(0x21), v, previous, middle)
	return s.apply(build.VSHUFPD, operand.Imm(0b0101), v, middle)
}

// addLanes leaves the sum of v's cells in the first.
func (s instructionSet) addLanes(v vec) {
	if s.wide() {
		upper := build.YMM()
		build.VEXTRACTF64X4(operand.Imm(1), v, upper)
		build.VADDPD(upper, v.AsY(), v.AsY())
	}
	upper := build.XMM()
	build.VEXTRACTF128(operand.Imm(1), v.AsY(), upper)
	build.VADDPD(upper, v.AsX(), v.AsX())
	build.VHADDPD(v.AsX(), v.AsX(), v.AsX())
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// amd64 is AVX2 or AVX-512, through avo.
type amd64 struct {
	name       string
	full, size int // lanes: in all, and in use
	words      []reg.GPVirtual
	vecs       []reg.VecVirtual
}

func (m *amd64) suffix() string { return m.name }

func (m *amd64) begin(k kernel) {
	build.TEXT(k.name+m.name, build.NOSPLIT, "func"+k.signature())
	m.size, m.words, m.vecs = m.full, []reg.GPVirtual{nil}, nil
}

func (m *amd64) end(sums []vec) {
	build.VZEROUPPER()
	for i, sum := range sums {
		build.Store(m.vecs[sum].AsX(), build.ReturnIndex(i))
	}
	build.RET()
}

func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func (m *amd64) operand(at mem) operand.Mem {
	if at.index == 0 {
		return operand.Mem{Base: m.words[at.base], Disp: at.offset}
	}
	return operand.Mem{Base: m.words[at.base], Index: m.words[at.index], Scale: 8, Disp: at.offset}
}

// word applies an instruction to a source and a new register.
func (m *amd64) word(instruction func(src, dst operand.Op), src operand.Op) word {
	m.words = append(m.words, build.GP64())
	instruction(src, m.words[len(m.words)-1])
	return word(len(m.words) - 1)
}

func (m *amd64) argument(name string) word { return m.word(build.MOVQ, address(build.Param(name))) }
func (m *amd64) base(name string) word     { return m.word(build.MOVQ, address(build.Param(name).Base())) }
func (m *amd64) length(name string) word   { return m.word(build.MOVQ, address(build.Param(name).Len())) }
func (m *amd64) number(n int) word         { return m.word(build.MOVQ, operand.I32(n)) }
func (m *amd64) entry(at mem) word         { return m.word(build.MOVLQSX, m.operand(at)) }
func (m *amd64) address(at mem) word       { return m.word(build.LEAQ, m.operand(at)) }

func (m *amd64) total(a, b word) word {
	return m.word(build.LEAQ, operand.Mem{Base: m.words[a], Index: m.words[b], Scale: 1})
}

func (m *amd64) shifted(a word, bits int) word {
	w := m.word(build.MOVQ, m.words[a])
	if bits < 0 {
		build.SARQ(operand.U8(-bits), m.words[w])
	} else {
		build.SHLQ(operand.U8(bits), m.words[w])
	}
	return w
}

func (m *amd64) advance(w word, n int) { build.ADDQ(operand.I32(n), m.words[w]) }
func (m *amd64) move(dst, src word)    { build.MOVQ(m.words[src], m.words[dst]) }

func (m *amd64) raise(w, least word) {
	build.CMPQ(m.words[w], m.words[least])
	build.CMOVQLT(m.words[least], m.words[w])
}

func (*amd64) label(name string) { build.Label(name) }
func (*amd64) jump(label string) { build.JMP(operand.LabelRef(label)) }

func (m *amd64) jumpIfLess(a, b word, label string) {
	build.CMPQ(m.words[a], m.words[b])
	build.JLT(operand.LabelRef(label))
}

func (*amd64) jumpIfSingle(row, label string) {
	build.CMPQ(address(build.Param(row).Len()), operand.Imm(1))
	build.JEQ(operand.LabelRef(label))
}

func (m *amd64) lanes() int { return m.size }
func (m *amd64) wide() bool { return m.size == 8 }

// narrowed holds one cell in both lanes of a short vector.
func (m *amd64) narrowed(body func()) {
	m.size = 1
	body()
	m.size = m.full
}

func (m *amd64) reg(v vec) reg.Register {
	if m.size == 1 {
		return m.vecs[v].AsX()
	}
	return m.vecs[v]
}

func (m *amd64) newVec() vec {
	m.vecs = append(m.vecs, map[int]func() reg.VecVirtual{1: build.XMM, 4: build.YMM, 8: build.ZMM}[m.size]())
	return vec(len(m.vecs) - 1)
}

func (m *amd64) apply(instruction func(...operand.Op), operands ...operand.Op) vec {
	v := m.newVec()
	instruction(append(operands, m.reg(v))...)
	return v
}

func (m *amd64) scalar(name string) vec {
	return m.apply(build.VBROADCASTSD, address(build.Param(name)))
}
func (m *amd64) constant(at mem) vec { return m.splat(at) }

func (m *amd64) splat(at mem) vec {
	if m.size == 1 {
		return m.apply(build.VMOVDDUP, m.operand(at))
	}
	return m.apply(build.VBROADCASTSD, m.operand(at))
}

func (m *amd64) load(at mem) vec {
	if m.size == 1 {
		return m.splat(at)
	}
	return m.apply(build.VMOVUPD, m.operand(at))
}

func (m *amd64) store(v vec, at mem) {
	if m.size == 1 {
		build.VMOVSD(m.reg(v), m.operand(at))
	} else {
		build.VMOVUPD(m.reg(v), m.operand(at))
	}
}

// loadPairs and storePairs are for AVX2 alone.
func (m *amd64) loadPairs(at []mem) vec {
	v := m.newVec()
	build.VBROADCASTF128(m.operand(at[0]), m.reg(v))
	build.VINSERTF128(operand.Imm(1), m.operand(at[1]), m.reg(v), m.reg(v))
	return v
}

func (m *amd64) storePairs(v vec, at []mem) {
	build.VMOVUPD(m.vecs[v].AsX(), m.operand(at[0]))
	build.VEXTRACTF128(operand.Imm(1), m.reg(v), m.operand(at[1]))
}

func (m *amd64) prefetch(at mem) { build.PREFETCHT1(m.operand(at)) }

func (m *amd64) zero() vec {
	v := m.newVec()
	build.VXORPD(m.reg(v), m.reg(v), m.reg(v))
	return v
}

func (m *amd64) keep(v vec) vec      { return m.apply(build.VMOVAPD, m.reg(v)) }
func (m *amd64) assign(dst, src vec) { build.VMOVAPD(m.reg(src), m.reg(dst)) }

func (m *amd64) addTo(sum, v vec) { build.VADDPD(m.reg(v), m.reg(sum), m.reg(sum)) }

// VMINPD and VMAXPD return b if either is NaN.
var amd64Operations = [...]func(...operand.Op){
	opAdd: build.VADDPD, opSub: build.VSUBPD, opMul: build.VMULPD, opDiv: build.VDIVPD,
	opMin: build.VMINPD, opMax: build.VMAXPD, opAtMost: build.VMINPD, opAtLeast: build.VMAXPD,
	opEvens: build.VUNPCKLPD, opOdds: build.VUNPCKHPD,
}

func (m *amd64) binary(op operation, a, b vec) vec {
	return m.apply(amd64Operations[op], m.reg(b), m.reg(a))
}
func (m *amd64) sqrt(v vec) vec { return m.apply(build.VSQRTPD, m.reg(v)) }
func (m *amd64) neg(v vec) vec  { return m.binary(opSub, m.zero(), v) }

// VRANGEPD picks the operand of smaller size, with the sign that these ask for.
const signOfFirst, signCleared = 0b0010, 0b1010

func (m *amd64) within(v, bound vec) vec {
	if m.wide() {
		return m.apply(build.VRANGEPD, operand.Imm(signOfFirst), m.reg(bound), m.reg(v))
	}
	return m.binary(opMin, bound, m.binary(opMax, m.neg(bound), v))
}

func (m *amd64) distance(a, b vec) vec {
	d := m.binary(opSub, a, b)
	if m.wide() {
		return m.apply(build.VRANGEPD, operand.Imm(signCleared), m.reg(d), m.reg(d))
	}
	return m.binary(opMax, m.binary(opSub, b, a), d)
}

func (m *amd64) addProduct(c, a, b vec) vec {
	build.VFMADD231PD(m.reg(a), m.reg(b), m.reg(c))
	return c
}

func (m *amd64) subProduct(c, a, b vec) vec {
	build.VFNMADD231PD(m.reg(a), m.reg(b), m.reg(c))
	return c
}

func (m *amd64) scaleAndAdd(a, b, c vec) vec {
	build.VFMADD213PD(m.reg(c), m.reg(b), m.reg(a))
	return a
}

func (m *amd64) shiftIn(previous, v vec) vec {
	if m.wide() {
		return m.apply(build.VALIGNQ, operand.Imm(7), m.reg(previous), m.reg(v))
	}
	middle := build.YMM()
	build.VPERM2F128(operand.Imm(0x21), m.reg(v), m.reg(previous), middle)
	return m.apply(build.VSHUFPD, operand.Imm(0b0101), m.reg(v), middle)
}

func (m *amd64) addLanes(sum vec) {
	v := m.vecs[sum]
	if m.wide() {
		upper := build.YMM()
		build.VEXTRACTF64X4(operand.Imm(1), v, upper)
		build.VADDPD(upper, v.AsY(), v.AsY())
	}
	upper := build.XMM()
	build.VEXTRACTF128(operand.Imm(1), v.AsY(), upper)
	build.VADDPD(upper, v.AsX(), v.AsX())
	build.VHADDPD(v.AsX(), v.AsX(), v.AsX())
}

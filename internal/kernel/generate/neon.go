package main

import "strings"

func (m *arm64) lanes() int { return m.size }

func (m *arm64) narrowed(body func()) {
	m.size = 1
	body()
	m.size = 4
}

// halves counts the registers of a vector.
func (m *arm64) halves() int { return (m.size + 1) / 2 }

func (m *arm64) vec(low, high int) vec {
	m.vecs = append(m.vecs, [2]int{low, high})
	return vec(len(m.vecs) - 1)
}

// each returns a new vector, whose registers emit sets in turn.
func (m *arm64) each(emit func(half, dst int)) vec {
	var pair [2]int
	for half := range m.halves() {
		pair[half] = m.newRegister(true)
		emit(half, pair[half])
	}
	return m.vec(pair[0], pair[1])
}

// shared returns a vector that has one register for both halves.
func (m *arm64) shared(emit func(dst int)) vec {
	r := m.newRegister(true)
	emit(r)
	return m.vec(r, r)
}

// encodings are those of the instructions on two doubles that Go's assembler lacks.
var encodings = map[string]uint32{
	"fadd": 0x4e60d400, "fsub": 0x4ee0d400, "fmul": 0x6e60dc00, "fdiv": 0x6e60fc00,
	"fmin": 0x4ee0f400, "fmax": 0x4e60f400, "fminnm": 0x4ee0c400, "fmaxnm": 0x4e60c400,
	"fabd": 0x6ee0d400, "faddp": 0x6e60d400, "fneg": 0x6ee0f800, "fsqrt": 0x6ee1f800,
}

// encode takes the result first, as Arm's manual does.
func (m *arm64) encode(mnemonic string, registers ...int) {
	m.add(instruction{format: mnemonic + " v%d.2d" + strings.Repeat(", v%d.2d", len(registers)-1), registers: registers, encoding: encodings[mnemonic]})
}

func (m *arm64) scalar(name string) vec {
	return m.shared(func(dst int) {
		m.write("FMOVD "+m.inFrame(name, "", 0)+", F%d", dst)
		m.write("VDUP V%d.D[0], V%d.D2", dst, dst)
	})
}

func (m *arm64) constant(at mem) vec {
	from := m.indexed(at)
	if at.offset != 0 {
		from = int(m.address(at))
	}
	return m.shared(func(dst int) { m.write("VLD1R (R%d), [V%d.D2]", from, dst) })
}

func (m *arm64) splat(at mem) vec {
	if m.size == 1 {
		return m.load(at)
	}
	return m.vec(m.vecs[m.constant(at)][0], m.vecs[m.constant(at)][0])
}

func (m *arm64) load(at mem) vec {
	from := m.indexed(at)
	switch {
	case m.size == 1:
		return m.each(func(_, dst int) { m.write("FMOVD "+displaced(at.offset)+", F%d", from, dst) })
	case at.offset%16 != 0:
		return m.loadPairs([]mem{at, at.plus(2)})
	}
	low, high := m.newRegister(true), m.newRegister(true)
	m.write("FLDPQ "+displaced(at.offset)+", (F%d, F%d)", from, low, high)
	return m.vec(low, high)
}

func (m *arm64) store(v vec, at mem) {
	switch {
	case m.size == 1:
		m.write("FMOVD F%d, "+displaced(at.offset), m.vecs[v][0], m.indexed(at))
	case at.offset%16 != 0:
		m.storePairs(v, []mem{at, at.plus(2)})
	default:
		m.write("FSTPQ (F%d, F%d), "+displaced(at.offset), m.vecs[v][0], m.vecs[v][1], m.indexed(at))
	}
}

func (m *arm64) loadPairs(at []mem) vec {
	from := [2]int{m.indexed(at[0]), m.indexed(at[1])}
	return m.each(func(half, dst int) { m.write("FMOVQ "+displaced(at[half].offset)+", F%d", from[half], dst) })
}

func (m *arm64) storePairs(v vec, at []mem) {
	for half, r := range m.vecs[v] {
		m.write("FMOVQ F%d, "+displaced(at[half].offset), r, m.indexed(at[half]))
	}
}

// prefetch is left to the processor: the distance was tuned on x86 only.
func (*arm64) prefetch(mem) {}

func (m *arm64) zero() vec {
	return m.each(func(_, dst int) { m.write("VMOVI $0, V%d.B16", dst) })
}

func (m *arm64) copyRegister(dst, src int) {
	m.add(instruction{format: "VMOV V%d.B16, V%d.B16", registers: []int{src, dst}, isMove: true})
}

func (m *arm64) keep(v vec) vec {
	return m.each(func(half, dst int) { m.copyRegister(dst, m.vecs[v][half]) })
}

func (m *arm64) assign(dst, src vec) {
	for half := range m.halves() {
		m.copyRegister(m.vecs[dst][half], m.vecs[src][half])
	}
}

func (m *arm64) addTo(sum, v vec) {
	for half, r := range m.vecs[sum][:m.halves()] {
		m.encode("fadd", r, r, m.vecs[v][half])
	}
}

func (m *arm64) encoded(mnemonic string, a, b vec) vec {
	return m.each(func(half, dst int) { m.encode(mnemonic, dst, m.vecs[a][half], m.vecs[b][half]) })
}

func (m *arm64) binary(op operation, a, b vec) vec {
	if op < opEvens {
		return m.encoded([...]string{opAdd: "fadd", opSub: "fsub", opMul: "fmul", opDiv: "fdiv", opMin: "fmin", opMax: "fmax", opAtMost: "fminnm", opAtLeast: "fmaxnm"}[op], a, b)
	}
	mnemonic := [...]string{"VZIP1", "VZIP2"}[op-opEvens]
	return m.each(func(half, dst int) {
		m.write(mnemonic+" V%d.D2, V%d.D2, V%d.D2", m.vecs[b][half], m.vecs[a][half], dst)
	})
}

func (m *arm64) unary(mnemonic string, v vec) vec {
	if pair := m.vecs[v]; pair[0] == pair[1] {
		return m.shared(func(dst int) { m.encode(mnemonic, dst, pair[0]) })
	}
	return m.each(func(half, dst int) { m.encode(mnemonic, dst, m.vecs[v][half]) })
}

func (m *arm64) sqrt(v vec) vec        { return m.unary("fsqrt", v) }
func (m *arm64) neg(v vec) vec         { return m.unary("fneg", v) }
func (m *arm64) distance(a, b vec) vec { return m.encoded("fabd", a, b) }
func (m *arm64) within(v, bound vec) vec {
	return m.binary(opMin, bound, m.binary(opMax, m.neg(bound), v))
}

func (m *arm64) fused(mnemonic string, c, a, b vec) vec {
	if m.vecs[c][0] == m.vecs[c][1] {
		panic("a constant is written")
	}
	for half := range m.halves() {
		m.write(mnemonic+" V%d.D2, V%d.D2, V%d.D2", m.vecs[b][half], m.vecs[a][half], m.vecs[c][half])
	}
	return c
}

func (m *arm64) addProduct(c, a, b vec) vec  { return m.fused("VFMLA", c, a, b) }
func (m *arm64) subProduct(c, a, b vec) vec  { return m.fused("VFMLS", c, a, b) }
func (m *arm64) scaleAndAdd(a, b, c vec) vec { return m.addProduct(m.keep(c), a, b) }

func (m *arm64) shiftIn(previous, v vec) vec {
	chain := [3]int{m.vecs[previous][1], m.vecs[v][0], m.vecs[v][1]}
	return m.each(func(half, dst int) { m.write("VEXT $8, V%d.B16, V%d.B16, V%d.B16", chain[half+1], chain[half], dst) })
}

func (m *arm64) addLanes(v vec) {
	low, high := m.vecs[v][0], m.vecs[v][1]
	m.encode("fadd", low, low, high)
	m.encode("faddp", low, low, low)
}

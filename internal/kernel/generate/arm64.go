package main

import (
	"fmt"
	"strings"
)

// arm64 is NEON. A vector is two registers, so that the 32 of them hold what AVX2's 16
// do, and each pass has two chains of work that do not wait on each other.
type arm64 struct {
	text strings.Builder

	*listing
	kernel    kernel
	frame     map[string]int // where the arguments and results lie
	vecs      [][2]int
	size      int         // lanes
	addresses map[mem]int // those found since the last label or change of a word
}

func (*arm64) suffix() string { return "NEON" }

func (m *arm64) begin(k kernel) {
	m.listing = &listing{registers: []register{{}}, labels: map[string]int{}}
	m.kernel, m.frame, m.vecs, m.size, m.addresses = k, map[string]int{}, nil, 4, map[mem]int{}
	size := 0
	for _, p := range k.arguments() {
		if m.frame[p.name], size = size, size+8; strings.HasPrefix(p.kind, "[]") {
			size += 16
		}
	}
	for name := range strings.FieldsSeq(k.sums) {
		m.frame[name], size = size, size+8
	}
	fmt.Fprintf(&m.text, "\n// func %sNEON%s\nTEXT ·%[1]sNEON(SB), NOSPLIT, $0-%[3]d\n", k.name, k.signature(), size)
}

func (m *arm64) end(sums []vec) {
	for i, name := range strings.Fields(m.kernel.sums) {
		m.write("FMOVD F%d, "+m.inFrame(name, "", 0), m.vecs[sums[i]][0])
	}
	m.write("RET")
	m.text.WriteString(m.String())
}

func (m *arm64) inFrame(name, part string, offset int) string {
	return fmt.Sprintf("%s%s+%d(FP)", name, part, m.frame[name]+offset)
}

// word writes an instruction whose last operand is a new register.
func (m *arm64) word(format string, sources ...int) word {
	w := m.newRegister(false)
	m.write(format+", R%d", append(sources, w)...)
	return word(w)
}

func (m *arm64) argument(name string) word { return m.word("MOVD " + m.inFrame(name, "", 0)) }
func (m *arm64) base(name string) word     { return m.word("MOVD " + m.inFrame(name, "_base", 0)) }
func (m *arm64) length(name string) word   { return m.word("MOVD " + m.inFrame(name, "_len", 8)) }
func (m *arm64) number(n int) word         { return m.word(fmt.Sprint("MOVD $", n)) }
func (m *arm64) entry(at mem) word         { return m.word("MOVW "+displaced(at.offset), m.indexed(at)) }
func (m *arm64) total(a, b word) word      { return m.word("ADD R%d, R%d", int(a), int(b)) }

func displaced(offset int) string { return fmt.Sprint(offset, "(R%d)") }

// indexed returns a register with an address, but for its offset.
func (m *arm64) indexed(at mem) int {
	if at.offset = 0; at.index == 0 {
		return int(at.base)
	}
	if m.addresses[at] == 0 {
		m.addresses[at] = int(m.address(at))
	}
	return m.addresses[at]
}

func (m *arm64) address(at mem) word {
	if at.index != 0 && at.offset == 0 {
		return m.word("ADD R%d<<3, R%d", int(at.index), int(at.base))
	}
	return m.word(fmt.Sprint("ADD $", at.offset, ", R%d"), m.indexed(at))
}

func (m *arm64) shifted(a word, bits int) word {
	if bits < 0 {
		return m.word(fmt.Sprint("ASR $", -bits, ", R%d"), int(a))
	}
	return m.word(fmt.Sprint("LSL $", bits, ", R%d"), int(a))
}

func (m *arm64) advance(w word, n int) {
	clear(m.addresses)
	m.write(fmt.Sprint("ADD $", n, ", R%d"), int(w))
}

func (m *arm64) move(dst, src word) {
	clear(m.addresses)
	m.write("MOVD R%d, R%d", int(src), int(dst))
}

func (m *arm64) raise(w, least word) {
	clear(m.addresses)
	m.write("CMP R%d, R%d", int(least), int(w))
	m.write("CSEL LT, R%d, R%d, R%d", int(least), int(w), int(w))
}

func (m *arm64) label(name string) {
	clear(m.addresses)
	m.labels[name] = len(m.instructions)
	m.write(name + ":")
}

func (m *arm64) jump(label string) { m.branch("B", label) }

func (m *arm64) jumpIfLess(a, b word, label string) {
	m.write("CMP R%d, R%d", int(b), int(a))
	m.branch("BLT", label)
}

func (m *arm64) jumpIfSingle(row, label string) {
	m.write("CMP $1, R%d", int(m.length(row)))
	m.branch("BEQ", label)
}

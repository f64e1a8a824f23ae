package main

import (
	"fmt"
	"slices"
	"strings"
)

// listing is an arm64 function whose registers are not yet assigned. avo writes only x86.
type listing struct {
	instructions []instruction
	registers    []register // by number; 0 is none
	labels       map[string]int
	loops        [][2]int // their first and last instructions, inner ones first
}

type register struct {
	vector      bool
	first, last int // the instructions between which it is live
	assigned    int
}

// instruction is a format with a %d for each register. It is only a comment if there is an
// encoding that Go's assembler lacks.
type instruction struct {
	format    string
	registers []int
	encoding  uint32
	isMove    bool
}

func (l *listing) newRegister(vector bool) int {
	l.registers = append(l.registers, register{vector: vector, first: len(l.instructions)})
	return len(l.registers) - 1
}

func (l *listing) add(i instruction) {
	for _, r := range i.registers {
		l.registers[r].first = min(l.registers[r].first, len(l.instructions))
		l.registers[r].last = len(l.instructions)
	}
	l.instructions = append(l.instructions, i)
}

func (l *listing) write(format string, registers ...int) {
	l.add(instruction{format: format, registers: registers})
}

// branch notes a loop if the label lies behind.
func (l *listing) branch(mnemonic, label string) {
	if start, ok := l.labels[label]; ok {
		l.loops = append(l.loops, [2]int{start, len(l.instructions)})
	}
	l.write(mnemonic + " " + label)
}

// usable leaves out R18, which is the system's, and the registers from R27, which are Go's.
func usable(number int, vector bool) bool { return vector || number != 18 && number < 27 }

// assign gives out registers in one scan. It spills none.
func (l *listing) assign() {
	for _, loop := range l.loops {
		for i := range l.registers {
			if r := &l.registers[i]; r.first < loop[0] && r.last >= loop[0] {
				r.last = max(r.last, loop[1])
			}
		}
	}
	for i := 1; i < len(l.registers); i++ {
		r := &l.registers[i]
		free := func(number int) bool {
			return usable(number, r.vector) && !slices.ContainsFunc(l.registers[1:i], func(other register) bool {
				// An instruction may write a register that it is the last to read.
				return other.vector == r.vector && other.assigned == number && (other.last > r.first || other.first == r.first)
			})
		}
		r.assigned = 0
		if start := l.instructions[r.first]; start.isMove && free(l.registers[start.registers[0]].assigned) {
			r.assigned = l.registers[start.registers[0]].assigned
		}
		for !free(r.assigned) {
			if r.assigned++; r.assigned == 32 {
				panic("out of registers")
			}
		}
	}
}

func (l *listing) String() string {
	l.assign()
	var text strings.Builder
	for _, i := range l.instructions {
		var numbers []int
		line := i.format
		for _, r := range i.registers {
			numbers = append(numbers, l.registers[r].assigned)
			line = strings.Replace(line, "%d", fmt.Sprint(l.registers[r].assigned), 1)
		}
		switch {
		case i.isMove && numbers[0] == numbers[1]:
		case i.encoding != 0:
			for k, number := range numbers { // Rd, Rn and Rm
				i.encoding |= uint32(number) << []int{0, 5, 16}[k]
			}
			fmt.Fprintf(&text, "\tWORD $0x%08x // %s\n", i.encoding, line)
		case strings.HasSuffix(line, ":"):
			fmt.Fprintf(&text, "\n%s\n", line)
		default:
			fmt.Fprintf(&text, "\t%s\n", line)
		}
	}
	return text.String()
}

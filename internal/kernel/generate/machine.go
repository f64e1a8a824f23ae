package main

import "fmt"

// vec and word name a vector and an integer register. A machine assigns the real ones.
type (
	vec  int
	word int
)

// mem is the address base + 8·index + offset. An index of 0 is none.
type mem struct {
	base, index word
	offset      int
}

// plus moves an address by so many cells.
func (m mem) plus(cells int) mem {
	m.offset += 8 * cells
	return m
}

// operation is a function of two vectors, a and b.
type operation int

const (
	opAdd operation = iota
	opSub
	opMul
	opDiv
	opMin     // NaN if b is
	opMax     // NaN if b is
	opAtMost  // opMin, but b if only a is NaN
	opAtLeast // opMax, but b if only a is NaN
	opEvens   // interleaves the even lanes of a and b
	opOdds
)

// machine emits the instructions of one instruction set.
type machine interface {
	// suffix ends the names of its functions.
	suffix() string
	// begin starts a function, and end returns the first lanes of its sums.
	begin(k kernel)
	end(sums []vec)

	integers
	vectors
}

type integers interface {
	// argument loads an integer, and base and length the parts of a slice.
	argument(name string) word
	base(name string) word
	length(name string) word
	number(n int) word
	// entry loads an int32.
	entry(at mem) word

	address(at mem) word
	total(a, b word) word
	shifted(a word, bits int) word // to the left, or if negative to the right
	advance(w word, n int)
	move(dst, src word)
	raise(w, least word)

	label(name string)
	jump(label string)
	jumpIfLess(a, b word, label string)
	jumpIfSingle(row, label string) // if it has length 1
}

// vectors emits arithmetic. Each result is a new register, unless it says otherwise.
type vectors interface {
	lanes() int
	// narrowed emits body with one lane.
	narrowed(body func())

	// scalar and constant put an argument or a cell in every lane, and must not be
	// written. splat may be.
	scalar(name string) vec
	constant(at mem) vec
	splat(at mem) vec
	load(at mem) vec
	store(v vec, at mem)
	// loadPairs and storePairs take each two lanes from a place of their own.
	loadPairs(at []mem) vec
	storePairs(v vec, at []mem)
	prefetch(at mem)

	zero() vec
	keep(v vec) vec // a copy
	assign(dst, src vec)
	addTo(sum, v vec)
	binary(op operation, a, b vec) vec
	sqrt(v vec) vec
	neg(v vec) vec
	within(v, bound vec) vec // clips v to ±bound
	distance(a, b vec) vec   // |a − b|

	// addProduct returns c + a·b, and subProduct c − a·b, in the register of c. So a c
	// that is needed again must be passed through keep.
	addProduct(c, a, b vec) vec
	subProduct(c, a, b vec) vec
	// scaleAndAdd returns a·b + c, and may overwrite a.
	scaleAndAdd(a, b, c vec) vec

	// shiftIn returns the last cell of previous, then all but the last of v.
	shiftIn(previous, v vec) vec
	// addLanes leaves the sum of v's cells in the first.
	addLanes(v vec)
}

// emitter is a machine with shorthands.
type emitter struct {
	machine
	labels *int
}

func (e emitter) add(a, b vec) vec { return e.binary(opAdd, a, b) }
func (e emitter) sub(a, b vec) vec { return e.binary(opSub, a, b) }
func (e emitter) mul(a, b vec) vec { return e.binary(opMul, a, b) }
func (e emitter) div(a, b vec) vec { return e.binary(opDiv, a, b) }
func (e emitter) min(a, b vec) vec { return e.binary(opMin, a, b) }
func (e emitter) max(a, b vec) vec { return e.binary(opMax, a, b) }

func (e emitter) clip(v, lower, upper vec) vec { return e.min(upper, e.max(lower, v)) }

// unpack interleaves the even or the odd lanes of a and b.
func (e emitter) unpack(parity int, a, b vec) vec { return e.binary(opEvens+operation(parity), a, b) }

// moved returns w + n.
func (e emitter) moved(w word, n int) word { return e.address(mem{base: w, offset: n}) }

func (e emitter) newLabel() string {
	*e.labels++
	return fmt.Sprint("label", *e.labels)
}

// while emits body for as long as a < b.
func (e emitter) while(a, b word, body func()) {
	start, test := e.newLabel(), e.newLabel()
	e.jump(test)
	e.label(start)
	body()
	e.label(test)
	e.jumpIfLess(a, b, start)
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The ray kernels move one cell at a time, which beats the gather and scatter
// instructions. They serve AVX2 and AVX-512; on arm64 the Go versions do the same.

const rayUnroll = 8

// ray is the registers of a loop over a ray's entries.
type ray struct{ slots, chords, cells, index reg.Register }

func newRay() ray {
	base := func(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }
	r := ray{base("slots"), base("chords"), base("cells"), build.GP64()}
	build.XORQ(r.index, r.index)
	return r
}

func (r ray) slot(k int) operand.Mem {
	return operand.Mem{Base: r.slots, Index: r.index, Scale: 4, Disp: 4 * k}
}

func (r ray) chord(k int) operand.Mem {
	return operand.Mem{Base: r.chords, Index: r.index, Scale: 8, Disp: 8 * k}
}

func (r ray) cell(k int) operand.Mem {
	slot := build.GP64()
	build.MOVL(r.slot(k), slot.As32())
	return operand.Mem{Base: r.cells, Index: slot, Scale: 8}
}

// repeat emits body for as long as step more entries are left.
func (r ray) repeat(label string, step int, body func()) {
	last := build.Load(build.Param("slots").Len(), build.GP64())
	build.SUBQ(operand.Imm(uint64(step)), last)
	build.JMP(operand.LabelRef(label + "Test"))
	build.Label(label)
	body()
	build.ADDQ(operand.Imm(uint64(step)), r.index)
	build.Label(label + "Test")
	build.CMPQ(r.index, last)
	build.JLE(operand.LabelRef(label))
}

// pair loads two cells into one register, and returns it with their places.
func (r ray) pair(k int) (cells reg.Register, low, high operand.Mem) {
	cells, low, high = build.XMM(), r.cell(k), r.cell(k+1)
	build.VMOVSD(low, cells)
	build.VMOVHPD(high, cells, cells)
	return cells, low, high
}

// rayDot and rayAdd return their declarations.
func rayDot() string {
	const name, signature = "rayDotAVX2", "(slots []int32, chords, cells []float64) float64"
	build.TEXT(name, build.NOSPLIT, "func"+signature)
	r := newRay()
	var sums [rayUnroll / 2]reg.Register
	for k := range sums {
		sums[k] = build.XMM()
		build.VXORPD(sums[k], sums[k], sums[k])
	}
	r.repeat("many", rayUnroll, func() {
		for k, sum := range sums {
			cells, _, _ := r.pair(2 * k)
			build.VFMADD231PD(r.chord(2*k), cells, sum)
		}
	})
	for _, sum := range sums[1:] {
		build.VADDPD(sum, sums[0], sums[0])
	}
	build.VHADDPD(sums[0], sums[0], sums[0])
	r.repeat("one", 1, func() {
		cell := build.XMM()
		build.VMOVSD(r.cell(0), cell)
		build.VFMADD231SD(r.chord(0), cell, sums[0])
	})
	build.Store(sums[0], build.ReturnIndex(0))
	build.RET()
	return declare(name, signature)
}

func rayAdd() string {
	const name, signature = "rayAddAVX2", "(cells []float64, scale float64, slots []int32, chords []float64)"
	build.TEXT(name, build.NOSPLIT, "func"+signature)
	r, scale := newRay(), build.XMM()
	build.VMOVDDUP(address(build.Param("scale")), scale)
	r.repeat("many", rayUnroll, func() {
		// This ray is in the cache, so the time is free to fetch the next ones.
		const ahead = 768
		build.PREFETCHT0(r.slot(ahead))
		build.PREFETCHT0(r.chord(ahead))
		for k := 0; k < rayUnroll; k += 2 {
			cells, low, high := r.pair(k)
			build.VFMADD231PD(r.chord(k), scale, cells)
			build.VMOVSD(cells, low)
			build.VMOVHPD(cells, high)
		}
	})
	r.repeat("one", 1, func() {
		cell, place := build.XMM(), r.cell(0)
		build.VMOVSD(place, cell)
		build.VFMADD231SD(r.chord(0), scale, cell)
		build.VMOVSD(cell, place)
	})
	build.RET()
	return declare(name, signature)
}

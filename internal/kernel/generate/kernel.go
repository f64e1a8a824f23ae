package main

import (
	"fmt"
	"strings"
)

// kernel describes a function. Its lists hold names, separated by spaces.
//
// Most are a loop over rows that are as long as the first, and give its body.
type kernel struct {
	name string
	// The arguments, in this order: []float64, []int32, int and float64; then half and uniform.
	rows, tables, integers, scalars string
	sums                            string // the results

	count     string // the integer that gives the length, if the first row does not
	uniform   string // the rows that an argument of that name speaks of
	split     bool   // each pass takes a vector from both halves of the rows, which an argument half parts
	anyLength bool   // a scalar loop takes what the vectors leave
	alternate bool   // each pass takes two vectors, as even and odd cells
	broadcast string // the rows that may be a single value
	carried   string // the rows of which the body asks for the odd cells before
	body      func(l *loop)

	whole  func(e emitter) // the function, if it is no such loop
	noWide bool            // AVX-512 uses the version for AVX2
}

// parameter is an argument or a result.
type parameter struct{ name, kind string }

func (k kernel) arguments() (all []parameter) {
	last := ""
	if k.split {
		last += " half"
	}
	if k.uniform != "" {
		last += " uniform"
	}
	for _, list := range []parameter{{k.rows, "[]float64"}, {k.tables, "[]int32"}, {k.integers, "int"}, {k.scalars, "float64"}, {last, "int"}} {
		for name := range strings.FieldsSeq(list.name) {
			all = append(all, parameter{name, list.kind})
		}
	}
	return all
}

// signature is what follows the function's name in Go.
func (k kernel) signature() string {
	var list []string
	arguments := k.arguments()
	for i, p := range arguments {
		if i+1 == len(arguments) || arguments[i+1].kind != p.kind {
			p.name += " " + p.kind
		}
		list = append(list, p.name)
	}
	if k.sums == "" {
		return fmt.Sprintf("(%s)", strings.Join(list, ", "))
	}
	return fmt.Sprintf("(%s) (%s float64)", strings.Join(list, ", "), strings.Join(strings.Fields(k.sums), ", "))
}

// field is the kernel's name in a Set.
func (k kernel) field() string {
	if rest, ok := strings.CutPrefix(k.name, "bcd"); ok {
		return "BCD" + rest
	}
	return strings.ToUpper(k.name[:1]) + k.name[1:]
}

func (k kernel) emit(m machine) {
	m.begin(k)
	if e := (emitter{m, new(int)}); k.whole != nil {
		k.whole(e)
		m.end(nil)
	} else {
		m.end(emitLoop(e, k))
	}
}

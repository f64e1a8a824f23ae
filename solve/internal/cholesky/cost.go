package cholesky

import (
	"sync"

	"github.com/saddle/saddle/linops"
)

// Cost is the size of a factor, as its [Analysis] gives it.
type Cost struct {
	Entries int
	Work    float64
	Bytes   int64
}

type question struct {
	pattern                 uint64 // a hash of where the entries are
	rows, cols, mostEntries int
}

type answer struct {
	Cost
	err error
}

// recent holds the last answers. Plans, menus and sweeps all ask for a problem's default
// method, and ordering a matrix costs a hundred times as much as hashing it.
var recent = struct {
	sync.Mutex
	answers map[question]answer
}{answers: map[question]answer{}}

const mostAnswers = 64

// CostOf is [Analyse] for a caller that only decides whether to factorise.
func CostOf(b linops.Matrix, mostEntries int) (Cost, error) {
	q := question{mostEntries: mostEntries}
	q.rows, q.cols = b.Dims()
	mix := func(v int) { q.pattern = (q.pattern ^ q.pattern>>29 ^ uint64(v)) * 0x9e3779b97f4a7c15 }
	for i := range q.rows {
		columns, values := b.Row(i)
		mix(^len(values))
		for _, j := range columns {
			mix(int(j))
		}
	}
	recent.Lock()
	known, found := recent.answers[q]
	recent.Unlock()
	if found {
		return known.Cost, known.err
	}
	a, err := Analyse(b, mostEntries)
	if known.err = err; err == nil {
		known.Cost = Cost{a.Entries, a.Work, a.Bytes()}
	}
	recent.Lock()
	defer recent.Unlock()
	if len(recent.answers) >= mostAnswers {
		clear(recent.answers)
	}
	recent.answers[q] = known
	return known.Cost, known.err
}

package race

import (
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
)

// MOVED: use runform. This only keeps runfields.go building until it is deleted.
type moved struct {
	drafts  map[lab.RunID]solve.Method
	refusal func(solve.Method) error
}

var sentence = form.Sentence

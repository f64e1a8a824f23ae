// Package syntax parses the expressions of formulas and of lessons into trees.
// What the names and operators mean is left to those packages.
package syntax

import (
	"fmt"
	"unicode/utf8"
)

// Word is the pattern of a name.
const Word = `\pL[\pL\pN_]*`

// Kind is what a node is.
type Kind int

// The kinds of node, with what each holds.
const (
	Number Kind = iota // Value, spelt as Text
	Name               // Text
	Unary              // the operator Text on Args[0]
	Binary             // the operator Text on Args[0] and Args[1]
	Call               // Args[0](Args[1], …)
	Member             // Args[0].Text
	Index              // Args[0][Args[1], …]

	// The rest appear only with [Limits.Arrays].
	Tuple   // (Args[0], …)
	Keyword // Text=Args[0], among a call's arguments
	Slice   // Args[0]:Args[1]:Args[2], among the indices
	Mark    // the Text "None" or "..." among the indices, or "" for what a slice leaves out
)

// Span is a stretch of the source, in bytes.
type Span struct{ Start, End int }

// Node is an expression.
type Node struct {
	Span
	Kind  Kind
	Text  string
	Value float64
	Args  []*Node
}

// Is reports whether the node has this kind and text.
func (n *Node) Is(kind Kind, text string) bool { return n.Kind == kind && n.Text == text }

// Walk visits n and then every node under it, from left to right.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

// Error is a mistake at a place in the source.
type Error struct {
	Span
	Message string
	Found   string // the token that was out of place, if that is the mistake
}

func (e *Error) Error() string { return e.Message }

// Errorf returns a mistake at s.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{Span: s, Message: fmt.Sprintf(format, args...)}
}

// Column returns where s starts in source, in characters from 1.
func (s Span) Column(source string) int { return utf8.RuneCountInString(source[:s.Start]) + 1 }

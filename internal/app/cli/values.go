package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/kernel/memory"
)

// allowed is the error for a flag's value. It says what the flag takes.
type allowed string

func (a allowed) Error() string { return "give " + string(a) }

// numberValue is a finite number, at least least, that knows if it was given.
type numberValue struct {
	value float64
	given bool
	least float64
	takes allowed
}

func (n *numberValue) Type() string { return "X" }

func (n *numberValue) String() string {
	if !n.given {
		return ""
	}
	return strconv.FormatFloat(n.value, 'g', -1, 64)
}

func (n *numberValue) Set(text string) error {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(v, 0) || !(v >= n.least) {
		return n.takes
	}
	n.value, n.given = v, true
	return nil
}

// countValue is a whole number, which may be written as 1e6.
type countValue struct {
	value *int
	least int
}

func (c countValue) Type() string   { return "N" }
func (c countValue) String() string { return strconv.Itoa(*c.value) }

func (c countValue) Set(text string) error {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || v != math.Floor(v) || v < float64(c.least) || v > math.MaxInt32 {
		return allowed(fmt.Sprintf("a whole number from %d to %d", c.least, math.MaxInt32))
	}
	*c.value = int(v)
	return nil
}

// countFlag adds a flag whose default is what value holds.
func countFlag(cmd *cobra.Command, value *int, name string, least int, help string) {
	cmd.Flags().Var(countValue{value, least}, name, help)
	completeWith(cmd, name)
}

// durationValue is a time such as 90s or 5m. A bare number is seconds.
type durationValue time.Duration

func (d *durationValue) Type() string { return "TIME" }

func (d *durationValue) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *durationValue) Set(text string) error {
	v, err := time.ParseDuration(text)
	if err != nil {
		v, err = time.ParseDuration(text + "s")
	}
	if err != nil || v < 0 {
		return allowed("a time such as 30s, 5m or 1h30m, or 0 for no limit")
	}
	*d = durationValue(v)
	return nil
}

// durationFlag adds a flag whose default is what value holds.
func durationFlag(cmd *cobra.Command, value *time.Duration, name, help string) {
	cmd.Flags().Var((*durationValue)(value), name, help)
	completeWith(cmd, name)
}

// sizeValue is an amount of memory, such as 4G.
type sizeValue memory.Size

func (s *sizeValue) Type() string { return "SIZE" }

func (s *sizeValue) String() string {
	if *s == 0 {
		return "0"
	}
	return memory.Size(*s).String()
}

func (s *sizeValue) Set(text string) error {
	size, err := memory.Parse(text)
	if err != nil {
		return allowed("a number with a unit, such as 4G or 512M")
	}
	*s = sizeValue(size)
	return nil
}

// choiceValue is one of a few words.
type choiceValue struct {
	value   *string
	choices []string
}

func (c choiceValue) Type() string   { return "WORD" }
func (c choiceValue) String() string { return *c.value }

func (c choiceValue) Set(text string) error {
	if !slices.Contains(c.choices, text) {
		return allowed("one of " + strings.Join(c.choices, ", "))
	}
	*c.value = text
	return nil
}

// choiceFlag adds a flag whose default is the first choice.
func choiceFlag(cmd *cobra.Command, value *string, name, help string, choices ...string) {
	*value = choices[0]
	cmd.Flags().Var(choiceValue{value, choices}, name, help)
	completeWith(cmd, name, choices...)
}

// completeWith has the shell offer these words for a flag, and no file names.
func completeWith(cmd *cobra.Command, name string, words ...string) {
	// It fails only for a flag that is unknown or already has its completion.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// Package study computes what the Theory screen shows: it reduces a problem until
// dense algebra is quick, and measures methods on it against the paper's theorems.
package study

// Package tui is saddle's explorer: a terminal program that races primal-dual
// methods, sweeps their parameters and teaches why preconditioning works.
//
// [Run] opens it on the process's own terminal. [New] returns it as a Bubble Tea
// model for any other, such as an SSH connection's.
package tui

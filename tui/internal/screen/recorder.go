package screen

import "github.com/saddle/saddle/internal/lab/result"

// Recorder is a screen whose work is saved when the explorer is cut off.
type Recorder interface {
	// Record returns what the screen has solved: no runs if that is nothing, or
	// if it only shows a saved file.
	Record() result.File
}

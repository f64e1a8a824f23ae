package chart

import "slices"

// Mark is a labelled horizontal line, such as a tolerance. Only a curve that has come down to it touches it.
type Mark struct {
	Y     float64
	Label string
}

// place turns an outline's levels into heights on the axis, from 0 to 1, and
// into whole rows if stepped. Where it is over a mark it stays clearance rows
// over that mark's line, and where it is not it reaches the line.
func (f Frame) place(o outline, marks []Mark, clearance float64, stepped bool) outline {
	placed := outline{slices.Clone(o.line), slices.Clone(o.low)}
	if placed.onto(f.YAxis); stepped {
		steady(placed.line, f.H)
	}
	steps := float64(f.H - 1)
	for _, m := range marks {
		mark, row := f.YAxis.level(m.Y), steps-float64(f.row(m.Y))
		keepSide := func(heights, levels []float64) {
			for j, level := range levels {
				if level > mark {
					heights[j] = max(heights[j], min((row+clearance)/steps, 1))
				} else {
					heights[j] = min(heights[j], max(row/steps, 0))
				}
			}
		}
		keepSide(placed.line, o.line)
		keepSide(placed.low, o.low)
	}
	return placed
}

// marked reports whether a mark's line is on a row.
func (c Chart) marked(f Frame, row int) bool {
	return slices.ContainsFunc(c.Marks, func(m Mark) bool { return f.row(m.Y) == row })
}

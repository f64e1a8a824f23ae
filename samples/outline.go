package samples

import "math"

type point struct{ x, y float64 }

// outline is a closed polygon; a curved shape is one with many corners.
type outline []point

// polygon joins the points x₀, y₀, x₁, y₁, … with straight lines.
func polygon(xy ...float64) outline {
	o := make(outline, len(xy)/2)
	for i := range o {
		o[i] = point{xy[2*i], xy[2*i+1]}
	}
	return o
}

func box(left, top, right, bottom float64) outline {
	return polygon(left, top, right, top, right, bottom, left, bottom)
}

func backdrop() outline { return box(-1, -1, canvasUnits+1, canvasUnits+1) }

func ellipse(x, y, halfWidth, halfHeight float64) outline {
	o := make(outline, 180)
	for i := range o {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(o)))
		o[i] = point{x + halfWidth*cos, y + halfHeight*sin}
	}
	return o
}

func disc(x, y, radius float64) outline { return ellipse(x, y, radius, radius) }

// blob rounds a polygon's corners by Chaikin's corner cutting. A point given
// twice stays a sharp corner.
func blob(xy ...float64) outline {
	o := polygon(xy...)
	for range 5 {
		finer := make(outline, 0, 2*len(o))
		for i, p := range o {
			q := o[(i+1)%len(o)]
			finer = append(finer,
				point{0.75*p.x + 0.25*q.x, 0.75*p.y + 0.25*q.y},
				point{0.25*p.x + 0.75*q.x, 0.25*p.y + 0.75*q.y})
		}
		o = finer
	}
	return o
}

// placed scales o and turns it clockwise about the origin, then moves the
// origin to (x, y).
func (o outline) placed(x, y, scale, degrees float64) outline {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return o.mapped(func(p point) point {
		return point{x + scale*(p.x*cos-p.y*sin), y + scale*(p.x*sin+p.y*cos)}
	})
}

// widened stretches o sideways about x = 0; a negative factor mirrors it.
func (o outline) widened(factor float64) outline {
	return o.mapped(func(p point) point { return point{factor * p.x, p.y} })
}

func (o outline) mapped(move func(point) point) outline {
	moved := make(outline, len(o))
	for i, p := range o {
		moved[i] = move(p)
	}
	return moved
}

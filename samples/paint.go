package samples

import "math"

// paint gives the colour at each point of a canvas.
type paint func(point) Color

// rgb returns the colour written 0xrrggbb.
func rgb(hex uint32) Color {
	return Color{float64(hex>>16) / 255, float64(hex>>8&0xff) / 255, float64(hex&0xff) / 255}
}

// mix goes from c at t ≤ 0 to d at t ≥ 1.
func (c Color) mix(d Color, t float64) Color {
	t = min(max(t, 0), 1)
	return Color{c[0] + t*(d[0]-c[0]), c[1] + t*(d[1]-c[1]), c[2] + t*(d[2]-c[2])}
}

func solid(hex uint32) paint {
	color := rgb(hex)
	return func(point) Color { return color }
}

// fade goes from one colour at the height top to another at bottom.
func fade(top float64, from uint32, bottom float64, to uint32) paint {
	a, b := rgb(from), rgb(to)
	return func(p point) Color { return a.mix(b, (p.y-top)/(bottom-top)) }
}

// glow goes from one colour at a centre to another at the given radius.
func glow(center point, from uint32, radius float64, to uint32) paint {
	a, b := rgb(from), rgb(to)
	return func(p point) Color { return a.mix(b, math.Hypot(p.x-center.x, p.y-center.y)/radius) }
}

// mottled varies the brightness of base by up to ±depth, in random blotches
// about grain units wide with finer ones on top.
func (c *canvas) mottled(base paint, grain, depth float64) paint {
	const period = 64
	lattice := make([]float64, period*period)
	for i := range lattice {
		lattice[i] = c.between(-1, 1)
	}
	blotch := func(x, y float64) float64 {
		i, j := int(y), int(x)
		s, t := smoothstep(y-float64(i)), smoothstep(x-float64(j))
		at := func(i, j int) float64 { return lattice[i%period*period+j%period] }
		return (1-s)*((1-t)*at(i, j)+t*at(i, j+1)) + s*((1-t)*at(i+1, j)+t*at(i+1, j+1))
	}
	return func(p point) Color {
		x, y := p.x/grain, p.y/grain
		gain := 1 + depth*(0.65*blotch(x, y)+0.35*blotch(2.7*y+11, 2.7*x+5))
		color := base(p)
		return Color{gain * color[0], gain * color[1], gain * color[2]}
	}
}

func smoothstep(t float64) float64 { return t * t * (3 - 2*t) }

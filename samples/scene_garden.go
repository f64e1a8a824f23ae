package samples

func flowers(c *canvas) {
	c.foliage()
	for _, f := range []struct{ x, y, radius float64 }{{76, 24, 19}, {74, 76, 20}, {33, 45, 29}, {17, 87, 10}} {
		center, turn := point{f.x, f.y}, c.between(0, 72)
		petal := blob(0, 0, 0, 0, -0.42, -0.55, -0.3, -1, 0.3, -1, 0.42, -0.55)
		color := c.mottled(glow(center, 0x9ab4ff, 0.8*f.radius, 0x2f48e0), 2.5, 0.2)
		for k := range 5 {
			c.fill(color, petal.placed(f.x, f.y, f.radius, turn+72*float64(k)))
		}
		c.fill(c.mottled(glow(center, 0xffe860, 0.2*f.radius, 0xe0a020), 1, 0.2), disc(f.x, f.y, 0.17*f.radius))
	}
}

func butterfly(c *canvas) {
	c.foliage()
	const x, y, tilt = 50, 52, 14
	fore := blob(1, -2, 1, -2, 12, -24, 40, -38, 47, -26, 39, -4, 24, 3, 1, 3, 1, 3)
	hind := blob(1, 1, 1, 1, 26, 0, 37, 12, 30, 31, 15, 36, 4, 18)
	wing := c.mottled(glow(point{x, y}, 0x58b8ff, 44, 0x1c38e0), 2.5, 0.22)
	for _, side := range []float64{-1, 1} {
		half := func(o outline, scale float64) outline { return o.widened(side).placed(x, y, scale, tilt) }
		c.fill(solid(0x0c1458), half(hind, 1), half(fore, 1))
		c.fill(wing, half(hind, 0.87), half(fore, 0.87))
		c.fill(solid(0xdce8ff), half(disc(32, -22, 3), 1), half(disc(22, 20, 2.4), 1))
		c.fill(solid(0x0c1040), half(polygon(0, -14, 8, -32, 9.5, -31, 1, -13), 1))
	}
	c.fill(solid(0x0c1040), ellipse(0, 5, 3, 17).placed(x, y, 1, tilt), disc(0, -13, 3.4).placed(x, y, 1, tilt))
}

// foliage covers the canvas in leaves. Some mirror the sky, and some carry dew,
// so that colour alone does not give a clean cut.
func (c *canvas) foliage() {
	c.fill(c.mottled(solid(0x1a4420), 6, 0.6), backdrop())
	leaf := blob(0, -1, 0, -1, 0.45, -0.3, 0.35, 0.5, 0, 1, 0, 1, -0.35, 0.5, -0.45, -0.3)
	vein := ellipse(0, 0, 0.025, 0.9)
	greens := []uint32{0x2c7430, 0x3f8f35, 0x27684a, 0x5aa43c, 0x245c28}
	for i := range 60 {
		x, y, length, turn := c.between(0, 100), c.between(0, 100), c.between(8, 16), c.between(0, 180)
		color := solid(greens[i%len(greens)])
		if i%3 == 0 {
			color = glow(point{x, y}, 0x285470, length, greens[i%len(greens)])
		}
		c.fill(c.mottled(color, 2.5, 0.3), leaf.placed(x, y, length, turn))
		c.fill(solid(0x78b458), vein.placed(x, y, length, turn))
	}
	for range 40 {
		c.fill(solid(0x508c9c), disc(c.between(0, 100), c.between(0, 100), c.between(0.4, 1)))
	}
}

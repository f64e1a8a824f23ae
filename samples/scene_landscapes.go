package samples

func lighthouse(c *canvas) {
	c.fill(fade(0, 0x2a2a2a, 70, 0xa0a0a0), backdrop())
	c.fill(glow(point{34, 21}, 0xf4f4f4, 95, 0x606060), polygon(34, 21, 101, 5, 101, 33), polygon(34, 21, -1, 13, -1, 27))
	c.fill(fade(44, 0xd4d4d4, 57, 0xa8a8a8), cloud(76, 55, 1), cloud(9, 50, 0.6))
	c.fill(c.mottled(fade(68, 0x686868, 100, 0x383838), 6, 0.12), box(-1, 68, 101, 101))
	c.ripples(0xb0b0b0, 70, 100, 72, 6)

	// The tower tapers from 11 units wide at y = 29 to 21 at y = 76.
	storey := func(top, bottom float64) outline {
		upper, lower := 5.5+5*(top-29)/47, 5.5+5*(bottom-29)/47
		return polygon(34-upper, top, 34+upper, top, 34+lower, bottom, 34-lower, bottom)
	}
	c.fill(glow(point{28, 50}, 0xffffff, 60, 0xd0d0d0), storey(29, 78))
	c.fill(solid(0x242424), storey(38, 47), storey(56, 65))
	c.fill(solid(0xffffff), box(29.5, 17, 38.5, 26))
	c.fill(solid(0x0c0c0c), box(25.5, 25.5, 42.5, 29.5), polygon(26.5, 17.5, 34, 8, 41.5, 17.5), box(32, 68.5, 36, 78))
	c.fill(solid(0xe0e0e0), box(45, 68, 60, 79))
	c.fill(solid(0x181818), polygon(43.5, 68.5, 47, 61.5, 58, 61.5, 62.5, 68.5), box(51, 71, 55, 75))
	c.fill(c.mottled(fade(75, 0x2c2c2c, 100, 0x0c0c0c), 5, 0.5),
		polygon(-1, 80, 9, 78, 18, 75.5, 44, 76, 62, 78, 66, 85, 73, 88, 76, 95, 84, 101, -1, 101))
}

func sailboat(c *canvas) {
	c.fill(fade(0, 0x505050, 66, 0xb8b8b8), backdrop())
	c.fill(solid(0xfafafa), disc(83, 18, 9))
	c.fill(solid(0xc8c8c8), cloud(17, 24, 0.8))
	c.fill(c.mottled(solid(0x747474), 7, 0.15), polygon(-1, 67, -1, 52, 9, 43, 19, 54, 30, 50, 52, 67), polygon(62, 67, 86, 46, 93, 53, 101, 49, 101, 67))
	c.fill(c.mottled(fade(66, 0x8c8c8c, 100, 0x404040), 6, 0.12), box(-1, 66, 101, 101))
	c.ripples(0xc8c8c8, 8, 96, 88, 4)
	c.ripples(0xe0e0e0, 80, 92, 69, 4)
	c.fill(fade(10, 0xffffff, 72, 0xe4e4e4), blob(48, 9, 48, 9, 48, 71, 48, 71, 17, 71, 17, 71, 27, 38))
	c.fill(solid(0x282828), blob(52, 16, 52, 16, 72, 40, 78, 71, 78, 71, 53, 69, 53, 69, 57, 44))
	c.fill(solid(0x101010), box(48, 5, 50.5, 76), polygon(50, 5, 61, 8.5, 50, 12),
		blob(14, 75, 14, 75, 86, 73, 86, 73, 75, 86, 70, 86, 27, 86, 20, 86))
}

func balloons(c *canvas) {
	c.fill(fade(0, 0x2f6fd0, 85, 0xffe2b8), backdrop())
	c.fill(solid(0xfaf6f0), cloud(80, 66, 0.9), cloud(10, 60, 0.6))
	c.fill(c.mottled(solid(0x6a9c78), 8, 0.12), blob(-20, 110, -10, 74, 20, 76, 50, 90, 80, 72, 120, 80, 120, 110))
	c.fill(c.mottled(solid(0x2c6a34), 5, 0.25), blob(-20, 120, -15, 92, 25, 84, 65, 94, 120, 86, 120, 120))
	c.balloon(38, 32, 1, 0xe02828, 0xffd83c)
	c.balloon(80, 24, 0.48, 0x5a2ca0, 0xffffff)
}

// balloon paints a hot-air balloon with gores of two colours.
func (c *canvas) balloon(x, y, scale float64, first, second uint32) {
	envelope := blob(-7, 33, -7, 33, -15, 21, -27, 4, -25, -17, -10, -26, 10, -26, 25, -17, 27, 4, 15, 21, 7, 33, 7, 33)
	for i, width := range []float64{1, 0.66, 0.24} {
		c.fill(solid([]uint32{first, second}[i%2]), envelope.widened(width).placed(x, y, scale, 0))
	}
	for _, part := range []outline{
		polygon(-7, 33, -5.5, 33, -3.5, 40, -5, 40), polygon(7, 33, 5.5, 33, 3.5, 40, 5, 40),
		polygon(-5.5, 39, 5.5, 39, 4.5, 47, -4.5, 47),
	} {
		c.fill(solid(0x4a2c14), part.placed(x, y, scale, 0))
	}
}

func shapes(c *canvas) {
	c.fill(glow(point{40, 50}, 0x989898, 75, 0x484848), backdrop())
	left := 6.0
	for _, side := range []float64{26, 17, 11, 7, 4, 2} {
		c.fill(glow(point{left + side/3, 19 - side/6}, 0xffffff, side, 0xa8a8a8), disc(left+side/2, 19, side/2))
		c.fill(solid(0x141414), box(left, 94-side, left+side, 94))
		left += side + 4.2
	}
	c.fill(solid(0x1c1c1c), disc(78, 52, 16))
	c.fill(solid(0xd8d8d8), disc(78, 52, 8), polygon(30, 63, 44, 36, 58, 63))
	c.fill(solid(0xb8b8b8), box(6, 46, 28, 54), box(13, 39, 21, 61))
}

func spheres(c *canvas) {
	c.fill(fade(0, 0x101010, 64, 0x909090), backdrop())
	c.fill(fade(64, 0x383838, 100, 0xc8c8c8), box(-1, 64, 101, 101))
	c.fill(glow(point{80, 14}, 0xf0f0f0, 70, 0x303030), polygon(80, 12, 98, 70, 58, 70))
	c.fill(solid(0x202020), ellipse(42, 80, 25, 5), ellipse(78, 92, 13, 3))
	c.fill(glow(point{25, 38}, 0xffffff, 46, 0x282828), disc(35, 52, 28))
	c.fill(glow(point{69, 73}, 0xf8f8f8, 22, 0x383838), disc(74, 79, 13))
}

// cloud has its flat base centred on (x, y).
func cloud(x, y, scale float64) outline {
	return blob(-21, 0, -18, -6, -11, -6, -11, -6, -8, -13, 2, -13, 5, -8, 5, -8, 12, -9, 14, -4, 14, -4, 21, -4, 21, 0, 0, 0).placed(x, y, scale, 0)
}

// ripples scatters glints on water, one to each of some lines from top down.
func (c *canvas) ripples(color uint32, left, right, top float64, lines int) {
	for line := range lines {
		c.fill(solid(color), ellipse(c.between(left, right), top+3.6*float64(line), c.between(4, 9), 0.8))
	}
}

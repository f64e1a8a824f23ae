package samples

import "fmt"

// Scene names a generated image.
type Scene string

// Pictures to denoise, without their noise. Only Balloons is in colour.
const (
	Lighthouse Scene = "lighthouse"
	Sailboat   Scene = "sailboat"
	Balloons   Scene = "balloons"
	Shapes     Scene = "shapes"  // of many sizes, to show which survive a given λ
	Spheres    Scene = "spheres" // smoothly shaded, where total variation leaves steps
)

// Photos of something blue on green, for GraphCut.
const (
	Flowers   Scene = "flowers"
	Butterfly Scene = "butterfly"
)

// White silhouettes on black, for EMD.
const (
	SittingCat Scene = "sitting-cat"
	WalkingCat Scene = "walking-cat"
	Bird       Scene = "bird"
	Fish       Scene = "fish"
)

// Phantoms, for CT.
const (
	SheppLogan Scene = "shepp-logan" // the paper's: Toft's modified Shepp–Logan head
	Chest      Scene = "chest"
)

var scenes = map[Scene]func(size int, seed uint64) Image{
	Lighthouse: painted(1, lighthouse),
	Sailboat:   painted(1, sailboat),
	Balloons:   painted(3, balloons),
	Shapes:     painted(1, shapes),
	Spheres:    painted(1, spheres),
	Flowers:    painted(3, flowers),
	Butterfly:  painted(3, butterfly),
	SittingCat: painted(1, sittingCat),
	WalkingCat: painted(1, walkingCat),
	Bird:       painted(1, bird),
	Fish:       painted(1, fish),
	SheppLogan: func(size int, _ uint64) Image { return phantom(size, sheppLogan) },
	Chest:      func(size int, _ uint64) Image { return phantom(size, chest()) },
}

// Draw returns the scene in size×size pixels. The seed varies textures and
// small details; silhouettes and phantoms have none.
func (s Scene) Draw(size int, seed uint64) (Image, error) {
	draw, known := scenes[s]
	if !known {
		return Image{}, fmt.Errorf("there is no scene called %q", s)
	}
	if size < 1 {
		return Image{}, fmt.Errorf("a scene needs a size of at least 1, not %d", size)
	}
	return draw(size, seed), nil
}

func painted(channels int, compose func(*canvas)) func(int, uint64) Image {
	return func(size int, seed uint64) Image {
		c := newCanvas(size, channels, seed)
		compose(c)
		c.quantize()
		return c.Image
	}
}

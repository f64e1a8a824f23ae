package fused

import (
	"math/bits"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve/internal/terms"
)

// ray is a row of R, its columns given as places in tiles.
type ray struct {
	slots  []int32
	chords []float64
}

// shard is a fixed share of the rays with its own part of Rᵀp, so that any
// number of threads adds the same numbers in the same order.
type shard struct {
	first, end int
	sum        tiles
}

func tileRays(r linops.Matrix, s grid.Shape) ([]ray, []shard) {
	count, _ := r.Dims()
	entries := terms.Entries(r)
	rays, slots, slotOf := make([]ray, count), make([]int32, 0, entries), make([]int32, s.Pixels())
	for pixel := range slotOf {
		slotOf[pixel] = int32(tileSlot(s, pixel))
	}
	for i := range rays {
		columns, chords := r.Row(i)
		for k := range chords {
			slots = append(slots, slotOf[kernel.Column(columns, k)])
		}
		rays[i] = ray{slots[len(slots)-len(chords):], chords}
	}
	return rays, cutShards(rays, entries, s)
}

// cutShards gives each shard enough entries to dwarf the cost of its tiles.
func cutShards(rays []ray, entries int, s grid.Shape) []shard {
	const entriesPerPixel, leastEntries, mostShards = 8, 1 << 15, 32
	worthwhile := min(entries/(entriesPerPixel*s.Pixels()), entries/leastEntries, mostShards)
	shards := make([]shard, 1<<(bits.Len(uint(max(worthwhile, 1)))-1))
	next, taken := 0, 0
	for k := range shards {
		first := next
		for ; next < len(rays) && taken+len(rays[next].slots) <= (k+1)*entries/len(shards); next++ {
			taken += len(rays[next].slots)
		}
		shards[k] = shard{first, next, newTiles(s)}
	}
	return shards
}

package prox

// Block is a function of Size consecutive coordinates.
type Block struct {
	Size     int
	Function Separable
}

// Blocks is f(x) = Σ fₖ(xₖ), for x cut into consecutive blocks. [Concat] is the
// same for functions that are not separable.
type Blocks []Block

// Check wants valid blocks that add up to the given size.
func (f Blocks) Check(size int) error { return f.concat().Check(size) }

func (f Blocks) concat() Concat {
	parts := make(Concat, len(f))
	for k, block := range f {
		parts[k] = Part{block.Size, block.Function}
	}
	return parts
}

// Value returns f(x).
func (f Blocks) Value(x []float64) float64 { return f.sum(Separable.Value, x) }

// Conjugate is the sum of the blocks' conjugates.
func (f Blocks) Conjugate(y []float64) float64 { return f.sum(Separable.Conjugate, y) }

func (f Blocks) sum(term func(Separable, []float64) float64, x []float64) float64 {
	sum := 0.0
	for _, block := range f {
		sum += term(block.Function, x[:block.Size])
		x = x[block.Size:]
	}
	return sum
}

// Prox acts block by block.
func (f Blocks) Prox(dst, x, step []float64) {
	for _, block := range f {
		n := block.Size
		block.Function.Prox(dst[:n], x[:n], step[:n])
		dst, x, step = dst[n:], x[n:], step[n:]
	}
}

// ProxConjugate acts block by block.
func (f Blocks) ProxConjugate(dst, y, step []float64, first int) {
	for _, block := range f {
		if n := min(block.Size-first, len(y)); n > 0 {
			block.Function.ProxConjugate(dst[:n], y[:n], step[:n], first)
			dst, y, step = dst[n:], y[n:], step[n:]
		}
		first = max(0, first-block.Size)
	}
}

package modular

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/task"
)

// Images holds a list of integers modulo several primes.
type Images struct {
	Fields []*Field
	Values [][]uint64 // Values[i] is the list in Fields[i]
}

// Add records the list in one more field.
func (im *Images) Add(f *Field, values []uint64) {
	im.Fields, im.Values = append(im.Fields, f), append(im.Values, values)
}

// Collect evaluates image in enough fields to determine integers of absolute
// value below 2^size, and returns those integers. image returns nil to refuse
// a prime, and may do so for finitely many. cost is that of one call.
func Collect(ctx context.Context, size int, cost float64, image func(*Field) []uint64) []big.Int {
	var all Images
	need := Count(size + 2)
	for next := 0; len(all.Fields) < need; {
		batch := make([][]uint64, need-len(all.Fields))
		task.Each(ctx, len(batch), cost*float64(len(batch)), func(i int) { batch[i] = image(Prime(next + i)) })
		for i, values := range batch {
			if values != nil {
				all.Add(Prime(next+i), values)
			}
		}
		next += len(batch)
	}
	values, _ := all.Combine(ctx)
	return values
}

// Combine returns the product M of the primes and integers with the given
// images. An integer of absolute value below M/4 is recovered as itself.
func (im *Images) Combine(ctx context.Context) (values []big.Int, modulus *big.Int) {
	// x = Σ yᵢ·M/pᵢ - w·M with yᵢ = x·(M/pᵢ)⁻¹ mod pᵢ. As Σ yᵢ/pᵢ = w + x/M,
	// a sum of floats that errs by less than 1/4 rounds to w.
	k, n := len(im.Fields), len(im.Values[0])
	factors := make([]uint64, k)
	task.Each(ctx, k, float64(k)*float64(k), func(i int) {
		f, product := im.Fields[i], im.Fields[i].One
		for j, other := range im.Fields {
			if j != i {
				product = f.Mul(product, f.Uint(other.P))
			}
		}
		factors[i] = f.Lift(f.Inv(product))
	})
	root := newTree(im.Fields)
	values = make([]big.Int, n)
	chunk := max(1, 2048/k)
	task.Each(ctx, (n+chunk-1)/chunk, float64(n)*float64(k)*float64(k+20), func(c int) {
		y := make([]uint64, k)
		scratch := make([]big.Int, 3*root.height+3)
		part := values[c*chunk : min(n, (c+1)*chunk)]
		words := len(root.product.Bits()) + 1
		store := make([]big.Word, words*len(part))
		for j := range part {
			wraps := 0.0
			for i, f := range im.Fields {
				y[i] = f.Mul(im.Values[i][c*chunk+j], factors[i])
				wraps += float64(int64(y[i])) / float64(int64(f.P))
			}
			if wraps == 0 {
				continue
			}
			sum := root.sum(y, scratch)
			excess := scratch[1].Mul(scratch[2].SetInt64(int64(math.Round(wraps))), root.product)
			part[j].SetBits(store[j*words : j*words : (j+1)*words]).Set(sum.Sub(sum, excess))
		}
	})
	return values, root.product
}

// A tree evaluates Σ yᵢ·M/pᵢ by halves, with a table at each leaf.
type tree struct {
	product     *big.Int
	cofactors   []big.Int
	left, right *tree
	height      int
}

func newTree(fields []*Field) *tree {
	if len(fields) > 48 {
		left, right := newTree(fields[:len(fields)/2]), newTree(fields[len(fields)/2:])
		return &tree{product: new(big.Int).Mul(left.product, right.product), left: left, right: right, height: right.height + 1}
	}
	t := &tree{product: big.NewInt(1), cofactors: make([]big.Int, len(fields))}
	var p big.Int
	for _, f := range fields {
		t.product.Mul(t.product, p.SetUint64(f.P))
	}
	for i, f := range fields {
		t.cofactors[i].Quo(t.product, p.SetUint64(f.P))
	}
	return t
}

// sum returns its result in scratch[0].
func (t *tree) sum(y []uint64, scratch []big.Int) *big.Int {
	sum, term := &scratch[0], &scratch[1]
	if t.left != nil {
		sum.Mul(t.left.sum(y[:len(y)/2], scratch[3:]), t.right.product)
		return sum.Add(sum, term.Mul(t.right.sum(y[len(y)/2:], scratch[3:]), t.left.product))
	}
	sum.SetInt64(0)
	for i, v := range y {
		sum.Add(sum, term.Mul(&t.cofactors[i], scratch[2].SetUint64(v)))
	}
	return sum
}

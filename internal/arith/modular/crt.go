package modular

import (
	"context"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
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
	need := Count(size + 2) // Combine recovers integers below a quarter of the product
	limit.Charge(ctx, float64(need)*(cost+PrimeCost+float64(need)), 0)
	// How many integers there are is known from the first image. All the images, and
	// then the integers, are held at once.
	var measured sync.Once
	measure := func(count int) {
		recombining := 4 * integer.MulCost(size, size)
		limit.Charge(ctx, float64(count)*recombining, 2*float64(count)*float64(need))
	}

	var all Images
	for next := 0; len(all.Fields) < need; {
		batch := make([][]uint64, need-len(all.Fields))
		task.Each(ctx, len(batch), cost*float64(len(batch)), func(i int) {
			batch[i] = image(Prime(next + i))
			if batch[i] != nil {
				measured.Do(func() { measure(len(batch[i])) })
			}
		})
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
		words := (root.product.BitLen()/64 + 2) * 64 / bits.UintSize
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
			z := part[j].SetBits(store[j*words : j*words : (j+1)*words])
			if root.left == nil {
				root.leaf(z, y, uint64(math.Round(wraps)))
				continue
			}
			sum := root.sum(y, scratch)
			z.Set(sum.Sub(sum, scratch[1].Mul(scratch[2].SetInt64(int64(math.Round(wraps))), root.product)))
		}
	})
	return values, root.product
}

// A tree evaluates Σ yᵢ·M/pᵢ by halves, with a table at each leaf.
type tree struct {
	product     *big.Int
	columns     Matrix // at a leaf: row j holds the j-th 64 bits of each M/pᵢ, and then of -M
	left, right *tree
	height      int
}

const leafSize = 48

func newTree(fields []*Field) *tree {
	if len(fields) > leafSize {
		left, right := newTree(fields[:len(fields)/2]), newTree(fields[len(fields)/2:])
		return &tree{product: new(big.Int).Mul(left.product, right.product), left: left, right: right, height: right.height + 1}
	}
	t := &tree{product: big.NewInt(1)}
	var p, x big.Int
	for _, f := range fields {
		t.product.Mul(t.product, p.SetUint64(f.P))
	}
	length := t.product.BitLen()/64 + 2
	t.columns = NewMatrix(length, len(fields)+1)
	digits := make([]byte, 8*length)
	for i := range len(fields) + 1 {
		if i < len(fields) {
			x.Quo(t.product, p.SetUint64(fields[i].P))
		} else {
			x.Sub(x.Lsh(p.SetInt64(1), uint(64*length)), t.product)
		}
		x.FillBytes(digits)
		for j, column := range t.columns {
			column[i] = binary.BigEndian.Uint64(digits[8*(length-1-j):])
		}
	}
	return t
}

// leaf sets z to Σ yᵢ·M/pᵢ - w·M, column by column in two's complement.
func (t *tree) leaf(z *big.Int, y []uint64, w uint64) *big.Int {
	var digits [leafSize + 2]uint64
	var lo, hi, top, carry uint64
	for j, column := range t.columns {
		h, l := bits.Mul64(w, column[len(y)])
		lo, carry = bits.Add64(lo, l, 0)
		hi += h + carry // w is small, so this cannot overflow
		for i, x := range column[:len(y)] {
			h, l = bits.Mul64(x, y[i])
			lo, carry = bits.Add64(lo, l, 0)
			hi, carry = bits.Add64(hi, h, carry)
			top += carry
		}
		digits[j], lo, hi, top = lo, hi, top, 0
	}
	negative, words := int64(digits[len(t.columns)-1]) < 0, z.Bits()[:0]
	carry = 0
	for _, digit := range digits[:len(t.columns)] {
		if negative {
			digit, carry = bits.Sub64(0, digit, carry)
		}
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(digit>>shift))
		}
	}
	if z.SetBits(words); negative {
		z.Neg(z)
	}
	return z
}

// sum returns its result in scratch[0].
func (t *tree) sum(y []uint64, scratch []big.Int) *big.Int {
	sum, term := &scratch[0], &scratch[1]
	if t.left != nil {
		sum.Mul(t.left.sum(y[:len(y)/2], scratch[3:]), t.right.product)
		return sum.Add(sum, term.Mul(t.right.sum(y[len(y)/2:], scratch[3:]), t.left.product))
	}
	return t.leaf(sum, y, 0)
}

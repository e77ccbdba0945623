package dense

import (
	"math"
	"math/bits"

	"github.com/orthocert/orthocert/internal/modular"
)

// residues is arithmetic in a prime field.
type residues struct{ f *modular.Field }

func (residues) better(x, y uint64) bool                      { return y == 0 && x != 0 }
func (r residues) invert(x uint64) uint64                     { return r.f.Inv(x) }
func (r residues) mul(x, y uint64) uint64                     { return r.f.Mul(x, y) }
func (r residues) eliminate(y []uint64, c uint64, x []uint64) { r.f.AddScaled(y, r.f.Sub(0, c), x) }

func (r residues) shear(s *Space, v, c []uint64) {
	// A tail has fewer than 30 links within the limit on terms, so the sum of
	// their products and v[i]·2^64 fits 128 bits.
	links, at := s.links, int32(0)
	for i, end := range s.starts[2 : len(v)+1] {
		hi, lo := v[i+1], uint64(0)
		for ; at < end; at++ {
			l := links[at]
			h, low := bits.Mul64(c[l.v], v[l.down])
			var carry uint64
			lo, carry = bits.Add64(lo, low, 0)
			hi, _ = bits.Add64(hi, h, carry)
		}
		v[i+1] = r.f.Reduce(hi, lo)
	}
}

func (r residues) move(out []uint64, to []int32, c uint64, v []uint64) {
	for i, x := range v {
		out[to[i]] = r.f.Mul(c, x)
	}
}

// doubles is arithmetic in float64.
type doubles struct{}

func (doubles) better(x, y float64) bool { return math.Abs(x) > math.Abs(y) }
func (doubles) invert(x float64) float64 { return 1 / x }
func (doubles) mul(x, y float64) float64 { return x * y }

func (doubles) eliminate(y []float64, c float64, x []float64) {
	for i, v := range x {
		y[i] -= c * v
	}
}

func (doubles) shear(s *Space, v, c []float64) {
	links, at := s.links, int32(0)
	for i, end := range s.starts[2 : len(v)+1] {
		sum := v[i+1]
		for ; at < end; at++ {
			sum += c[links[at].v] * v[links[at].down]
		}
		v[i+1] = sum
	}
}

func (doubles) move(out []float64, to []int32, c float64, v []float64) {
	for i, x := range v {
		out[to[i]] = c * x
	}
}

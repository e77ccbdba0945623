package dense

import (
	"math"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/modular"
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
	f := *r.f
	for _, run := range s.runs {
		if run.tails[0] >= int32(len(v)) {
			return
		}
		switch links := run.links; run.count {
		case 1:
			for k, i := range run.tails {
				hi, lo := bits.Mul64(c[links[k].v], v[links[k].down])
				v[i] = f.ReduceShort(hi+v[i], lo)
			}
		case 2:
			for k, i := range run.tails {
				l := (*[2]link)(links[2*k:])
				hi, lo := bits.Mul64(c[l[0].v], v[l[0].down])
				hi, lo = mulAdd(hi, lo, c[l[1].v], v[l[1].down])
				v[i] = f.ReduceShort(hi+v[i], lo)
			}
		case 3:
			for k, i := range run.tails {
				l := (*[3]link)(links[3*k:])
				hi, lo := bits.Mul64(c[l[0].v], v[l[0].down])
				hi, lo = mulAdd(hi, lo, c[l[1].v], v[l[1].down])
				hi, lo = mulAdd(hi, lo, c[l[2].v], v[l[2].down])
				v[i] = f.ReduceShort(hi+v[i], lo)
			}
		case 4:
			for k, i := range run.tails {
				l := (*[4]link)(links[4*k:])
				hi, lo := bits.Mul64(c[l[0].v], v[l[0].down])
				hi, lo = mulAdd(hi, lo, c[l[1].v], v[l[1].down])
				hi, lo = mulAdd(hi, lo, c[l[2].v], v[l[2].down])
				hi, lo = mulAdd(hi, lo, c[l[3].v], v[l[3].down])
				v[i] = f.ReduceShort(hi+v[i], lo)
			}
		default:
			for k, i := range run.tails {
				hi, lo := v[i], uint64(0)
				for _, l := range links[run.count*k:][:run.count] {
					hi, lo = mulAdd(hi, lo, c[l.v], v[l.down])
				}
				v[i] = f.Reduce(hi, lo)
			}
		}
	}
}

func mulAdd(hi, lo, x, y uint64) (uint64, uint64) {
	h, l := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, carry)
	return hi, lo
}

func (r residues) move(out []uint64, to []int32, c uint64, v []uint64) {
	f, to := *r.f, to[:len(v)]
	for i, x := range v {
		out[to[i]] = f.Mul(c, x)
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

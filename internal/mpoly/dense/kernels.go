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
	// their products and v[i]·2^64 fits 128 bits. The reduction divides it by 2^64, as
	// Montgomery's product needs. The cases for 1 to 4 links are the last one, unrolled.
	f := *r.f
	for _, run := range s.runs {
		if run.tails[0] >= int32(len(v)) {
			return // this run and all later ones have too high a degree
		}
		links := run.links // count for each tail, end to end
		switch run.count {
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
				first := run.count * k
				for _, l := range links[first : first+run.count] {
					hi, lo = mulAdd(hi, lo, c[l.v], v[l.down])
				}
				v[i] = f.Reduce(hi, lo)
			}
		}
	}
}

// mulAdd adds x·y to the 128-bit number hi·2^64 + lo.
func mulAdd(hi, lo, x, y uint64) (uint64, uint64) {
	h, l := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, l, 0)
	hi, _ = bits.Add64(hi, h, carry)
	return hi, lo
}

func (r residues) move(out []uint64, to []int32, c uint64, v []uint64) {
	f := *r.f
	to = to[:len(v)] // spares a bounds check in the loop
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
	// Tail 0 has no links. Those of the others lie end to end, and ends[i] is where those of tail i+1 stop.
	links := s.links
	ends := s.starts[2 : len(v)+1]
	at := int32(0)
	for i, end := range ends {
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

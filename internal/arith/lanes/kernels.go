package lanes

import "math/big"

// Shear sets out[to[k]] to row k of a run. out may be v, if no row is the source of another.
func (r *Ring) Shear(out []Vector, to []int32, v, c []Vector, run Run) {
	_ = to[:len(run.From)]
	if Vectorised {
		shearAVX2(r, out, to, v, c, run)
		return
	}
	r.shearGo(out, to, v, c, run)
}

// Scatter sets out[to[i]] to c·x[i].
func (r *Ring) Scatter(out []Vector, to []int32, c *Vector, x []Vector) {
	_ = to[:len(x)]
	if Vectorised {
		scatterAVX2(r, out, to, c, x)
		return
	}
	r.scatterGo(out, to, c, x)
}

// Scale sets out to c·x.
func (r *Ring) Scale(out []Vector, c *Vector, x []Vector) {
	_ = out[:len(x)]
	if Vectorised {
		scaleAVX2(r, out, c, x)
		return
	}
	r.scaleGo(out, c, x)
}

// AddScaled adds c·x to y.
func (r *Ring) AddScaled(y []Vector, c *Vector, x []Vector) {
	_ = y[:len(x)]
	if Vectorised {
		addScaledAVX2(r, y, c, x)
		return
	}
	r.addScaledGo(y, c, x)
}

// Gather sets out[i] to weights[i]·x[from[i]].
func (r *Ring) Gather(out, weights, x []Vector, from []int32) {
	_, _ = out[:len(from)], weights[:len(from)]
	if Vectorised {
		gatherAVX2(r, out, weights, x, from)
		return
	}
	r.gatherGo(out, weights, x, from)
}

// Dot sets out to the sum of a[i]·b[i] over the length of a.
func (r *Ring) Dot(out *Vector, a, b []Vector) {
	_ = b[:len(a)]
	if Vectorised {
		dotAVX2(r, out, a, b)
		return
	}
	r.dotGo(out, a, b)
}

// digits sets out to the sum of each 16-bit digit of the words times its entry of the table.
func (r *Ring) digits(out *Vector, words []big.Word, table []Vector) {
	if Vectorised {
		digitsAVX2(r, out, words, table)
		return
	}
	r.digitsGo(out, words, table)
}

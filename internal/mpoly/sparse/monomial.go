package sparse

import "slices"

// A Monomial lists the variables that occur, in increasing order, in four
// bytes each: the index and the complement of the exponent. Among monomials of
// one degree, the order of the strings is lexicographic, highest first.
type Monomial string

// A Power is a variable, by index, with its exponent.
type Power struct{ Var, Exp int }

// Len returns the number of variables that occur.
func (m Monomial) Len() int { return len(m) / 4 }

// At returns the i-th power.
func (m Monomial) At(i int) Power {
	b := m[4*i : 4*i+4]
	return Power{int(b[0])<<8 | int(b[1]), int(^b[2])<<8 | int(^b[3])}
}

// Powers appends the powers of m to list.
func (m Monomial) Powers(list []Power) []Power {
	for i := range m.Len() {
		list = append(list, m.At(i))
	}
	return list
}

// Degree returns the sum of the exponents.
func (m Monomial) Degree() (degree int) {
	for i := range m.Len() {
		degree += m.At(i).Exp
	}
	return degree
}

func (p Power) append(b []byte) []byte {
	return append(b, byte(p.Var>>8), byte(p.Var), ^byte(p.Exp>>8), ^byte(p.Exp))
}

// NewMonomial returns the product of powers, which it sorts. Indices and the
// total degree must be below 2^16.
func NewMonomial(powers []Power) Monomial {
	slices.SortFunc(powers, func(a, b Power) int { return a.Var - b.Var })
	b := make([]byte, 0, 64)
	for i := 0; i < len(powers); {
		p := powers[i]
		for i++; i < len(powers) && powers[i].Var == p.Var; i++ {
			p.Exp += powers[i].Exp
		}
		if p.Exp > 0 {
			b = p.append(b)
		}
	}
	return Monomial(b)
}

// appendProduct appends the bytes of m·o.
func appendProduct(b []byte, m, o Monomial) []byte {
	for m != "" && o != "" {
		switch p, q := m.At(0), o.At(0); {
		case p.Var < q.Var:
			b, m = p.append(b), m[4:]
		case p.Var > q.Var:
			b, o = q.append(b), o[4:]
		default:
			b, m, o = Power{p.Var, p.Exp + q.Exp}.append(b), m[4:], o[4:]
		}
	}
	return append(append(b, m...), o...)
}

// PowersOfProduct appends the powers of m·o to list. Their exponents may pass
// 2^16, which a Monomial could not hold.
func (m Monomial) PowersOfProduct(list []Power, o Monomial) []Power {
	for m != "" && o != "" {
		switch p, q := m.At(0), o.At(0); {
		case p.Var < q.Var:
			list, m = append(list, p), m[4:]
		case p.Var > q.Var:
			list, o = append(list, q), o[4:]
		default:
			list, m, o = append(list, Power{p.Var, p.Exp + q.Exp}), m[4:], o[4:]
		}
	}
	return o.Powers(m.Powers(list))
}

// Cut splits m into its powers of the variables below an index, and the rest.
func (m Monomial) Cut(index int) (below, rest Monomial) {
	i := 0
	for i < m.Len() && m.At(i).Var < index {
		i++
	}
	return m[:4*i], m[4*i:]
}

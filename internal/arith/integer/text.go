package integer

import (
	"fmt"
	"math/big"
	"strings"
)

// Pow10 returns 10^k.
func Pow10(k int) *big.Int { return Pow(big.NewInt(10), k) }

// PlacesToBits returns a number of bits finer than the given decimal places.
func PlacesToBits(places int) int { return places*10/3 + 1 }

// Digits returns the integer that a string of ASCII decimal digits stands for.
// Unlike big.Int.SetString it takes less than quadratic time.
func Digits(s string) *big.Int {
	if len(s) > 4000 {
		low := len(s) / 2
		z := Mul(Digits(s[:len(s)-low]), Pow10(low))
		return z.Add(z, Digits(s[len(s)-low:]))
	}
	z := new(big.Int)
	if len(s) <= 19 {
		return z.SetUint64(word(s))
	}
	head := (len(s)-1)%19 + 1
	var base, next, product big.Int
	base.SetUint64(1e19)
	product.SetBits(make([]big.Word, 0, len(s)/9+2))
	z.SetBits(make([]big.Word, 0, len(s)/19+3)).SetUint64(word(s[:head]))
	for s = s[head:]; s != ""; s = s[19:] {
		z.Add(product.Mul(z, &base), next.SetUint64(word(s[:19])))
	}
	return z
}

func word(s string) (w uint64) {
	for i := range len(s) {
		w = w*10 + uint64(s[i]-'0')
	}
	return w
}

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// Parse reads an integer, a fraction a/b or a decimal, always in base ten.
func Parse(text string) (*big.Rat, error) {
	s, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	num, den := s, One
	if a, b, ok := strings.Cut(s, "/"); ok && IsDigits(b) {
		num, den = a, Digits(b)
	} else if a, b, ok := strings.Cut(s, "."); ok && IsDigits(b) {
		num, den = a+b, Pow10(len(b))
	}
	if !IsDigits(num) || den.Sign() == 0 {
		return nil, fmt.Errorf("%.40q is not an integer, a fraction or a decimal", text)
	}
	x := new(big.Rat).SetFrac(Digits(num), den)
	if negative {
		x.Neg(x)
	}
	return x, nil
}

// Decimal returns a/b, for b > 0, rounded to the given places after the point.
// Halves go to the even digit, and zero has no sign.
func Decimal(a, b *big.Int, places int) string {
	z := Nearest(Mul(a, Pow10(places)), b)
	sign := ""
	if z.Sign() < 0 {
		sign = "-"
	}
	digits := z.Abs(z).String()
	if places == 0 {
		return sign + digits
	}
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	return sign + digits[:len(digits)-places] + "." + digits[len(digits)-places:]
}

// Above returns a decimal of four digits that is at least x ≥ 0.
func Above(x *big.Float) string {
	if x.Sign() == 0 {
		return "0"
	}
	r, _ := x.Rat(nil)
	for e := (x.MantExp(nil)-1)*30103/100000 - 5; ; e++ {
		num, den := Mul(r.Num(), Pow10(max(0, -e))), Mul(r.Denom(), Pow10(max(0, e)))
		if digits := Ceil(num, den, 0).String(); len(digits) <= 4 {
			return fmt.Sprintf("%s.%se%+03d", digits[:1], digits[1:], e+len(digits)-1)
		}
	}
}

// WriteTerm appends c·monomial to a sum, with the sign as its operator.
func WriteTerm(b *strings.Builder, c *big.Rat, monomial string) {
	text, negative := strings.CutPrefix(c.RatString(), "-")
	WriteSign(b, negative)
	if text != "1" || monomial == "" {
		b.WriteString(text)
		if monomial != "" {
			b.WriteByte('*')
		}
	}
	b.WriteString(monomial)
}

// WriteSign appends the operator that comes before the next term of a sum.
func WriteSign(b *strings.Builder, negative bool) {
	switch {
	case negative && b.Len() == 0:
		b.WriteByte('-')
	case negative:
		b.WriteString(" - ")
	case b.Len() > 0:
		b.WriteString(" + ")
	}
}

// LaTeX returns |x| as an integer or a \frac.
func LaTeX(x *big.Rat) string {
	num := new(big.Int).Abs(x.Num()).String()
	if x.IsInt() {
		return num
	}
	return `\frac{` + num + `}{` + x.Denom().String() + `}`
}

// WriteLaTeXTerm is WriteTerm in LaTeX.
func WriteLaTeXTerm(b *strings.Builder, c *big.Rat, monomial string) {
	WriteSign(b, c.Sign() < 0)
	if text := LaTeX(c); text != "1" || monomial == "" {
		b.WriteString(text)
		if monomial != "" {
			b.WriteByte(' ')
		}
	}
	b.WriteString(monomial)
}

// Below returns a decimal of four digits that is at most x ≥ 0, in the form of [Above].
func Below(x *big.Float) string {
	// Rounding to nearest moves a number by at most 1/2000 of itself.
	return new(big.Float).SetMode(big.ToZero).Mul(x, big.NewFloat(1-1.0/1024)).Text('e', 3)
}

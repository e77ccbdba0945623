package integer

import "math/big"

// Pi returns an integer within 2 of π·2^prec, by Machin's formula.
func Pi(prec int) *big.Int {
	// Each term is off by less than 2 units, and so is the tail. There are fewer
	// than 2^30 terms, weighted by at most 20, so 40 guard bits cover them.
	const guard = 40
	arccot := func(x int64) *big.Int {
		sum, power := new(big.Int), new(big.Int).Quo(Pow2(prec+guard), big.NewInt(x))
		var term big.Int
		for k, sign := int64(1), int64(1); power.Sign() != 0; k, sign = k+2, -sign {
			sum.Add(sum, term.Quo(power, big.NewInt(sign*k)))
			power.Quo(power, big.NewInt(x*x))
		}
		return sum
	}
	pi := new(big.Int).Lsh(arccot(5), 2)
	return pi.Rsh(pi.Sub(pi, arccot(239)), guard-2)
}

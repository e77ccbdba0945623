package proof

import "testing"

func TestFingerprints(t *testing.T) {
	const sparse = "x y z w u v"
	for _, c := range []struct {
		setting setting
		f, g    string
		same    bool
	}{
		{"x y", "25*x^2 + 5*y + 1", "(3*x + 4*y)^2 - 4*x + 3*y + 1", true},
		{"x y translation", "x^3 + y^2", "(x + 1)^3 + (y - 2)^2", true},
		{"x y scale", "x^3 + x^2 + y + 1", "8*x^3 + 4*x^2 + 2*y + 1", true},
		{"x y factor", "x^3 + y + 1", "-3*x^3 - 3*y - 3", true},
		{"x y scale factor", "x^20 + x^3 + x^2 + y", "2^20*x^20/3 + 8*x^3/3 + 4*x^2/3 + 2*y/3", true},
		{"x factor", "0", "0", true},
		{sparse + " translation", "x^30", "(x + 1)^30", true},
		{sparse + " scale", "x^30 + y", "2^30*z^30 + 2*w", true},
		{"x y terms=5", "x^9", "y^9", true},
		// These are inequivalent, but with 58,905 monomials only their norms are worth taking.
		{"x y z w", "x^32 + x", "x^32 + y", true},

		{"x", "x", "2*x", false},
		{"x", "x^2 + x", "2*x^2 + x", false},
		{"x factor", "x^2 + x", "2*x^2 + x", false},
		{"x scale", "x + 1", "x + 2", false},
		{"x scale", "x^2 + x", "2*x^2 + x", false},
		// These have the same norms.
		{"x y", "x + 5*x^2", "x + 3*x^2 + 4*y^2", false},
		{"x y", "x + x^2", "x + y^2", false},
		{"x y", "3*x^2 + 4*y^2", "3*x^2 - 4*y^2", false},
		{sparse, "x^30 + y", "2*x^30 + y", false},
		{sparse + " a", "x^30 + a*y", "x^30 + 2*a*y", false},
	} {
		f, g := Fingerprint(t.Context(), c.setting.pair(t, c.f, c.f)), Fingerprint(t.Context(), c.setting.pair(t, c.g, c.g))
		if (f == g) != c.same {
			t.Errorf("%s and %s (%s) have %s and %s", c.f, c.g, c.setting, f, g)
		}
	}
}

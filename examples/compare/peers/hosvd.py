"""hosvd.py N FOLDER: what a NumPy user would write instead (dense tensors, float64, no proof). Prints seconds."""
import math, re, sys, time
from fractions import Fraction
from pathlib import Path
import numpy as np

n = int(sys.argv[1])

def terms(name):
    """The coefficient and the powers of each term of an expanded form in x1, ..., xn."""
    for sign, number, monomial in re.findall(r"(-?) ?([\d/]*)\*?(x\S*)", Path(sys.argv[2], name).read_text()):
        yield Fraction(sign + (number or "1")), [(int(i) - 1, int(e or 1)) for i, e in re.findall(r"x(\d+)\^?(\d*)", monomial)]

def tensor(name):
    p = list(terms(name))
    d = sum(e for _, e in p[0][1])
    if n**d > 10**8:
        sys.exit("too large for a dense tensor")
    t = np.zeros((n,) * d)
    for c, ps in p:
        t[tuple(i for i, e in ps for _ in range(e))] = float(c) * math.prod(math.factorial(e) for _, e in ps) / math.factorial(d)
    return t[tuple(np.sort(np.indices(t.shape, dtype=np.int8).reshape(d, -1), axis=0))].reshape(t.shape)

def canonical(t):
    m = t.reshape(n, -1)
    v = np.linalg.eigh(m @ m.T)[1]
    for _ in range(t.ndim):
        t = np.tensordot(t, v, (0, 0))
    return v, t

F, G = tensor("f.txt"), tensor("g.txt")
best = 1e9
for _ in range(3):
    start = time.perf_counter()
    (v, a), (w, b) = canonical(F), canonical(G)
    row = (0,) * (F.ndim - 1)
    s = np.sign(a[row] * b[row])
    R = v * s @ w.T
    best = min(best, time.perf_counter() - start)
truth = np.array([float(Fraction(x)) for x in Path(sys.argv[2], "R.txt").read_text().split()]).reshape(n, n)
print(f"{best:.6f}", f"{min(abs(R - truth).max(), abs(R + truth).max()):.0e}")

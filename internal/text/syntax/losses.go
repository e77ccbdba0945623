package syntax

import (
	"slices"
)

// Arithmetic forgets: x^0 is 1, two signs are one, and 3 - 2 is a single number. So a text in another
// notation can pass for a polynomial, and leave no trace of what it meant. The checks in the files losses*.go have
// one principle. If a reading makes part of the text vanish or merge, in a way that nobody types on purpose,
// it comes with a warning that names the likely cause. If the text can hardly be a polynomial, it is refused.

// A loss is a way in which part of a text vanishes or merges. A text gets one warning for each.
type loss int

const (
	raisedLabel   loss = iota // O_4^0, (x^1)^2
	splitExponent             // 3^1/2
	computedIndex             // x[-1]
	droppedName               // x: y
	summedIndex               // Q_i Q_i
	addedNumbers              // 0.75 -0.25
	mergedSigns               // x +- y, z* + z
	splitNumber               // 1.5q0*x
	denominator               // p^2/2 m
	mergedLetters             // 𝐱 + x
	garbledLetter             // Î²
	hiddenSlot                // 2 #1^2
	cancelled                 // x*y - y*x
)

// warn records a loss at an offset in the scanned text, unless one of its kind is known.
func (s *source) warn(kind loss, at int, reason string) {
	if s.hasWarned(kind) {
		return
	}
	s.losses = append(s.losses, kind)
	s.warnings = append(s.warnings, s.errorAt(at, nil, reason).Error())
}

func (s *source) hasWarned(kind loss) bool { return slices.Contains(s.losses, kind) }

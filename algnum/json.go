package algnum

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/text/table"
)

// MarshalJSON writes the coefficients as strings, constant term first.
func (p Poly) MarshalJSON() ([]byte, error) {
	return json.Marshal(append([]string{}, table.Of([][]*big.Int{p.Coefficients()})[0]...))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Poly) UnmarshalJSON(data []byte) error {
	var texts []string
	if err := json.Unmarshal(data, &texts); err != nil || texts == nil {
		return wrap("a polynomial", err)
	}
	coefficients, err := fractions(texts)
	if err == nil && slices.ContainsFunc(coefficients, func(c *big.Rat) bool { return !c.IsInt() }) {
		err = errors.New("a coefficient is not an integer")
	}
	if err == nil {
		*p, err = NewPoly(coefficients...)
	}
	return wrap("a polynomial", err)
}

func wrap(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("algnum: reading %s: %w", what, err)
}

func fractions(texts []string) (values []*big.Rat, err error) {
	values = make([]*big.Rat, len(texts))
	for i, text := range texts {
		if values[i], err = integer.Parse(text); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// MarshalText returns the text of the generator. In JSON a Field is that string.
func (f Field) MarshalText() ([]byte, error) { return f.t.MarshalText() }

// UnmarshalText sets f to the field that a number generates.
func (f *Field) UnmarshalText(text []byte) error {
	t, err := Parse(string(text))
	if err == nil {
		*f = NewField(t)
	}
	return err
}

type elementJSON struct {
	Generator    *Field   `json:"generator"`
	Coefficients []string `json:"coefficients"`
}

// MarshalJSON writes the field's generator and the coefficients of its powers.
func (e Element) MarshalJSON() ([]byte, error) {
	saved := elementJSON{Generator: &e.field}
	for _, c := range e.Coefficients() {
		saved.Coefficients = append(saved.Coefficients, c.RatString())
	}
	return json.Marshal(saved)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (e *Element) UnmarshalJSON(data []byte) error {
	var saved *elementJSON
	if err := json.Unmarshal(data, &saved); err != nil || saved == nil {
		return wrap("an element", err)
	}
	if saved.Generator == nil || len(saved.Coefficients) != saved.Generator.Degree() {
		return wrap("an element", errors.New("it needs a generator, and as many coefficients as that has degree"))
	}
	coefficients, err := fractions(saved.Coefficients)
	if err == nil {
		*e, err = saved.Generator.Element(coefficients...)
	}
	return wrap("an element", err)
}

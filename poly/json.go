package poly

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

type polyJSON struct {
	Variables []string `json:"variables"`
	Text      string   `json:"text"`
}

// MarshalJSON writes the variables in their order, and the text. A polynomial that was
// read [WithRounding] is an error, since its text would pass for exact.
func (p Poly) MarshalJSON() ([]byte, error) {
	if p.Rounding() != nil {
		return nil, errors.New("poly: a rounded polynomial has no JSON form; save the text that it was read from")
	}
	return json.Marshal(polyJSON{append([]string{}, p.exact().Names()...), p.String()})
}

// UnmarshalJSON reads what MarshalJSON writes, within the default [Limits]. On an error p is unchanged.
func (p *Poly) UnmarshalJSON(data []byte) error {
	var saved *polyJSON
	if err := json.Unmarshal(data, &saved); err != nil || saved == nil {
		return err
	}
	read, err := try(context.Background(), func(ctx context.Context) (*sparse.Poly, error) {
		if saved.Variables == nil || saved.Text == "" {
			return nil, errors.New(`it needs "variables" and "text"`)
		}
		if err := cmp.Or(limit.Check("variables", float64(len(saved.Variables)), capacity), strict.CheckNames(saved.Variables)); err != nil {
			return nil, err
		}
		var read *sparse.Poly
		limits := limit.Default()
		if err := limit.Reading(ctx, limits, len(data), func(ctx context.Context) {
			reader := strict.NewReader(ctx, limits)
			reader.AllowConstants()
			var err error
			read, err = reader.Poly(saved.Text, saved.Variables)
			task.Require(err)
		}); err != nil {
			return nil, err
		}
		return read, nil
	})
	if err != nil {
		return fmt.Errorf("poly: reading JSON: %w", err)
	}
	*p = *read
	return nil
}

package proof

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// keys lists the keys that each kind may have, besides "kind".
var keys = map[string][]string{
	"matrix":    {"entries", "minpoly", "interval", "constants", "translation", "scale", "factor"},
	"reduced":   {"cases"},
	"polar":     {"entries", "minpoly", "interval", "constants", "translation", "origin", "scale", "factor"},
	"degree":    {"degree", "member"},
	"invariant": {"recipe", "prime", "values"},
	"frame":     {"member", "degree", "operator", "precision"},
	"axes":      {"precision"},
	"gram":      {"prime", "laplacians"},
	"products":  {"prime", "weights", "obstacle"},

	"variances": {"recipe"},
	"signflip":  {"recipe", "precision", "obstacle"},

	// These occur only within the proof of a symmetry group.
	"blocks":  {"recipe", "precision"},
	"quadric": {"weight", "precision"},
	"axis":    {"precision"},
	"mirrors": {"values", "weight"},
	"basis":   {"entries", "minpoly", "interval", "constants"},
	"algebra": {"entries", "minpoly", "interval", "constants"},
}

// CheckKeys returns an error unless data is a JSON object whose keys are
// distinct and allowed. encoding/json would take "F" for "f" and let the last
// of two win, so that a reader and the verifier could see different claims.
func CheckKeys(data []byte, allowed ...string) error {
	d := json.NewDecoder(bytes.NewReader(data))
	open, err := d.Token()
	if err != nil || open != json.Delim('{') {
		return errors.New("it is not a JSON object")
	}
	seen := map[string]bool{}
	for d.More() {
		token, err := d.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if !slices.Contains(allowed, key) {
			return fmt.Errorf("the key %.40q is unknown", key)
		}
		if seen[key] {
			return fmt.Errorf("the key %.40q is repeated", key)
		}
		seen[key] = true
		if err := d.Decode(new(json.RawMessage)); err != nil {
			return err
		}
	}
	return nil
}

// UnmarshalJSON reads a record, and refuses keys that its kind does not have.
func (r *Record) UnmarshalJSON(data []byte) error {
	type plain Record // without this method
	if err := json.Unmarshal(data, (*plain)(r)); err != nil {
		return err
	}
	allowed, known := keys[r.Kind]
	if !known {
		return fmt.Errorf("the kind %.40q is unknown", r.Kind)
	}
	return CheckKeys(data, append([]string{"kind"}, allowed...)...)
}

package certify

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A groupDocument is a group as JSON holds it.
type groupDocument struct {
	Format int    `json:"format"`
	F      string `json:"f"`
	setting
	Dimension  string             `json:"dimension"`
	Components string             `json:"components,omitzero"`
	Complete   bool               `json:"complete"`
	Name       string             `json:"name,omitzero"`
	Generators [][][]string       `json:"generators,omitzero"`
	Centre     []string           `json:"centre,omitzero"`
	Proof      *proof.GroupRecord `json:"proof"`
}

// MarshalJSON writes the group in the format of docs/certificates.md.
func (g Group) MarshalJSON() ([]byte, error) {
	if g.f == nil {
		return nil, errors.New("certify: the group does not come from Symmetry")
	}
	ctx, c := context.Background(), g.claims
	d := groupDocument{
		F: g.Polynomial().String(), setting: g.setting(lastFormat),
		Dimension: strconv.Itoa(c.dimension), Complete: c.complete, Name: c.name, Generators: c.generators, Centre: c.centre,
	}
	if c.components != nil {
		d.Components = c.components.String()
	}
	if g.claim != nil {
		d.Proof = new(g.claim.Record())
		d.Format = max(d.Proof.Format(), g.polarFormat(d.Proof.Parts()...))
		return json.Marshal(d)
	}
	if err := task.Run(ctx, func() {
		d.Proof = proof.EncodeGroup(ctx, g.proof, g.field(), sparse.PiName(g.f.Names()))
		d.Format = max(d.Proof.Format(), g.polarFormat(d.Proof.Parts()...))
		facts := g.facts.Load()
		d.Generators = [][][]string{}
		for _, w := range facts.Generators {
			d.Generators = append(d.Generators, proof.Decimals(ctx, w, g.places))
		}
		if g.group.UpTo.Has(proof.Translation) {
			d.Centre = proof.Decimals(ctx, proof.Matrix{R: facts.Centre}, g.places)[0]
		}
	}); err != nil {
		return nil, err
	}
	return json.Marshal(d)
}

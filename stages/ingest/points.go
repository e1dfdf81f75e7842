package ingest

import (
	"cmp"
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/tabular"
	"github.com/mixfit/mixfit/datasets/tabular/header"
)

// bubblePoint reads a VLE point. In a table of several kinds, a row without y is none.
func (t *tableReader) bubblePoint(found []measurement, row *tabular.Row, from *origin, p datasets.Point, needsY bool) ([]measurement, *fault) {
	vapour, f := t.readPhase(row, from, header.Y, 0)
	if f = cmp.Or(t.readLiquid(&p, row, from), f); f != nil || (needsY && vapour.x == nil) {
		return found, f
	}
	if c := t.one(header.P); p.P == 0 && c != nil && c.label(row) == "" {
		return found, c.empty()
	} else if p.P == 0 {
		return found, faultf("a bubble point needs a pressure above zero")
	}
	p.Y, p.Sigma.Y = vapour.x, vapour.sigma
	return append(found, measurement{datasets.VLE, p}), nil
}

// tieLine reads two liquids, or the solubility in one.
func (t *tableReader) tieLine(found []measurement, row *tabular.Row, from *origin, p datasets.Point) ([]measurement, *fault) {
	if len(t.liquids[1])+len(t.liquids[2]) == 0 {
		f := t.readLiquid(&p, row, from)
		return append(found, measurement{datasets.LLE, p}), f
	}
	first, badFirst := t.readPhase(row, from, header.X, 1)
	second, badSecond := t.readPhase(row, from, header.X, 2)
	if first.x == nil {
		first, second = second, first
	}
	if f := cmp.Or(badFirst, badSecond); f != nil || first.x == nil {
		return found, f
	}
	p.X, p.Sigma.X, p.Y, p.Sigma.Y = first.x, first.sigma, second.x, second.sigma
	return append(found, measurement{datasets.LLE, p}), nil
}

// valuesOf reads an excess enthalpy, a free-OH fraction, or each of a row's activity coefficients.
func (t *tableReader) valuesOf(kind datasets.Kind, found []measurement, row *tabular.Row, from *origin, base datasets.Point) ([]measurement, *fault) {
	for _, c := range t.values[valueRoles[kind]] {
		q, ok, f := c.read(row)
		if f != nil {
			return found, f
		}
		if !ok {
			continue
		}
		p := base
		p.Value = q.value
		if p.Sigma.Value, f = t.uncertainty(row, c.Role, q, func(u *column) bool { return u.Index == 0 || u.Index == c.Index }); f != nil {
			return found, f
		}
		if c.Role == header.Gamma {
			f = t.completeActivity(&p, c, row, from)
		} else if f = t.readLiquid(&p, row, from); f == nil {
			f = completeValue(&p, c, from)
		}
		if f != nil {
			return found, f
		}
		found = append(found, measurement{kind, p})
	}
	return found, nil
}

func completeValue(p *datasets.Point, c *column, from *origin) *fault {
	switch {
	case c.Role == header.FreeOH && (p.Value < 0 || p.Value > 1.2): // noise can carry a dilute point above 1
		return c.fault("the fraction %g is outside 0 to 1", p.Value)
	case c.Unit.Basis == header.Mass:
		mass := from.molarMass(p.X)
		p.Value, p.Sigma.Value = p.Value*mass, p.Sigma.Value*mass
		return from.needMasses()
	}
	return nil
}

func (t *tableReader) completeActivity(p *datasets.Point, c *column, row *tabular.Row, from *origin) *fault {
	if c.Log {
		p.Value = math.Exp(p.Value)
		p.Sigma.Value *= p.Value
	}
	switch p.Of = from.place(c); {
	case p.Of < 0:
		return c.fault("the system has no such component")
	case p.Value <= 0 || math.IsInf(p.Value, 0):
		return c.fault("an activity coefficient must be finite and above zero, not %g", p.Value)
	case c.Infinite && len(from.system) == 2:
		p.X = []float64{float64(p.Of), float64(1 - p.Of)}
		return nil
	}
	if f := t.readLiquid(p, row, from); f != nil {
		return f
	}
	if c.Infinite && p.X[p.Of] != 0 {
		return c.fault("at infinite dilution the solute's fraction must be 0, not %g", p.X[p.Of])
	}
	return nil
}

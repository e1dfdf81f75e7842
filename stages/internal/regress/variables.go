package regress

import (
	"fmt"
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/lsq"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/measure"
)

// A variable is what the solver moves.
type variable struct {
	lsq.Variable
	x      float64
	slot   *slot // the parameter that it is, if it is not part of a line
	column int   // in the problem being built
}

// A line is one directed quantity a + b/T. Unless the user bounds a coefficient,
// its variables are its level at the data's temperature and b over that
// temperature: a and b themselves are almost perfectly correlated.
type line struct {
	a, b                   *slot
	t                      float64
	variables              []*variable
	free                   [2]bool // of a and b, or of D and C
	startLevel, startSlope float64
	reduced                bool // the variables are the level, then b/t
}

func (f *fit) makeVariables() error {
	for _, b := range f.blocks {
		for _, u := range b.units {
			b.t += (u.Set.T() - b.units[0].Set.T()) / float64(len(b.units))
		}
		if len(b.units) == 0 {
			continue
		}
		b.t += b.units[0].Set.T()
		for k, s := range b.slots {
			var err error
			switch s.Role {
			case thermo.Intercept:
				err = f.addLine(b, s, b.slots[k+1])
			case thermo.Plain, thermo.Positive:
				err = f.addSingle(b, s)
			case thermo.Slope:
			}
			if err != nil {
				return fmt.Errorf("%s of %s: %w", s.Name, b.system, err)
			}
		}
		b.update()
	}
	return nil
}

// bounds takes the user's bounds over the model's.
func bounds(rule Rule, lower, upper, scale float64) (lsq.Variable, error) {
	v := lsq.Variable{Lower: or(rule.Lower, lower), Upper: or(rule.Upper, upper), Scale: scale}
	if v.Lower >= v.Upper {
		return v, fmt.Errorf("lower = %g is not below upper = %g; give both", v.Lower, v.Upper)
	}
	return v, nil
}

func (f *fit) addSingle(b *block, s *slot) error {
	rule := f.ruleFor(s.Parameter, false)
	s.value = or(rule.Value, s.value)
	if !or(rule.Free, !s.Held) {
		return nil
	}
	limits, err := bounds(rule, min(s.Lower, s.value), max(s.Upper, s.value), s.Scale)
	v := &variable{Variable: limits, x: min(max(s.value, limits.Lower), limits.Upper), slot: s}
	if s.Role == thermo.Positive {
		v.Lower = max(v.Lower, 1e-9)
		v.Lower, v.Upper, v.x = math.Log(v.Lower), math.Log(v.Upper), math.Log(max(v.x, v.Lower))
	}
	s.moves, b.variables = []move{{v, 1}}, append(b.variables, v)
	return err
}

// reported returns a and b, or D and C in the thesis's form.
func (f *fit) reported(a, b float64) [2]float64 {
	if f.ThesisForm {
		c, d := liquid.ToThesis(a, b)
		return [2]float64{d, c}
	}
	return [2]float64{a, b}
}

// internal is the inverse of reported.
func (f *fit) internal(c [2]float64) (a, b float64) {
	if f.ThesisForm {
		return liquid.FromThesis(c[1], c[0])
	}
	return c[0], c[1]
}

func (f *fit) addLine(b *block, intercept, slope *slot) error {
	rules := [2]Rule{f.ruleFor(intercept.Parameter, false), f.ruleFor(slope.Parameter, false)}
	start := f.reported(intercept.value, slope.value)
	if rules[0].Value != nil || rules[1].Value != nil {
		start = [2]float64{or(rules[0].Value, start[0]), or(rules[1].Value, start[1])}
		intercept.value, slope.value = f.internal(start)
		intercept.given, slope.given = true, true
	}
	l := &line{a: intercept, b: slope, t: b.t, startLevel: intercept.value + slope.value/b.t, startSlope: slope.value}
	l.free[1] = or(rules[1].Free, true)
	l.free[0] = or(rules[0].Free, !l.free[1] || b.spansTemperature())
	a, slopeValue := intercept.value, slope.value
	add := func(limits lsq.Variable, x, byA, byB float64) {
		v := &variable{Variable: limits, x: min(max(x, limits.Lower), limits.Upper)}
		l.variables, b.variables = append(l.variables, v), append(b.variables, v)
		a, slopeValue = a-byA*x, slopeValue-byB*x
		if byA != 0 {
			intercept.moves = append(intercept.moves, move{v, byA})
		}
		if byB != 0 {
			slope.moves = append(slope.moves, move{v, byB})
		}
	}
	upper := intercept.Upper
	if f.family.NRTL && b.has(measure.IsPhase) {
		upper = 20 // phase data fixes tau, and water with an alkane needs more than 10
	}
	level, err := bounds(f.ruleFor(intercept.Parameter, true), intercept.Lower, upper, intercept.Scale)
	switch {
	case rules[0].bounded() || rules[1].bounded() || l.free[0] && !l.free[1]:
		scales := f.reported(intercept.Scale, 0)
		scales[1] = f.reported(0, slope.Scale)[1]
		for k := range rules {
			if limits, fault := bounds(rules[k], -1e3*scales[k], 1e3*scales[k], scales[k]); fault != nil {
				return fault
			} else if l.free[k] {
				var unit [2]float64
				unit[k] = 1
				byA, byB := f.internal(unit)
				add(limits, start[k], byA, byB)
			}
		}
	case l.free[0]:
		l.reduced = true
		add(level, l.startLevel, 1, 0)
		add(lsq.Variable{Lower: slope.Lower / b.t, Upper: slope.Upper / b.t, Scale: 1, Linear: f.isLinear(b)}, slope.value/b.t, -1, b.t)
	case l.free[1]:
		add(level, l.startLevel, 0, b.t)
	}
	intercept.base, slope.base = a, slopeValue
	b.lines = append(b.lines, l)
	return err
}

// isLinear reports whether the block's residuals are linear in its slopes, at least at one temperature.
func (f *fit) isLinear(b *block) bool {
	return f.family.Separable && f.lossName() == "squares" && !b.has(measure.IsPhase)
}

// update computes the block's parameters from its variables.
func (b *block) update() {
	for _, s := range b.slots {
		if len(s.moves) == 0 {
			continue
		}
		s.value = s.base
		for _, m := range s.moves {
			s.value += m.factor * m.x
		}
		if s.Role == thermo.Positive {
			s.value = math.Exp(s.value)
		}
	}
}

// derivative returns that of the parameter by one of its variables.
func (s *slot) derivative(m move) float64 {
	if s.Role == thermo.Positive {
		return s.value
	}
	return m.factor
}

func (s *slot) factorOf(v *variable) float64 {
	for _, m := range s.moves {
		if m.variable == v {
			return s.derivative(m)
		}
	}
	return 0
}

// aim sets the line's variables to give this level and, if both are free, this slope.
func (l *line) aim(level, slope float64) {
	level, slope = level-l.a.base-l.b.base/l.t, slope-l.b.base
	byLevel := func(v *variable) float64 { return l.a.factorOf(v) + l.b.factorOf(v)/l.t }
	switch v := l.variables; len(v) {
	case 1:
		v[0].x = level / byLevel(v[0])
	case 2:
		determinant := byLevel(v[0])*l.b.factorOf(v[1]) - byLevel(v[1])*l.b.factorOf(v[0])
		v[0].x = (level*l.b.factorOf(v[1]) - slope*byLevel(v[1])) / determinant
		v[1].x = (slope*byLevel(v[0]) - level*l.b.factorOf(v[0])) / determinant
	}
}

// aimAt sets the block's variables to the values of an entry, as far as it has them.
func (b *block) aimAt(e *datasets.Entry) {
	for _, l := range b.lines {
		a, hasA := liquid.Stored(e, l.a.Parameter)
		if slope, hasB := liquid.Stored(e, l.b.Parameter); hasA && hasB {
			l.aim(a+slope/l.t, slope)
		}
	}
	for _, v := range b.variables {
		if v.slot == nil {
			continue
		}
		if value, ok := liquid.Stored(e, v.slot.Parameter); ok && v.slot.Role != thermo.Positive {
			v.x = value
		} else if ok && value > 0 {
			v.x = math.Log(value)
		}
	}
}

func variablesOf(blocks []*block) []*variable {
	var all []*variable
	for _, b := range blocks {
		all = append(all, b.variables...)
	}
	return all
}

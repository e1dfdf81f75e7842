// Package datasets holds what a run reads and stores: measurements,
// components and parameter sets. Its subpackages read and write them.
//
// Every quantity is SI: K, Pa, J/mol, m3/mol, kg/mol, mole fractions.
package datasets

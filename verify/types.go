package verify

import (
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
)

// These are types of their own rather than aliases, because apidiff does not look into an internal package.

// Options says how far to search, and with what. A zero field leaves the choice to each claim.
//   - Solver solves the linear and integer programs. It is required.
//   - Deep widens every default scope.
//   - N and K are the values of n and k to search exhaustively, rising.
//   - Slots and MaxEnergy are the most time slots, and the largest arrival, for energy harvesting.
//   - Trials is the number of random instances for each claim, or negative for none. Seed fixes them.
//   - Jobs is how many instances are tested at once, by default one per core. No result depends on it.
type Options audit.Options

// Claim is one checkable statement.
//   - ID is the system and a name, such as "protect.epsilon".
//   - Paper and Place say where it is stated. Place is empty if the claim is the workbench's own.
//   - Statement is the claim in our words, and Hypotheses says which instances it covers.
//   - Reading says how a misprint or a loose phrase was understood.
//   - Choice names what the paper leaves open, such as a tie-break. Every option is tried.
//   - Correction is the ID of the claim that mends this one where it fails.
type Claim audit.Claim

// System returns the part of the ID before the dot.
func (c Claim) System() string { return audit.Claim(c).System() }

// Question is a user's own Claim about one System of the Systems: a condition on its Quantities, such as
// "bandwidth == (n-1)/k". Where, unless empty, is a condition that picks the instances the claim is about.
type Question audit.Question

// Quantity is a name that a Question may use: its Usage, such as "alpha(m)", and its Meaning.
type Quantity audit.Quantity

// Search is one set of instances that was walked: its Description, whether it was a Random sample,
// how many were Checked, and whether the walk was Complete or ended early.
type Search audit.Search

// Region is a part of the scope, with its Name and the instances Checked and Failed in it.
type Region audit.Region

// Instance holds the parameters of one system, and those that it lacks are zero: N, K, the helpers D,
// alignment's P and Q, and for energy harvesting each node's Cost and Energy and the number of Files.
type Instance audit.Instance

// Confirmation is the Value that one Method gives. Engine names the solver, if the method is a program.
type Confirmation audit.Confirmation

// Table has a Title, Columns and Rows of text, with exact numbers as rat.Rat writes them.
type Table audit.Table

// Number returns the exact number in a cell, counted from 0, or false if the cell is text.
// JSON holds only the text.
func (t Table) Number(row, column int) (rat.Rat, bool) { return audit.Table(t).Number(row, column) }

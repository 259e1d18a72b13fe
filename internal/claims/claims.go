// Package claims is the catalogue: the one list of systems, and their claims.
// Each system is a package below this one.
package claims

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims/harvest"
	"github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/claims/regen"
	"github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/system"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/programfile"
)

// Systems lists every system, in the order of the catalogue.
var Systems = []*system.System{
	protect.System,
	harvest.System,
	twolayer.System,
	regen.System,
}

// Shelf holds the shipped models.
var Shelf = modelfile.Shelf{Files: models.Shipped}

// SystemNames returns the name of each system.
func SystemNames() []string {
	var names []string
	for _, s := range Systems {
		names = append(names, s.Name)
	}
	return names
}

// FindSystem returns the system with a name.
func FindSystem(name string) (*system.System, error) {
	for _, s := range Systems {
		if s.Name == name {
			return s, nil
		}
	}
	return nil, fmt.Errorf("there is no system %.40q; choose one of %s", name, strings.Join(SystemNames(), ", "))
}

// IsName reports whether a system or a shipped model has that name.
func IsName(name string) bool {
	return slices.Contains(SystemNames(), name) || slices.Contains(Shelf.Names(), name)
}

// FindModel returns the system or the shipped model with a name, or else the model, LP or MPS file at that path.
func FindModel(ctx context.Context, name string, stdin io.Reader) (system.Model, error) {
	if i := slices.Index(SystemNames(), name); i >= 0 {
		return Systems[i], nil
	}
	var file *programfile.File
	var err error
	switch {
	case programfile.HasExtension(name):
		file, err = programfile.Read(ctx, name)
	case name == "-":
		var seen bytes.Buffer
		file, err = programfile.ReadEither(ctx, textfile.Name(name), io.TeeReader(stdin, &seen))
		if errors.Is(err, programfile.ErrOtherFormat) {
			return Shelf.Load(ctx, name, &seen)
		}
	default:
		return Shelf.Load(ctx, name, stdin)
	}
	if err != nil {
		return nil, err
	}
	return system.NewProgram(textfile.Name(name), file), nil
}

// All returns every claim, paper by paper.
func All() []audit.Claim {
	var claims []audit.Claim
	for _, s := range Systems {
		for _, claim := range s.Claims {
			claim.Paper = s.Citation
			claims = append(claims, claim)
		}
	}
	return claims
}

// Comparisons returns the IDs of the claims that set the solver beside a paper's own numbers.
func Comparisons() []string {
	var ids []string
	for _, s := range Systems {
		ids = append(ids, s.Comparisons...)
	}
	return ids
}

// IsComparison reports whether a claim is one of the Comparisons.
func IsComparison(claim audit.Claim) bool { return slices.Contains(Comparisons(), claim.ID) }

// Findings returns every known root cause, paper by paper.
func Findings() []audit.Finding {
	var findings []audit.Finding
	for _, s := range Systems {
		findings = append(findings, s.Findings...)
	}
	return findings
}

package main

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers is the table of docs/architecture.md, from the bottom up.
var layers = [][]string{
	{"rat"},
	{"model", "systems/protect", "systems/harvest", "systems/twolayer", "systems/regen"},
	{"cuts", "solver/highs", "solver/exact"},
	{"solver"},
	{"lp", "ilp"},
	{"verify"},
	{"reports"},
	{"cmd/workbench"},
}

func TestPackagesImportOnlyLowerLayers(t *testing.T) {
	imports := map[string][]string{}
	err := filepath.WalkDir(repoRoot, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || path == repoRoot {
			return err
		}
		if entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if pkg, _ := build.ImportDir(path, 0); len(pkg.GoFiles) > 0 {
			name := strings.TrimPrefix(filepath.ToSlash(path), repoRoot+"/")
			imports[name] = nil
			for _, imported := range pkg.Imports {
				if own, ok := strings.CutPrefix(imported, "github.com/dss-workbench/workbench/"); ok {
					imports[name] = append(imports[name], own)
				}
			}
		}
		return nil
	})
	if err != nil || len(imports) == 0 {
		t.Fatal("no packages found: ", err)
	}
	layerOf := func(name string) int {
		return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, name) })
	}
	for name, direct := range imports {
		if strings.HasPrefix(name, "internal/") {
			continue
		}
		if layerOf(name) < 0 {
			t.Errorf("%s is public but in no layer", name)
		}
		// An internal package is no way around the rule, so follow its imports too.
		for pending := slices.Clone(direct); len(pending) > 0; pending = pending[1:] {
			if reached := pending[0]; layerOf(reached) >= layerOf(name) {
				t.Errorf("%s imports %s", name, reached)
			} else if layerOf(reached) < 0 {
				pending = append(pending, imports[reached]...)
			}
		}
	}
}

package main

import (
	"go/build"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A pattern is an entry of the table in docs/architecture.md: a package, "dir/*" for the packages
// directly below dir, or "dir/..." for dir and all below it.
type pattern string

func (p pattern) isGroup() bool { return strings.HasSuffix(string(p), "/...") }

func (p pattern) matches(pkg string) bool {
	if p.isGroup() {
		return strings.HasPrefix(pkg+"/", strings.TrimSuffix(string(p), "..."))
	}
	matched, _ := path.Match(string(p), pkg)
	return matched
}

func matchesAny(patterns []pattern, pkg string) bool {
	return slices.ContainsFunc(patterns, func(p pattern) bool { return p.matches(pkg) })
}

// layers gives the row of each pattern, counted from the top.
type layers map[pattern]int

func documentedLayers(t *testing.T) layers {
	page, err := os.ReadFile(repoRoot + "/docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "\n## Packages\n")
	section, _, _ = strings.Cut(section, "\n## ")
	firstCell := regexp.MustCompile(`(?m)^\|[^|]*`)
	code := regexp.MustCompile("`([^`]+)`")
	rows := layers{}
	for row, cell := range firstCell.FindAllString(section, -1) {
		for _, match := range code.FindAllStringSubmatch(cell, -1) {
			rows[pattern(match[1])] = row
		}
	}
	return rows
}

// entry returns the narrowest pattern that matches a package, or "".
func (l layers) entry(pkg string) pattern {
	if _, named := l[pattern(pkg)]; named {
		return pattern(pkg)
	}
	var narrowest pattern
	for p := range l {
		if p.matches(pkg) && len(p) > len(narrowest) {
			narrowest = p
		}
	}
	return narrowest
}

func (l layers) allows(importer, imported string) bool {
	from, to := l.entry(importer), l.entry(imported)
	return l[from] < l[to] || from == to && from.isGroup()
}

// ownImports returns each package of the module, with those of the module that it imports outside its tests.
func ownImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	err := filepath.WalkDir(repoRoot, func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || dir == repoRoot {
			return err
		}
		if entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		pkg, _ := build.ImportDir(dir, 0)
		if len(pkg.GoFiles)+len(pkg.CgoFiles) == 0 {
			return nil
		}
		name := strings.TrimPrefix(filepath.ToSlash(dir), repoRoot+"/")
		imports[name] = nil
		for _, imported := range pkg.Imports {
			if own, ok := strings.CutPrefix(imported, "github.com/dss-workbench/workbench/"); ok {
				imports[name] = append(imports[name], own)
			}
		}
		return nil
	})
	if err != nil || len(imports) == 0 {
		t.Fatal("no packages found: ", err)
	}
	return imports
}

func TestPackagesImportOnlyLowerLayers(t *testing.T) {
	table := documentedLayers(t)
	imports := ownImports(t)
	for pkg, direct := range imports {
		if table.entry(pkg) == "" {
			t.Errorf("%s is in no row of docs/architecture.md", pkg)
			continue
		}
		for _, imported := range direct {
			if table.entry(imported) != "" && !table.allows(pkg, imported) {
				t.Errorf("%s imports %s, which is not in a lower row of docs/architecture.md", pkg, imported)
			}
		}
	}
	for p := range table {
		if !slices.ContainsFunc(slices.Collect(maps.Keys(imports)), p.matches) {
			t.Errorf("docs/architecture.md lists %s, which matches no package", p)
		}
	}
}

func TestPackagesKnowNoSolverOrPaper(t *testing.T) {
	solvers := []pattern{"solver/...", "lp", "ilp", "cuts", "internal/optimize/...", "internal/engine/..."}
	papers := []pattern{"systems/...", "lp", "ilp", "cuts", "internal/claims/..."}
	strangers := map[pattern][]pattern{
		"systems/...":        append([]pattern{"model"}, solvers...),
		"internal/input/...": solvers,
		"internal/draw/...":  solvers,
		"internal/run/...":   solvers,
		"internal/audit/...": papers,
	}
	imports := ownImports(t)
	for pkg := range imports {
		for _, reached := range reachedFrom(pkg, imports) {
			for group, unknown := range strangers {
				if group.matches(pkg) && matchesAny(unknown, reached) {
					t.Errorf("%s depends on %s", pkg, reached)
				}
			}
		}
	}
}

// reachedFrom returns a package and all that it imports, directly or not.
func reachedFrom(pkg string, imports map[string][]string) []string {
	reached := []string{pkg}
	for i := 0; i < len(reached); i++ {
		for _, imported := range imports[reached[i]] {
			if !slices.Contains(reached, imported) {
				reached = append(reached, imported)
			}
		}
	}
	return reached
}

func TestLayersRefuseImportsUpwardsAndSideways(t *testing.T) {
	table := layers{"top": 0, "group/odd": 0, "apart/*": 1, "group/...": 1, "bottom": 2}
	for edge, allowed := range map[[2]string]bool{
		{"top", "bottom"}:        true,
		{"group/a/b", "group"}:   true,
		{"group/odd", "apart/a"}: true,
		{"bottom", "top"}:        false,
		{"apart/a", "apart/b"}:   false,
		{"apart/a", "group/a"}:   false,
		{"group/a", "group/odd"}: false,
	} {
		if table.allows(edge[0], edge[1]) != allowed {
			t.Errorf("%s importing %s: want allowed = %v", edge[0], edge[1], allowed)
		}
	}
}

package modelfile

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// parse reads the source. Where tabs and spaces both indent, the width of a tab decides which block
// a line is in, so the usual widths must agree on that.
func (s *source) parse() (*syntax.File, error) {
	indents := func(with string) func(string) bool {
		return func(line string) bool {
			code := strings.TrimLeft(line, " \t")
			return code != "" && code[0] != '#' && strings.Contains(line[:len(line)-len(code)], with)
		}
	}
	firstTab := slices.IndexFunc(s.lines, indents("\t"))
	if firstTab < 0 || !slices.ContainsFunc(s.lines, indents(" ")) {
		return s.parseAsIs()
	}
	var tree *syntax.File
	var firstErr error
	original := *s
	for _, width := range []int{4, 8, 2} {
		expanded := original.withTabsOf(width)
		reading, err := expanded.parseAsIs()
		switch {
		case err != nil && firstErr == nil:
			firstErr = err
		case err == nil && tree == nil:
			tree, *s = reading, expanded
		case err == nil && !slices.Equal(depths(tree.Stmts, 0), depths(reading.Stmts, 0)):
			return nil, original.at(firstTab+1, 1).Errorf("tabs and spaces both indent this file, and its blocks depend on how wide a tab is; use only one of them")
		}
	}
	if tree == nil {
		return nil, firstErr
	}
	return tree, nil
}

func (s source) parseAsIs() (*syntax.File, error) {
	tree, err := dialect.Parse(s.name, s.Text(), 0)
	if err != nil {
		return nil, s.explainSyntax(err)
	}
	return tree, nil
}

func (s source) withTabsOf(width int) source {
	s.lines = slices.Clone(s.lines)
	for i, line := range s.lines {
		code := strings.TrimLeft(line, " \t")
		column := 0
		for _, blank := range line[:len(line)-len(code)] {
			column++
			for blank == '\t' && column%width != 0 {
				column++
			}
		}
		s.lines[i] = strings.Repeat(" ", column) + code
	}
	return s
}

// depths lists how deeply each statement is nested.
func depths(statements []syntax.Stmt, depth int) []int {
	var found []int
	for _, statement := range statements {
		found = append(found, depth)
		for _, block := range blocksOf(statement) {
			found = append(found, depths(*block, depth+1)...)
		}
	}
	return found
}

func blocksOf(statement syntax.Stmt) []*[]syntax.Stmt {
	switch s := statement.(type) {
	case *syntax.DefStmt:
		return []*[]syntax.Stmt{&s.Body}
	case *syntax.ForStmt:
		return []*[]syntax.Stmt{&s.Body}
	case *syntax.WhileStmt:
		return []*[]syntax.Stmt{&s.Body}
	case *syntax.IfStmt:
		return []*[]syntax.Stmt{&s.True, &s.False}
	}
	return nil
}

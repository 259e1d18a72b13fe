package modelfile

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/base/mistake"
)

// Family is the variables that one call of var makes: "beta" with one index stands for beta_7 and its like.
type Family struct {
	Name    string
	Indices int
}

// ParameterNames lists those that are written out, in the file's order.
func (f *File) ParameterNames() []string {
	var names []string
	for _, declaration := range f.Parameters {
		names = append(names, declaration.Name)
	}
	return names
}

// Families lists those whose names are written out.
func (f *File) Families() []Family { return f.outline.variables }

func (o *outline) stems() []string {
	var stems []string
	for _, family := range o.variables {
		stems = append(stems, family.Name)
	}
	return stems
}

// outline is what can be told of a file without running it.
type outline struct {
	// variables has an entry for each call of var.
	variables []Family
	// computedNames says that some parameter's or variable's name is not written out.
	computedNames bool
	// bound lists the names that the file gives a value.
	bound []string
	// functions has the place of each def, and quantities that of each quantity.
	functions, quantities map[string]mistake.Place
	// firstEvent is the first call of a function that only a storage system has.
	firstEvent mistake.Place
}

func (f *File) survey(tree *syntax.File) {
	f.outline.functions = map[string]mistake.Place{}
	f.outline.quantities = map[string]mistake.Place{}
	if len(tree.Stmts) > 0 {
		if first, ok := tree.Stmts[0].(*syntax.ExprStmt); ok {
			text, _ := textOf(first.X)
			f.Summary, _, _ = strings.Cut(strings.TrimSpace(text), "\n")
		}
	}
	called := map[*syntax.Ident]bool{}
	syntax.Walk(tree, func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.CallExpr:
			if name, ok := n.Fn.(*syntax.Ident); ok {
				called[name] = true
				f.surveyCall(name, n)
			}
		case *syntax.Ident:
			f.outline.computedNames = f.outline.computedNames || !called[n] && (n.Name == "param" || n.Name == "var")
		case *syntax.DefStmt:
			f.outline.functions[n.Name.Name] = f.place(n.Name.NamePos)
			f.outline.bind(n.Name)
			f.outline.bind(n.Params...)
		case *syntax.AssignStmt:
			f.outline.bind(n.LHS)
		case *syntax.ForStmt:
			f.outline.bind(n.Vars)
		case *syntax.ForClause:
			f.outline.bind(n.Vars)
		}
		return true
	})
}

func (o *outline) bind(targets ...syntax.Expr) {
	for _, target := range targets {
		switch t := target.(type) {
		case *syntax.Ident:
			o.bound = append(o.bound, t.Name)
		case *syntax.TupleExpr:
			o.bind(t.List...)
		case *syntax.ParenExpr:
			o.bind(t.X)
		}
	}
}

func (f *File) surveyCall(function *syntax.Ident, call *syntax.CallExpr) {
	if function.Name == "collect" && f.outline.firstEvent.Line == 0 {
		f.outline.firstEvent = f.place(function.NamePos)
	}
	if !slices.Contains([]string{"param", "var", "quantity"}, function.Name) || len(call.Args) == 0 {
		return
	}
	name, written := textOf(call.Args[0])
	switch {
	case function.Name == "quantity":
		f.outline.quantities[name] = f.place(function.NamePos)
	case !written:
		f.outline.computedNames = true
	case function.Name == "var":
		f.outline.variables = append(f.outline.variables, Family{name, positional(call.Args) - 1})
	case !f.declares(name):
		declaration := Declaration{Name: name, place: f.place(function.NamePos)}
		if len(call.Args) > 1 {
			declaration.Default = f.between(syntax.Start(call.Args[1]), call.Rparen)
		}
		f.Parameters = append(f.Parameters, declaration)
	}
}

func positional(arguments []syntax.Expr) int {
	count := 0
	for _, argument := range arguments {
		if named, ok := argument.(*syntax.BinaryExpr); !ok || named.Op != syntax.EQ {
			count++
		}
	}
	return count
}

func (f *File) declares(name string) bool {
	return slices.ContainsFunc(f.Parameters, func(d Declaration) bool { return d.Name == name })
}

// MayKnow is false only if no run of the file can have a parameter or variable of that name.
func (f *File) MayKnow(name string) bool {
	return f.outline.computedNames || f.declares(name) || slices.ContainsFunc(f.outline.stems(), func(stem string) bool {
		return name == stem || strings.HasPrefix(name, stem+"_")
	})
}

func textOf(e syntax.Expr) (string, bool) {
	literal, ok := e.(*syntax.Literal)
	if !ok || literal.Token != syntax.STRING {
		return "", false
	}
	return literal.Value.(string), true
}

// between returns the source from one position up to another, on one line.
func (s source) between(start, end syntax.Position) string {
	var parts []string
	for line := start.Line; line <= end.Line && int(line) <= len(s.lines); line++ {
		text := []rune(s.lines[line-1])
		if line == end.Line {
			text = text[:min(len(text), int(end.Col)-1)]
		}
		if line == start.Line {
			text = text[min(len(text), int(start.Col)-1):]
		}
		parts = append(parts, strings.TrimSpace(string(text)))
	}
	return strings.TrimRight(strings.Join(parts, " "), ", ")
}

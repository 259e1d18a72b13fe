package modelfile

import (
	"cmp"
	"strconv"

	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/rat"
)

// The functions that rewritten code calls. No file can spell their names.
const (
	decimalCall = "$decimal"
	testCall    = "$test"
	madeCall    = "$made"
	methodCall  = "$method"
	unusedCall  = "$unused"
)

func operatorCall(op syntax.Token) string { return "$" + op.String() }

// rewriter turns operators and decimals into calls, as Starlark has no hook that makes 1/3 exact or
// x <= y a constraint. The same calls count the memory that values take. Positions stay as they were.
type rewriter struct {
	source
	err         error
	temporaries int
}

func (r *rewriter) failf(at syntax.Position, format string, args ...any) {
	r.err = cmp.Or(r.err, error(r.place(at).Errorf(format, args...)))
}

func callAt(at syntax.Position, function string, args ...syntax.Expr) syntax.Expr {
	return &syntax.CallExpr{Fn: &syntax.Ident{NamePos: at, Name: function}, Lparen: at, Args: args, Rparen: at}
}

func (r *rewriter) statements(statements []syntax.Stmt) []syntax.Stmt {
	var rewritten []syntax.Stmt
	for _, statement := range statements {
		switch s := statement.(type) {
		case *syntax.AssignStmt:
			rewritten = append(rewritten, r.assignment(s)...)
		case *syntax.DefStmt:
			r.list(s.Params)
		case *syntax.ExprStmt:
			s.X = callAt(syntax.Start(s.X), unusedCall, r.expression(s.X))
		case *syntax.ForStmt:
			r.target(s.Vars)
			s.X = r.expression(s.X)
		case *syntax.IfStmt:
			s.Cond = r.condition(s.Cond)
		case *syntax.WhileStmt:
			s.Cond = r.condition(s.Cond)
		case *syntax.ReturnStmt:
			s.Result = r.expression(s.Result)
		case *syntax.LoadStmt:
			r.failf(s.Load, "%s", noImports)
		}
		for _, block := range blocksOf(statement) {
			*block = r.statements(*block)
		}
		rewritten = append(rewritten, statement)
	}
	return rewritten
}

// assignment rewrites s, and returns what must run before it: a[i] += x evaluates a and i only once.
func (r *rewriter) assignment(s *syntax.AssignStmt) (before []syntax.Stmt) {
	r.target(s.LHS)
	s.RHS = r.expression(s.RHS)
	if s.Op == syntax.EQ {
		return nil
	}
	remember := func(value *syntax.Expr) syntax.Expr {
		r.temporaries++
		name := func() syntax.Expr { return &syntax.Ident{NamePos: s.OpPos, Name: "$" + strconv.Itoa(r.temporaries)} }
		before = append(before, &syntax.AssignStmt{OpPos: s.OpPos, Op: syntax.EQ, LHS: name(), RHS: *value})
		*value = name()
		return name()
	}
	var present syntax.Expr
	switch target := s.LHS.(type) {
	case *syntax.Ident:
		present = &syntax.Ident{NamePos: target.NamePos, Name: target.Name}
	case *syntax.IndexExpr:
		present = &syntax.IndexExpr{X: remember(&target.X), Lbrack: target.Lbrack, Y: remember(&target.Y), Rbrack: target.Rbrack}
	default:
		r.failf(s.OpPos, "%s changes only a name or an item such as a[i]; write out the assignment", s.Op)
		return nil
	}
	s.Op, s.RHS = syntax.EQ, callAt(s.OpPos, operatorCall(s.Op), present, s.RHS)
	return before
}

// target rewrites what is evaluated inside the left side of an assignment.
func (r *rewriter) target(e syntax.Expr) {
	switch t := e.(type) {
	case *syntax.IndexExpr:
		t.X, t.Y = r.expression(t.X), r.expression(t.Y)
	case *syntax.DotExpr:
		t.X = r.expression(t.X)
	case *syntax.ParenExpr:
		r.target(t.X)
	case *syntax.TupleExpr:
		r.targets(t.List)
	case *syntax.ListExpr:
		r.targets(t.List)
	}
}

func (r *rewriter) targets(list []syntax.Expr) {
	for _, e := range list {
		r.target(e)
	}
}

func (r *rewriter) list(list []syntax.Expr) {
	for i, e := range list {
		list[i] = r.expression(e)
	}
}

func (r *rewriter) condition(e syntax.Expr) syntax.Expr {
	return callAt(syntax.Start(e), testCall, r.expression(e))
}

func (r *rewriter) expression(expression syntax.Expr) syntax.Expr {
	switch e := expression.(type) {
	case *syntax.Literal:
		return r.literal(e)
	case *syntax.BinaryExpr:
		return r.binary(e)
	case *syntax.UnaryExpr:
		return r.unary(e)
	case *syntax.CallExpr:
		if name, ok := e.Fn.(*syntax.Ident); ok {
			e.Lparen = name.NamePos // where errors point
		}
		e.Fn = r.expression(e.Fn)
		r.list(e.Args)
	case *syntax.DotExpr:
		e.X = r.expression(e.X)
		return callAt(e.Dot, methodCall, e)
	case *syntax.IndexExpr:
		e.X, e.Y = r.expression(e.X), r.expression(e.Y)
	case *syntax.SliceExpr:
		e.X, e.Lo, e.Hi, e.Step = r.expression(e.X), r.expression(e.Lo), r.expression(e.Hi), r.expression(e.Step)
		return callAt(e.Lbrack, madeCall, e)
	case *syntax.ParenExpr:
		e.X = r.expression(e.X)
	case *syntax.CondExpr:
		e.Cond, e.True, e.False = r.condition(e.Cond), r.expression(e.True), r.expression(e.False)
	case *syntax.LambdaExpr:
		r.list(e.Params)
		e.Body = r.expression(e.Body)
	case *syntax.DictEntry:
		e.Key, e.Value = r.expression(e.Key), r.expression(e.Value)
	case *syntax.DictExpr:
		r.list(e.List)
		return callAt(e.Lbrace, madeCall, e)
	case *syntax.ListExpr:
		r.list(e.List)
		return callAt(e.Lbrack, madeCall, e)
	case *syntax.TupleExpr:
		start := syntax.Start(e)
		r.list(e.List)
		return callAt(start, madeCall, e)
	case *syntax.Comprehension:
		r.comprehension(e)
		return callAt(e.Lbrack, madeCall, e)
	}
	return expression
}

func (r *rewriter) literal(e *syntax.Literal) syntax.Expr {
	if e.Token != syntax.FLOAT {
		return e
	}
	if _, err := rat.Parse(e.Raw); err != nil {
		r.failf(e.TokenPos, "%w", err)
	}
	return callAt(e.TokenPos, decimalCall, &syntax.Literal{Token: syntax.STRING, TokenPos: e.TokenPos, Raw: e.Raw, Value: e.Raw})
}

func (r *rewriter) binary(e *syntax.BinaryExpr) syntax.Expr {
	switch e.Op {
	case syntax.EQ: // a named argument or a default
		e.Y = r.expression(e.Y)
	case syntax.AND, syntax.OR:
		e.X, e.Y = callAt(e.OpPos, testCall, r.expression(e.X)), r.expression(e.Y)
	case syntax.CIRCUMFLEX:
		r.failf(e.OpPos, "^ is not a power; write pow(a, b)")
	default:
		return callAt(e.OpPos, operatorCall(e.Op), r.expression(e.X), r.expression(e.Y))
	}
	return e
}

func (r *rewriter) unary(e *syntax.UnaryExpr) syntax.Expr {
	switch e.Op {
	case syntax.NOT:
		e.X = r.condition(e.X)
	case syntax.MINUS, syntax.PLUS:
		zero := &syntax.Literal{Token: syntax.INT, TokenPos: e.OpPos, Raw: "0", Value: int64(0)}
		return callAt(e.OpPos, operatorCall(e.Op), zero, r.expression(e.X))
	default:
		e.X = r.expression(e.X)
	}
	return e
}

func (r *rewriter) comprehension(e *syntax.Comprehension) {
	e.Body = r.expression(e.Body)
	for _, clause := range e.Clauses {
		switch c := clause.(type) {
		case *syntax.ForClause:
			r.target(c.Vars)
			c.X = r.expression(c.X)
		case *syntax.IfClause:
			c.Cond = r.condition(c.Cond)
		}
	}
}

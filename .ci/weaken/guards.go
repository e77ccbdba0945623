package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// Every weakening is written into the source behind a switch, so one build serves for all. They are:
//
//	never C     the condition of an if or a case, or an operand of ||, is false
//	always C    an operand of && is true, or so is a condition that skips the rest without an error
//	ignore E    an error that is returned, or that is given to task.Require or cmp.Or, is nil
//	once L      a loop, or task.Each, stops after its first turn

//go:embed switches.go.txt
var switches string

// generate returns the title of each weakening, by its id, and the texts of the files that have the switches.
func generate(packages []guardedPackage) (titles []string, texts map[string]string) {
	texts = map[string]string{}
	for _, p := range packages {
		texts[filepath.Join(p.folder, "weakened_switches.go")] = "package " + p.name + "\n" + switches
		for _, s := range p.sources {
			w := &weakener{source: s, titles: titles, seen: map[string]int{}}
			for _, declaration := range s.syntax.Decls {
				if f, ok := declaration.(*ast.FuncDecl); ok {
					w.function = functionName(f)
					ast.PreorderStack(f, nil, w.visit)
				}
			}
			titles, texts[s.path] = w.titles, w.rewritten()
		}
	}
	return titles, texts
}

// functionName returns Type.Method, or the name of a plain function.
func functionName(f *ast.FuncDecl) string {
	if f.Recv == nil {
		return f.Name.Name
	}
	receiver, _, _ := strings.Cut(types.ExprString(f.Recv.List[0].Type), "[")
	return strings.TrimPrefix(receiver, "*") + "." + f.Name.Name
}

// A weakener finds the guards of one file.
type weakener struct {
	source
	function   string
	titles     []string
	seen       map[string]int // how often each title has occurred
	insertions []insertion
}

type insertion struct {
	offset int
	text   string
}

func (w *weakener) visit(node ast.Node, parents []ast.Node) bool {
	switch n := node.(type) {
	case *ast.IfStmt:
		w.condition(n.Cond, n.Body.List)
	case *ast.SwitchStmt:
		for _, statement := range n.Body.List {
			clause := statement.(*ast.CaseClause)
			for _, condition := range clause.List {
				if n.Tag == nil {
					w.condition(condition, clause.Body)
				}
			}
		}
	case *ast.BinaryExpr:
		w.operands(n)
	case *ast.ReturnStmt:
		w.returned(n, parents)
	case *ast.CallExpr:
		w.arguments(n)
	case *ast.RangeStmt:
		w.loop(n, n.X, n.Body)
	case *ast.ForStmt:
		if n.Cond != nil { // any other loop ends by a guard
			w.loop(n, n.Cond, n.Body)
		}
	}
	return true
}

func (w *weakener) condition(c ast.Expr, body []ast.Stmt) {
	w.wrap("never", c)
	if len(body) == 0 {
		return
	}
	switch last := body[len(body)-1].(type) {
	case *ast.BranchStmt:
		w.wrap("always", c)
	case *ast.ReturnStmt:
		if !slices.ContainsFunc(last.Results, w.isError) {
			w.wrap("always", c)
		}
	}
}

func (w *weakener) operands(e *ast.BinaryExpr) {
	kind, isLogical := map[token.Token]string{token.LAND: "always", token.LOR: "never"}[e.Op]
	for _, operand := range []ast.Expr{e.X, e.Y} {
		inner, isBinary := operand.(*ast.BinaryExpr)
		continuesTheChain := isBinary && inner.Op == e.Op // its own operands come in their turn
		if isLogical && !continuesTheChain {
			w.wrap(kind, operand)
		}
	}
}

// noChecks are the functions that only make an error, or pick one.
var noChecks = []string{"errors.New", "fmt.Errorf", "cmp.Or"}

// returned weakens an error that is returned, unless it is the very answer of a guard, which has its own weakening.
func (w *weakener) returned(r *ast.ReturnStmt, parents []ast.Node) {
	_, isInIf := parents[len(parents)-2].(*ast.IfStmt)
	_, isInCase := parents[len(parents)-1].(*ast.CaseClause)
	for _, result := range r.Results {
		call, isCall := result.(*ast.CallExpr)
		runsACheck := isCall && !slices.Contains(noChecks, types.ExprString(call.Fun))
		if w.isError(result) && (runsACheck || !isInIf && !isInCase) {
			w.wrap("ignore", result)
		}
	}
}

func (w *weakener) arguments(call *ast.CallExpr) {
	switch types.ExprString(call.Fun) {
	case "task.Require", "cmp.Or":
		for _, argument := range call.Args {
			if w.isError(argument) {
				w.wrap("ignore", argument)
			}
		}
	case "task.Each":
		w.wrap("once", call.Args[1])
	}
}

func (w *weakener) isError(e ast.Expr) bool {
	t := w.types.Types[e]
	return !t.IsNil() && t.Type == types.Universe.Lookup("error").Type()
}

// loop weakens a loop. over is what names it.
func (w *weakener) loop(statement ast.Stmt, over ast.Expr, body *ast.BlockStmt) {
	id := w.add("once", over)
	w.insert(statement.Pos(), fmt.Sprintf("turns%d := 0; ", id))
	w.insert(body.Lbrace+1, fmt.Sprintf("if turns%d++; turns%[1]d > 1 && isWeakened(%[1]d) { break }; ", id))
}

// wrap passes an expression through the switch of a kind.
func (w *weakener) wrap(kind string, e ast.Expr) {
	w.insert(e.Pos(), fmt.Sprintf("%sIfWeakened(%d, ", kind, w.add(kind, e)))
	w.insert(e.End(), ")")
}

// add returns the id of a new weakening. Its title has no line number, so that it outlasts changes elsewhere.
func (w *weakener) add(kind string, e ast.Expr) int {
	const maxLength = 70
	text := strings.Join(strings.Fields(w.text[w.offset(e.Pos()):w.offset(e.End())]), " ")
	title := strings.TrimSpace(fmt.Sprintf("%s %s: %s %.*s", w.path, w.function, kind, maxLength, text))
	if w.seen[title]++; w.seen[title] > 1 {
		title += fmt.Sprintf(" #%d", w.seen[title])
	}
	w.titles = append(w.titles, title)
	return len(w.titles) - 1
}

func (w *weakener) offset(p token.Pos) int { return int(p - w.syntax.FileStart) }

func (w *weakener) insert(p token.Pos, text string) {
	w.insertions = append(w.insertions, insertion{w.offset(p), text})
}

// rewritten returns the text with its insertions. An outer expression was visited first, so its call opens first.
func (w *weakener) rewritten() string {
	slices.SortStableFunc(w.insertions, func(a, b insertion) int { return cmp.Compare(a.offset, b.offset) })
	var out strings.Builder
	copied := 0
	for _, in := range w.insertions {
		out.WriteString(w.text[copied:in.offset] + in.text)
		copied = in.offset
	}
	return out.String() + w.text[copied:]
}

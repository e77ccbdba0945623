package syntax

import (
	"regexp"
	"strings"
)

// The readers in this file each know one program's file format. If the text is in
// it, they leave the polynomial and its definitions as the text to scan.

// headLength is how many bytes of a text are enough to tell its format.
const headLength = 1 << 16

func (s *source) head() string { return s.original[:min(len(s.original), headLength)] }

// A span is a stretch of the original.
type span struct{ from, to int }

// groupOf returns the span of the i-th group of a match. It starts at -1 if that group has no part in the match.
func groupOf(match []int, i int) span { return span{match[2*i], match[2*i+1]} }

func (s *source) of(part span) string { return s.original[part.from:part.to] }

// declare takes a file's list of variables, which stands at an offset.
func (s *source) declare(list string, at int) {
	names, err := Declare(append(s.variables, separators.Split(strings.Trim(list, " \t\n,"), -1)...))
	if err != nil {
		s.fail(at, err.Error())
	}
	s.variables = names
}

var msolveHead = regexp.MustCompile(`^\s*(\pL[\pL\d_]*(?:[ \t]*,\s*\pL[\pL\d_]*)*),?[ \t]*\n` + // the variables
	`\s*?(?:\n|)(\d+)[ \t]*\n` + // the characteristic
	`\s*[-+\pL\d(]`)

// readMsolve reads a line of variables, a line with the characteristic, and the polynomial.
func (s *source) readMsolve() bool {
	m := msolveHead.FindStringSubmatchIndex(s.head())
	if m == nil {
		return false
	}
	variables, characteristic := groupOf(m, 1), groupOf(m, 2)
	if s.original[characteristic.from-1] != '\n' {
		return false
	}
	if s.of(characteristic) != "0" {
		s.fail(characteristic.from, "as a file for msolve, this is over a finite field, and not over the rationals")
	}
	s.declare(s.of(variables), variables.from)
	r := rewriter{source: s}
	r.keep(characteristic.to, len(s.original))
	r.finish()
	s.text = strings.ReplaceAll(s.text, "\n", " ") // msolve separates polynomials by commas only
	return true
}

var countLine = regexp.MustCompile(`^\s*(\d+)(?: +\d+)?[ \t]*\n\s*[\pL\d(]`)

// readCounted reads PHCpack's line with the number of polynomials, and one that ends in a semicolon.
func (s *source) readCounted() bool {
	m := countLine.FindStringSubmatchIndex(s.head())
	if m == nil || !strings.HasSuffix(strings.TrimSpace(s.original), ";") {
		return false
	}
	count := groupOf(m, 1)
	if s.of(count) != "1" {
		return false
	}
	r := rewriter{source: s}
	r.keep(count.to+strings.IndexByte(s.original[count.to:], '\n'), len(s.original))
	r.finish()
	return true
}

var (
	bertiniMark        = regexp.MustCompile(`(?m)^[ \t]*(?:hom_)?variable(?:_group)?[ \t]+\pL`)
	bertiniSettings    = regexp.MustCompile(`(?s)^\s*CONFIG\b.*?\bEND\s*;`)
	bertiniComment     = regexp.MustCompile(`%.*`)
	bertiniDeclaration = regexp.MustCompile(`^(\w+)\s+(\pL[\pL\d_,\s]*)$`)
	bertiniAssignment  = regexp.MustCompile(`^(\pL[\pL\d_]*)\s*=`)
)

// readBertini reads an input file with one function.
func (s *source) readBertini() bool {
	if !strings.Contains(s.head(), "variable") || !bertiniMark.MatchString(s.head()) {
		return false
	}
	blank := func(text string) string { return strings.Repeat(" ", len(text)) }
	text := bertiniSettings.ReplaceAllStringFunc(bertiniComment.ReplaceAllStringFunc(s.original, blank), blank)
	text = strings.ReplaceAll(strings.Replace(text, "INPUT", blank("INPUT"), 1), "\n", " ")

	r := rewriter{source: s}
	var function, formula string
	var formulaAt, offset int
	for part := range strings.SplitSeq(text, ";") {
		statement := strings.TrimSpace(part)
		indentation := len(part) - len(strings.TrimLeft(part, " \t"))
		at := offset + indentation
		offset += len(part) + 1
		if statement == "END" {
			break
		}
		assignment := bertiniAssignment.FindStringSubmatch(statement)   // its group is the name
		declaration := bertiniDeclaration.FindStringSubmatch(statement) // its groups are the keyword and the names
		switch {
		case statement == "":
		case assignment != nil && assignment[1] == function && formula == "":
			formula, formulaAt = statement[len(assignment[0]):], at+len(assignment[0])
		case assignment != nil && formula == "":
			r.put(statement+";", at)
		case declaration == nil:
			s.fail(at, "as a file for Bertini, this is neither a declaration nor a definition before the function")
		case strings.HasSuffix(declaration[1], "variable_group") || declaration[1] == "variable":
			s.declare(declaration[2], at)
		case declaration[1] == "function" && function == "" && !strings.Contains(declaration[2], ","):
			function = declaration[2]
		case declaration[1] == "function":
			s.fail(at, "this file for Bertini has several functions; give one polynomial at a time")
		case declaration[1] != "constant" && declaration[1] != "subfunction":
			s.fail(at, "Bertini's "+quote(declaration[1])+" is not part of one polynomial")
		}
	}
	if formula == "" {
		s.fail(len(s.original), "this file for Bertini defines no function")
	}
	r.put(formula, formulaAt)
	r.finish()
	return true
}

var surferEntry = regexp.MustCompile(`(?m)^[ \t]*surface_(equation|parameter_(\w+))[ \t]*[=:]((?:.*\\\n)*.*)`)

// readSurfer reads a file of SURFER, which lists Java properties in any order.
func (s *source) readSurfer() bool {
	if !strings.Contains(s.original, "surface_equation") {
		return false
	}
	r := rewriter{source: s}
	var equation *span
	for _, m := range surferEntry.FindAllStringSubmatchIndex(s.original, -1) {
		parameter, value := groupOf(m, 2), groupOf(m, 3)
		switch {
		case parameter.from >= 0:
			r.put(s.of(parameter)+"=", parameter.from)
			r.put(s.of(value)+";", value.from)
		case equation != nil:
			s.fail(m[0], "this file for SURFER has a second equation; give one polynomial at a time")
		default:
			equation = &value
		}
	}
	if equation == nil {
		return false
	}
	s.defaults = r.built.Len()
	// An escape becomes as many spaces, so that offsets stay as they are.
	unescape := strings.NewReplacer(`\n`, "  ", `\r`, "  ", `\t`, "  ", `\ `, "  ", `\=`, " =")
	from := equation.from
	for line := range strings.SplitSeq(s.of(*equation), "\\\n") {
		joined := strings.TrimLeft(line, " \t")
		r.put(unescape.Replace(joined), from+len(line)-len(joined))
		from += len(line) + len("\\\n")
	}
	r.finish()
	return true
}

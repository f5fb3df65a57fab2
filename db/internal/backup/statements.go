package backup

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"strings"
)

// object is one entry in a backup's table of contents. The settings at the start of a script belong to an object without an id.
type object struct {
	id string
	// needs has the ids of the objects that this one depends on.
	needs []string
	// kind is pg_dump's term, such as TABLE or FK CONSTRAINT.
	// The name of a trigger, constraint or policy starts with the name of its table.
	kind, schema, name string
}

func (o object) String() string {
	name := o.name
	if o.schema != "-" {
		name = o.schema + "." + name
	}
	return "the " + strings.ToLower(o.kind) + " " + name
}

// statement is the SQL that restores an object, or a part of that SQL.
type statement struct {
	object object
	sql    string
	// rows is the data of a COPY statement, and nil for any other statement.
	rows io.Reader
}

// With --verbose, pg_restore writes these comments above each object.
var (
	idComment    = regexp.MustCompile(`^-- TOC entry (\d+) `)
	needsComment = regexp.MustCompile(`^-- Dependencies: (.*)`)
	nameComment  = regexp.MustCompile(`^-- (?:Data for )?Name: (.*); Type: ([A-Z_a-z ]+); Schema: (.*); Owner: `)
)

// readComment fills in what one of pg_restore's comment lines says about the object. An id starts a new object.
func (o *object) readComment(comment string) {
	if match := idComment.FindStringSubmatch(comment); match != nil {
		*o = object{id: match[1]}
	} else if match := needsComment.FindStringSubmatch(comment); match != nil {
		o.needs = strings.Fields(match[1])
	} else if match := nameComment.FindStringSubmatch(comment); match != nil {
		o.name, o.kind, o.schema = match[1], match[2], match[3]
	}
}

// splitScript splits pg_restore's script into statements, and calls run for each. It stops at the first error.
func splitScript(script io.Reader, run func(statement) error) error {
	lines := bufio.NewReader(script)
	var current object
	var sql strings.Builder
	flush := func(rows io.Reader) error {
		next := statement{current, strings.TrimSpace(sql.String()), rows}
		sql.Reset()
		if next.sql == "" {
			return nil
		}
		return run(next)
	}
	for {
		line, err := readSQLLine(lines)
		if errors.Is(err, io.EOF) {
			return flush(nil)
		}
		if err != nil {
			return err
		}
		switch text := strings.TrimRight(line, "\r\n"); {
		case unwantedLine.MatchString(text):
		case strings.HasPrefix(text, "--"):
			err = flush(nil)
			current.readComment(text)
		case strings.HasPrefix(text, "COPY ") && strings.HasSuffix(text, " FROM stdin;"):
			sql.WriteString(line)
			rows := &rowReader{lines: lines}
			if err = flush(rows); err == nil {
				_, err = io.Copy(io.Discard, rows) // Rows that were left out must not be read as SQL.
			}
		case strings.HasPrefix(text, "SELECT pg_catalog.lo"): // A large object may not fit in memory, so each call runs on its own.
			sql.WriteString(line)
			err = flush(nil)
		default:
			sql.WriteString(line)
		}
		if err != nil {
			return err
		}
	}
}

// quoteMark matches what opens or closes a string, a quoted name or a function's body.
var quoteMark = regexp.MustCompile(`['"]|\$[A-Za-z_]*\$`)

// readSQLLine reads to the next line end that is outside quotes. So quoted text is never taken for a comment or a statement.
func readSQLLine(lines *bufio.Reader) (string, error) {
	var whole strings.Builder
	openQuote := ""
	for {
		line, err := lines.ReadString('\n')
		if err != nil {
			return "", err
		}
		if openQuote == "" && strings.HasPrefix(line, "--") {
			return line, nil
		}
		whole.WriteString(line)
		if openQuote = quoteOpenAfter(line, openQuote); openQuote == "" {
			return whole.String(), nil
		}
	}
}

// quoteOpenAfter takes the quote mark that is open before the text, and returns the mark that is open after it. "" means none.
func quoteOpenAfter(text, openQuote string) string {
	for {
		if openQuote != "" {
			var isClosed bool
			if _, text, isClosed = strings.Cut(text, openQuote); !isClosed {
				return openQuote
			}
		}
		mark := quoteMark.FindStringIndex(text)
		if mark == nil {
			return ""
		}
		openQuote, text = text[mark[0]:mark[1]], text[mark[1]:]
	}
}

// rowReader reads the rows of one COPY, up to the line that ends them.
type rowReader struct {
	lines   *bufio.Reader
	unread  string
	isAtEnd bool
}

func (r *rowReader) Read(buffer []byte) (filled int, err error) {
	for filled < len(buffer) {
		if r.isAtEnd {
			return filled, io.EOF
		}
		if r.unread == "" {
			if r.unread, err = r.lines.ReadString('\n'); err != nil {
				return filled, io.ErrUnexpectedEOF
			}
			r.isAtEnd = strings.TrimRight(r.unread, "\r\n") == `\.`
			continue
		}
		copied := copy(buffer[filled:], r.unread)
		r.unread = r.unread[copied:]
		filled += copied
	}
	return filled, nil
}

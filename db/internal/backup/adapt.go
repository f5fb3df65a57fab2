package backup

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// adaptations replace those of pg_restore's statements that would tie a backup to the server it came from.
// Each is one line. The function gets the statement, followed by the pattern's groups.
var adaptations = []struct {
	statement *regexp.Regexp
	replace   func(match []string) string
}{
	// pg_restore 17 and later write this setting, and earlier servers refuse it.
	{regexp.MustCompile(`^SET transaction_timeout = 0;$`), func([]string) string { return "" }},

	// The schema may have been made for us beforehand, or hold only an extension that is elsewhere here.
	{regexp.MustCompile(`^CREATE SCHEMA (.+);$`), func(match []string) string {
		return optional("the schema "+match[1], fmt.Sprintf("IF to_regnamespace(%s) IS NULL THEN %s END IF;", quote(match[1]), match[0]))
	}},

	// The service needs no extension. Some are for superusers only, and some are not installed on every server.
	{regexp.MustCompile(`^CREATE EXTENSION IF NOT EXISTS (.+?) WITH SCHEMA .+;$`), func(match []string) string {
		return optional("the extension "+match[1], match[0])
	}},

	// The search index names the schema that pg_trgm had in the source. Here it may be in another one, or missing.
	{regexp.MustCompile(`^CREATE INDEX (\S+) ON .+\.gin_trgm_ops.+;$`), func(match []string) string {
		return optional("the search index "+match[1], `
			PERFORM set_config('search_path', extnamespace::regnamespace::text, true) FROM pg_extension WHERE extname = 'pg_trgm';
			`+trigramOperators.ReplaceAllString(match[0], "gin_trgm_ops")+`
			PERFORM set_config('search_path', '', true);`)
	}},
}

var trigramOperators = regexp.MustCompile(`(\w+|("[^"]*")+)\.gin_trgm_ops`)

// optional turns a failure of the statements into a warning. If something else needs them, it fails, and the warning says why.
func optional(what, statements string) string {
	const block = "BEGIN %s EXCEPTION WHEN OTHERS THEN RAISE WARNING '%% was left out: %%', %s, SQLERRM; END"
	return "DO " + quote(fmt.Sprintf(block, statements, quote(what))) + ";\n"
}

// copyForAnyServer copies pg_restore's script, and adapts its statements. The tables' rows are copied as they are.
func copyForAnyServer(to io.Writer, script io.Reader) error {
	lines, output := bufio.NewReader(script), bufio.NewWriter(to)
	isInRows := false
	for {
		line, readErr := lines.ReadString('\n')
		switch text := strings.TrimRight(line, "\r\n"); {
		case isInRows:
			isInRows = text != `\.`
		case strings.HasPrefix(text, "COPY ") && strings.HasSuffix(text, " FROM stdin;"):
			isInRows = true
		default:
			line = adapt(text) + line[len(text):]
		}
		if _, err := output.WriteString(line); err != nil {
			return err
		}
		if errors.Is(readErr, io.EOF) {
			return output.Flush()
		}
		if readErr != nil {
			return readErr
		}
	}
}

func adapt(statement string) string {
	for _, adaptation := range adaptations {
		if match := adaptation.statement.FindStringSubmatch(statement); match != nil {
			return adaptation.replace(match)
		}
	}
	return statement
}

package importer

import "fmt"

// Report is what an import did, or would do.
type Report struct {
	Clubs, Roles, Users Count
	// Deleted users of the old server are skipped.
	Deleted int
	// DeletedClubs are skipped too, unless they have users who are not deleted.
	DeletedClubs int
	// Differing users were here already, are not as the files have them, and stay so.
	Differing int
	// Updated users were here already, and now follow the files.
	Updated int
	// Grants counts the roles that the files give to users who are not deleted.
	Grants int
	// Notes are assumptions that the user should know of.
	Notes []string
	// Problems, if there are any, kept everything from being stored.
	Problems []Problem
}

// Count tells new rows from those that were here already.
type Count struct{ New, Present int }

// Problem is something wrong at one place in a file.
type Problem struct {
	File string
	Line int
	// Column is empty for the row as a whole.
	Column  string
	Message string
}

func (p Problem) String() string {
	if p.Column == "" {
		return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Message)
	}
	return fmt.Sprintf("%s:%d: column %s: %s", p.File, p.Line, p.Column, p.Message)
}

// problem keeps only the first of a cell's problems, from which the others follow.
func (r *Report) problem(file string, line int, column, message string) {
	for i := len(r.Problems) - 1; i >= 0 && r.Problems[i].File == file && r.Problems[i].Line == line; i-- {
		if r.Problems[i].Column == column {
			return
		}
	}
	r.Problems = append(r.Problems, Problem{file, line, column, message})
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

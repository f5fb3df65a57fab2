package page

import (
	"encoding/csv"
	"io"

	"flsusers/internal/budget"
)

// NextPart comes between the pages of a download, each of which has its own deadline.
func (v *Visit) NextPart() error {
	return budget.From(v.Request.Context()).NextPart(v.Request.Context())
}

// StartCSV sends the headings.
func (v *Visit) StartCSV(name string, headings ...string) *csv.Writer {
	v.Response.Header().Set("Content-Type", "text/csv; charset=utf-8")
	v.Response.Header().Set("Content-Disposition", `attachment; filename="`+name+`.csv"`)
	_, _ = io.WriteString(v.Response, "\uFEFF") // Without the mark, Excel takes the file for windows-1252.
	file := csv.NewWriter(v.Response)
	file.Comma, file.UseCRLF = v.separator, true
	_ = file.WriteAll([][]string{headings}) // A visitor who has left needs no answer.
	return file
}

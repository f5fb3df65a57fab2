package members

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// downloadData gives all that is stored about a user as one JSON file. The history has no limit, so it is sent page by page.
func downloadData(v *page.Visit) error {
	read, err := api.ReadOwnData(v, v.Request.PathValue("id"))
	if errors.Is(err, page.ErrBadRequest) || err == nil && (read.Profile == nil || read.Records == nil) {
		return page.ErrNoUser
	}
	if err != nil {
		return err
	}
	v.Response.Header().Set("Content-Type", "application/json")
	v.Response.Header().Set("Content-Disposition", `attachment; filename="fls-account.json"`)
	file := &jsonFile{w: v.Response}
	file.write("{\n  \"profile\": ", read.Profile, "  ")
	file.write(",\n  \"deliveries\": ", read.Records.Deliveries, "  ")
	file.write(",\n  \"sessions\": ", read.Records.Sessions, "  ")
	if err := writeHistory(v, file); err != nil {
		panic(http.ErrAbortHandler) // A file that broke off must not look whole.
	}
	_, _ = io.WriteString(v.Response, "\n  ]\n}\n") // A visitor who has left needs no answer.
	return nil
}

// writeHistory leaves its list open. A history always has an entry: the user's creation.
func writeHistory(v *page.Visit, file *jsonFile) error {
	lead := ",\n  \"history\": [\n    "
	var after *string
	for {
		if err := v.NextPart(); err != nil {
			return err
		}
		read, err := api.ReadOwnHistory(v, v.Request.PathValue("id"), after)
		if err != nil || read.User == nil {
			return cmp.Or[error](err, page.ErrNoUser)
		}
		history := read.User.History
		for _, change := range history.Nodes {
			file.write(lead, change, "    ")
			lead = ",\n    "
		}
		if file.err != nil || !history.PageInfo.HasNextPage {
			return file.err
		}
		after = history.PageInfo.EndCursor
	}
}

// jsonFile is written in parts. After an error it writes no more.
type jsonFile struct {
	w   io.Writer
	err error
}

// write sends the lead as it is, and then the value, whose later lines get the indentation.
func (f *jsonFile) write(lead string, value any, indentation string) {
	var encoded []byte
	if f.err == nil {
		encoded, f.err = json.MarshalIndent(value, indentation, "  ")
	}
	if f.err == nil {
		_, f.err = f.w.Write(append([]byte(lead), encoded...))
	}
}
